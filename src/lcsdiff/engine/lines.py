"""Cut bytes into lines, and give equal lines equal tokens.

A line ends with its LF, so a last line without one differs from the same line with one.
A token is the place where its line first appears, counting through old and then new.
"""

from array import array
from collections.abc import Hashable, Iterable, Sequence
from io import BytesIO
from itertools import accumulate, count


def line_starts(data: bytes) -> Sequence[int]:
    """The offset of each line, then the length of the data."""
    return array("i", accumulate(map(len, BytesIO(data)), initial=0))


def intern_lines(
    old: bytes, old_starts: Sequence[int], new: bytes, new_starts: Sequence[int]
) -> tuple[Sequence[int], Sequence[int]]:
    # Only the kernel needs the offsets: here, cutting again is quicker than slicing.
    return intern_items(BytesIO(old), BytesIO(new))


def intern_items(
    old: Iterable[Hashable], new: Iterable[Hashable]
) -> tuple[Sequence[int], Sequence[int]]:
    token_of = dict[Hashable, int]().setdefault
    places = count()
    return array("i", map(token_of, old, places)), array("i", map(token_of, new, places))
