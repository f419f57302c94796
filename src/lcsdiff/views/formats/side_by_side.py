"""Two aligned, numbered columns; or the pretty view, where one would be empty or both cramped."""

from collections.abc import Iterator
from itertools import zip_longest

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.views.formats import pretty
from lcsdiff.views.header import hunk_titles
from lcsdiff.views.painting.details import Found
from lcsdiff.views.painting.frame import banner, heading_of, linked, ruled, url_of
from lcsdiff.views.painting.lines import MOVED, Line
from lcsdiff.views.painting.marks import FOLDED, abreast, details_of, move_note
from lcsdiff.views.painting.tinted_lines import Ink, kind_of
from lcsdiff.views.painting.wrapping import wrapped
from lcsdiff.views.style import ViewOptions

_DIVIDER = " │ "
_USUAL_WIDTH = 120
_MIN_TEXT_CELLS = 8
_ROOMY_TEXT_CELLS = 48
_MOST_WRAPPED = 0.2  # of the lines, in a column that is not roomy

_Rows = list[tuple[str, int]]  # each painted, and with the cells that it fills


def render(diff: FileDiff, view: ViewOptions, found: Found) -> str:
    if not (lines := diff.lines) or not (diff.pair.old.mode and diff.pair.new.mode):
        return pretty.render(diff, view, found)
    wide = view._replace(columns=view.columns or _USUAL_WIDTH)
    column = _Column(diff, lines, wide)
    if _is_cramped(lines, column.text_width, view.tab_width):
        return pretty.render(diff, view, found)
    out, details = [banner(diff, wide)], details_of(diff, lines, view, found)
    for hunk, written in zip(lines.hunks, hunk_titles(diff, lines, view), strict=True):
        if (heading := heading_of(diff, lines, hunk, written)) or hunk is not lines.hunks[0]:
            out.append(ruled("┄" * max(column.margin - 1, 1), heading, wide))
        column.ink.cover(hunk)
        for block in details.blocks(hunk):
            for old, new in abreast(block):
                # Context has the new side's syntax colours, and so must be looked up by its number.
                left = (
                    column.rows(old, "-") if block.changed else column.rows(old and new, " ", old)
                )
                right = column.rows(new, "+" if block.changed else " " if old else FOLDED)
                if block.changed:
                    out += column.joined(column.note(old, "-"), column.note(new, "+"))
                out += column.joined(left, right)
    return "".join(out) + "\n"


def _is_cramped(lines: LineDiff, cells: int, tab_width: int) -> bool:
    if not _MIN_TEXT_CELLS <= cells < _ROOMY_TEXT_CELLS:
        return cells < _MIN_TEXT_CELLS
    shown = [
        x for hunk in lines.hunks for x in lines.old.bare(*hunk[:2]) + lines.new.bare(*hunk[2:4])
    ]
    return sum(len(x.expandtabs(tab_width)) > cells for x in shown) > _MOST_WRAPPED * len(shown)


class _Column:
    def __init__(self, diff: FileDiff, lines: LineDiff, view: ViewOptions) -> None:
        self.ink, self._reset = Ink(diff, lines, view), view.palette.reset
        last = max(lines.old.last_number, lines.new.last_number)
        self._digits = len(str(last)) if view.has_gutter else 0
        self._url = (url := url_of(diff.pair.new.path, view)) and url + view.link_to_line
        self._divider = view.palette.paint(self.ink.theme.rule, _DIVIDER)
        self._width = (view.columns - len(_DIVIDER)) // 2
        self.margin = self._digits + len(" + ")
        self.text_width = self._width - self.margin

    def joined(self, left: _Rows, right: _Rows) -> Iterator[str]:
        for (row, used), (other, _) in zip_longest(left, right, fillvalue=("", 0)):
            yield f"{row}{' ' * (self._width - used)}{self._divider}{other}\n"

    def note(self, line: Line | None, sign: str) -> _Rows:
        """Where the move that starts at this line has its other end."""
        if not line or not (note := move_note(line, sign)):
            return []
        ink = self.ink.theme.margin[kind_of(line, sign)]
        rows = wrapped([(ink, note)], self.text_width, self._reset)
        margin = f"{ink}{' ' * self._digits}╓╴ {self._reset}"
        return [(margin + row, self.margin + used) for row, used in rows]

    def rows(self, line: Line | None, sign: str, twin: Line | None = None) -> _Rows:
        """The line, or its twin on the old side."""
        if line is None:
            return []
        shown_sign, sign = sign, sign.replace(FOLDED, " ")
        theme, kind, reset = self.ink.theme, kind_of(line, sign), self._reset
        own = twin or line
        tint = theme.line[kind] * theme.is_tinted
        ink, bar = tint + theme.margin[kind], "║" if line.mark == MOVED else " "
        number = str(own.number).rjust(self._digits) if self._digits else ""
        if self._url and number and sign != "-" and not twin:
            number = linked(number, f"{self._url}{own.number}")
        margin, rows = f"{ink}{number}{bar}{shown_sign} {reset}", []
        for row, used in self.ink.rows(
            line if own.text == line.text else own, sign, self.text_width
        ):
            spare = self.text_width - used if tint else 0
            fill = f"{tint}{' ' * spare}{reset}" if spare else ""
            rows.append((margin + row + fill, self.margin + used + spare))
            margin = f"{ink}{' ' * self._digits}{bar}↪ {reset}"
        return rows
