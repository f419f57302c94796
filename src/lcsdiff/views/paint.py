"""Cut a line into the parts that look different, and line up two sides. Shared by all views."""

from collections.abc import Iterator
from itertools import zip_longest

from lcsdiff.diff.details import MOVED, WHITESPACE, Block, Line
from lcsdiff.text import visible
from lcsdiff.views.style import Palette

PLAIN, CHANGED, TRAILING = "", "changed", "trailing"
BOM = "\ufeff"
_ENDING_NAMES = {"\r\n": "^M", "\n": "<LF>"}


def parts(line: Line, sign: str) -> list[tuple[int, int, str]]:
    """Ranges of the text, each PLAIN, CHANGED or TRAILING."""
    text = line.text
    # The header tells when the byte-order mark changes, so it is only noise here.
    at = int(line.number == 1 and text.startswith(BOM))
    end = len(text.rstrip(" \t")) if sign == "+" else len(text)
    found: list[tuple[int, int, str]] = []
    for start, stop in line.spans:
        start, stop = max(start, at), min(stop, end)
        if start < stop:
            found += (at, start, PLAIN), (start, stop, CHANGED)
            at = stop
    found += (at, end, PLAIN), (max(at, end), len(text), TRAILING)
    return [part for part in found if part[0] < part[1]]


def ending_mark(line: Line) -> str:
    return _ENDING_NAMES.get(line.ending, "") if line.odd_ending else ""


def base_color(line: Line, sign: str, palette: Palette) -> str:
    if sign == " ":
        return palette.context
    if line.mark == MOVED:
        return palette.newmoved if sign == "+" else palette.oldmoved
    return palette.new if sign == "+" else palette.old


def colored_pieces(line: Line, sign: str, palette: Palette) -> list[tuple[str, str]]:
    """The line as (colour, visible text)."""
    base = base_color(line, sign, palette)
    colors = {
        PLAIN: base + palette.faint if line.mark == WHITESPACE else base,
        CHANGED: base + palette.emphasis,
        TRAILING: palette.whitespace,
    }
    pieces = [(colors[kind], visible(line.text[a:b])) for a, b, kind in parts(line, sign)]
    return [*pieces, (colors[CHANGED], mark)] if (mark := ending_mark(line)) else pieces


def painted(line: Line, sign: str, palette: Palette) -> str:
    return "".join([palette.paint(*piece) for piece in colored_pieces(line, sign, palette)])


def in_order(block: Block) -> Iterator[tuple[str, Line | None, Line | None]]:
    """Each line of a one-column view: its sign, and its old and new self."""
    if block.changed:
        yield from (("-", line, None) for line in block.old)
        yield from (("+", None, line) for line in block.new)
    else:
        yield from ((" ", old, new) for old, new in zip(block.old, block.new, strict=True))


def abreast(block: Block) -> Iterator[tuple[Line | None, Line | None]]:
    """Each row of a two-column view. A modified line faces what it became."""
    old_at = new_at = 0
    for i, j in block.pairs:
        yield from zip_longest(block.old[old_at:i], block.new[new_at:j])
        yield block.old[i], block.new[j]
        old_at, new_at = i + 1, j + 1
    yield from zip_longest(block.old[old_at:], block.new[new_at:])
