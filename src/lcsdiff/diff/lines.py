"""Content seen as lines, and the form in which lines are compared."""

import re
from bisect import bisect_right
from collections.abc import Sequence

from lcsdiff import limits
from lcsdiff.diff.options import DiffOptions
from lcsdiff.engine import kernel

SPACE = b" \t\r"  # as for git, a form feed is not whitespace
_TO_SPACES = bytes.maketrans(SPACE, b" " * len(SPACE))
_NOT_LETTERS = bytes(byte for byte in range(128) if not chr(byte).isalnum())


def letters(text: bytes) -> int:
    return len(text.translate(None, _NOT_LETTERS))


class Lines:
    """Bytes and the offset of each line in them, so that no line is copied until it is needed."""

    __slots__ = ("count", "data", "numbers", "starts")

    def __init__(self, data: bytes, numbers: Sequence[int] | None = None) -> None:
        """`numbers` are those of its lines, where they are only some of a file's."""
        limits.check_content(data)
        self.data = data
        self.starts = kernel.line_starts(data)
        self.count = len(self.starts) - 1
        self.numbers = range(1, self.count + 1) if numbers is None else numbers

    @property
    def is_whole(self) -> bool:
        return isinstance(self.numbers, range)

    @property
    def last_number(self) -> int:
        return self.numbers[-1] if self.count else 0

    def line(self, index: int) -> bytes:
        return self.data[self.starts[index] : self.starts[index + 1]]

    def index_at(self, offset: int) -> int:
        return bisect_right(self.starts, offset, hi=max(self.count, 1)) - 1

    def block(self, start: int, end: int) -> bytes:
        return self.data[self.starts[start] : self.starts[end]]

    def bare(self, start: int, end: int) -> list[bytes]:
        """The lines of a block, without their LF."""
        return self.block(start, end).split(b"\n")[: end - start]


def tokens_of(old: Lines, new: Lines) -> tuple[Sequence[int], Sequence[int]]:
    return kernel.intern_lines(old.data, old.starts, new.data, new.starts)


def comparable(lines: Lines, options: DiffOptions) -> Lines:
    """The same lines without the whitespace that the options ignore."""
    data = lines.data
    if not options.ignores_space or not data:
        return lines
    end = b"" if data.endswith(b"\n") else b"\n"
    if options.ignore_all_space:
        return Lines(data.translate(None, SPACE) + end)
    if options.ignore_space_change:
        return Lines(re.sub(b"  +", b" ", data.translate(_TO_SPACES) + end).replace(b" \n", b"\n"))
    if options.ignore_space_at_eol:
        return Lines(b"\n".join([line.rstrip(SPACE) for line in (data + end).split(b"\n")]))
    return Lines(data.replace(b"\r\n", b"\n") + end)


def equal_block(
    old: list[bytes | None], new: list[bytes | None], i: int, j: int
) -> tuple[int, int, int]:
    """The longest equal block round old[i] and new[j]."""
    back = ahead = 0
    while old[i + ahead] is not None and old[i + ahead] == new[j + ahead]:
        ahead += 1
    while ahead and old[i - back - 1] is not None and old[i - back - 1] == new[j - back - 1]:
        back += 1
    return i - back, j - back, back + ahead
