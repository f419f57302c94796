"""What every language's Layout is."""

import re
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Sequence
from typing import ClassVar

from lcsdiff.languages.layout.tokens import BOM, Tokens
from lcsdiff.languages.outline import Span


class Reader(ABC):
    refused: ClassVar[bytes] = b""  # a pattern: in a file that has it, the rules may not hold

    @classmethod
    def can_read(cls, data: bytes) -> bool:
        """A CR alone ends a line for some tools, and not for us."""
        has_lone_cr = b"\r" in data and data.count(b"\r") != data.count(b"\r\n")
        return not has_lone_cr and not (cls.refused and re.search(cls.refused, data))

    def __init__(self, data: bytes, spans: Sequence[Span]) -> None:
        """The spans are of whole lines, in order, and do not overlap."""
        self.data, self.spans = data, spans
        self.top = len(BOM) * data.startswith(BOM)
        self.edges = [edge for span in spans for edge in span]

    @abstractmethod
    def read(self) -> list[Tokens]:
        """Those of each span."""

    def is_compared(self, offset: int) -> bool:
        """Brackets may be dropped only if both are, or the loss of one would go unseen."""
        return bool(bisect_right(self.edges, offset) % 2)
