"""Two aligned, numbered columns; one for an added or deleted file."""

from collections.abc import Iterator
from itertools import zip_longest

from lcsdiff.diff.files import FileDiff
from lcsdiff.text import shown
from lcsdiff.views.header import banner, hunk_ranges, hunk_titles
from lcsdiff.views.painting.details import Found
from lcsdiff.views.painting.lines import MOVED, Line
from lcsdiff.views.painting.marks import FOLDED, abreast, details_of, move_note
from lcsdiff.views.painting.tinted_lines import Ink, kind_of
from lcsdiff.views.painting.wrapping import clipped, wrapped
from lcsdiff.views.style import ViewOptions

_DIVIDER = " │ "
_USUAL_WIDTH = 120
_MIN_TEXT_CELLS = 4

_Rows = list[tuple[str, int]]  # each painted, and with the cells that it fills


def render(diff: FileDiff, view: ViewOptions, found: Found) -> str:
    out, palette = [banner(diff, view)], view.palette
    if not (lines := diff.lines):
        return out[0]
    width = max(view.columns or _USUAL_WIDTH, _MIN_TEXT_CELLS)
    both = diff.pair.old.mode and diff.pair.new.mode
    ink = Ink(diff, lines, view)
    digits = len(str(max(lines.old.last_number, lines.new.last_number)))
    column = _Column((width - len(_DIVIDER)) // 2 if both else width, digits, ink, palette.reset)
    divider = palette.paint(ink.theme.rule, _DIVIDER) if both else ""
    details = details_of(diff, lines, view, found)
    for hunk, heading in zip(lines.hunks, hunk_titles(diff, lines, view), strict=True):
        ranges = hunk_ranges(diff.written_as.get(hunk, [hunk])[0])
        said = clipped(f"{ranges} {shown(heading).expandtabs(1)}".rstrip(), width)
        out.append(palette.paint(palette.frag, said[: len(ranges)]))
        out += palette.paint(palette.func, said[len(ranges) :]), "\n"
        ink.cover(hunk)
        for block in details.blocks(hunk):
            for old, new in abreast(block):
                # Context has the new side's syntax colours, and so must be looked up by its number.
                left = (
                    column.rows(old, "-") if block.changed else column.rows(old and new, " ", old)
                )
                right = column.rows(new, "+" if block.changed else " " if old else FOLDED)
                if block.changed:
                    out += _joined(column.note(old, "-"), column.note(new, "+"), column, divider)
                out += _joined(left, right, column, divider)
    return "".join(out)


def _joined(left: _Rows, right: _Rows, column: "_Column", divider: str) -> Iterator[str]:
    if not divider:
        return (row + "\n" for row, _ in left or right)
    return (
        f"{row}{' ' * (column.width - used)}{divider}{other}\n"
        for (row, used), (other, _) in zip_longest(left, right, fillvalue=("", 0))
    )


class _Column:
    def __init__(self, width: int, digits: int, ink: Ink, reset: str) -> None:
        self._digits = digits
        self._margin = digits + len(" + ")
        self._ink, self._reset = ink, reset
        self.width = max(width, self._margin + _MIN_TEXT_CELLS)

    def note(self, line: Line | None, sign: str) -> _Rows:
        """Where the move that starts at this line has its other end."""
        if not line or not (note := move_note(line, sign)):
            return []
        ink = self._ink.theme.margin[kind_of(line, sign)]
        rows = wrapped([(ink, note)], self.width - self._margin, self._reset)
        margin = f"{ink}{'':>{self._digits}}╓╴ {self._reset}"
        return [(margin + row, self._margin + used) for row, used in rows]

    def rows(self, line: Line | None, sign: str, twin: Line | None = None) -> _Rows:
        """The line, or its twin on the old side."""
        if line is None:
            return []
        shown_sign, sign = sign, sign.replace(FOLDED, " ")
        theme, kind, reset = self._ink.theme, kind_of(line, sign), self._reset
        own = twin or line
        pieces = self._ink.pieces(line if own.text == line.text else own, sign)
        tint = theme.line[kind] * theme.is_tinted
        ink, bar = tint + theme.margin[kind], "║" if line.mark == MOVED else " "
        margin, rows = f"{ink}{own.number:>{self._digits}}{bar}{shown_sign} {reset}", []
        for row, used in wrapped(pieces, self.width - self._margin, reset, tint):
            spare = self.width - self._margin - used if tint else 0
            fill = f"{tint}{' ' * spare}{reset}" if spare else ""
            rows.append((margin + row + fill, self._margin + used + spare))
            margin = f"{ink}{'':>{self._digits}}{bar}↪ {reset}"
        return rows
