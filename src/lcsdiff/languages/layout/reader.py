"""What every language's Layout is."""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Sequence

from lcsdiff.languages.layout.tokens import BOM, Tokens
from lcsdiff.languages.outline import Span


class Reader(ABC):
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
