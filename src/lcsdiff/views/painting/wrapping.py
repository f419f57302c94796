"""Fit painted text into rows. A row ends between words where it can, and the next one is indented
a little more than the line is: the shape of the code stays, and it is not taken for a statement."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate

from lcsdiff.text import cells, is_plain

Piece = tuple[str, str]  # its colour, and visible text
NO_WRAPPING = 1 << 40
_HANGING = 2
_BREAKS = " (,"


def wrapped(
    pieces: list[Piece], width: int, reset: str, ground: str = "", tab_width: int = 4
) -> list[tuple[str, int]]:
    """Painted rows, each with the number of cells that it fills. `ground` colours their indent."""
    text = "".join([text for _, text in pieces])
    used = len(text) + (tab_width - 1) * (tabs := text.count("\t"))
    if used <= width and is_plain(text) and text.startswith("\t" * tabs):
        row = "".join([f"{color}{text}{reset}" if color else text for color, text in pieces])
        return [(row.replace("\t", " " * tab_width) if tabs else row, used)]
    if tabs:
        pieces = list(_without_tabs(pieces, tab_width))
        text = "".join([text for _, text in pieces])
    rows, remaining = [], iter(pieces)
    at, color, piece_end = 0, "", 0
    for indent, end, used in _cuts(text, width):
        parts = [(ground, " " * indent)]
        while at < end:
            if at == piece_end:
                color, piece = next(remaining)
                piece_end += len(piece)
            parts.append((color, text[at : (at := min(end, piece_end))]))
        rows.append(("".join([c + t + reset if c and t else t for c, t in parts]), used))
    return rows


def clipped(text: str, width: int) -> str:
    return (
        text if cells(text) <= width else text[: next(_cuts(text, max(width - 1, 2), ""))[1]] + "…"
    )


def _without_tabs(pieces: list[Piece], width: int) -> Iterator[Piece]:
    column = 0
    for color, text in pieces:
        for number, part in enumerate(text.split("\t")):
            part = " " * (width - column % width) + part if number else part
            column += cells(part)
            yield color, part


def _cuts(text: str, width: int, breaks: str = _BREAKS) -> Iterator[tuple[int, int, int]]:
    """For each row: its indent, where it ends in the text, and its cells."""
    offsets: Sequence[int] = range(len(text) + 1)  # of each character, as a person sees them
    columns = offsets
    if not is_plain(text):
        from wcwidth import iter_graphemes

        characters = list(iter_graphemes(text))
        offsets = list(accumulate(map(len, characters), initial=0))
        columns = list(accumulate(map(cells, characters), initial=0))
    margin = len(text) - len(text.lstrip(" "))
    start, indent, last = 0, 0, len(offsets) - 1
    while True:
        end = max(bisect_right(columns, columns[start] + width - indent, start) - 1, start + 1)
        if end >= last:
            yield indent, len(text), indent + columns[last] - columns[start]
            return
        earliest = max(offsets[(start + end) // 2], margin)
        if (gap := max([-1, *(text.rfind(mark, earliest, offsets[end]) for mark in breaks)])) >= 0:
            end = bisect_right(offsets, gap)
        yield indent, offsets[end], indent + columns[end] - columns[start]
        start, indent = end, min(margin + _HANGING * (margin > 0), width // 3)
