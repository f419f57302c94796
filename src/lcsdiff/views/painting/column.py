"""One column of tinted lines, after a gutter with their numbers and signs."""

from collections.abc import Sequence
from itertools import chain, repeat

from lcsdiff.diff.files import FileDiff
from lcsdiff.views.painting.frame import linked, ruled, url_of
from lcsdiff.views.painting.lines import Block, Line
from lcsdiff.views.painting.marks import FOLDED, move_note
from lcsdiff.views.painting.themes import theme_for
from lcsdiff.views.painting.tinted_lines import TO_THE_EDGE, Ink, kind_of
from lcsdiff.views.painting.wrapping import NO_WRAPPING, wrapped
from lcsdiff.views.style import ViewOptions

_MIN_TEXT_CELLS = 8
_BARS = {" ": "│", "-": "│", "+": "│", "<": "║", ">": "║"}


class Column:
    def __init__(self, diff: FileDiff, view: ViewOptions, last_number: int, signs: int = 1) -> None:
        """`signs` is how many stand before a line: one for each parent of a merge."""
        self._view, self._theme, self._reset = view, theme_for(view), view.palette.reset
        url = url_of(diff.pair.new.path, view) if diff.pair.new.mode else ""
        self._url = url and url + view.link_to_line
        self._digits, self._signs = max(len(str(last_number)), 3), signs
        self._blank = " " * (2 * self._digits + 1)
        room = view.columns - len(self._blank) - len(" │ ") - signs
        self._width = max(room, _MIN_TEXT_CELLS) if view.columns else NO_WRAPPING
        self._fills = {
            kind: f"{tint}{TO_THE_EDGE}{self._reset}\n" if tint and self._theme.is_tinted else "\n"
            for kind, tint in self._theme.line.items()
        }
        self._bars = {
            kind: f" {bar}{self._theme.line[kind] * self._theme.is_tinted}"
            for kind, bar in _BARS.items()
        }

    def heading(self, text: str) -> str:
        start = "┄" * len(self._blank) + "┄┼" if self._view.has_gutter else "┄"
        return ruled(start + "┄" * self._signs, text, self._view)

    def block(self, ink: Ink, block: Block, numbers: Sequence[int] = ()) -> list[str]:
        """`numbers` are shown in place of the new side's own."""
        olds = [str(line.number) for line in block.old]
        news = [str(numbers[line.number - 1] if numbers else line.number) for line in block.new]
        if not block.changed:
            return self._run(ink, block.new, " ", olds, news)
        return self._run(ink, block.old, "-", olds, []) + self._run(ink, block.new, "+", [], news)

    def _run(
        self, ink: Ink, lines: list[Line], sign: str, olds: list[str], news: list[str]
    ) -> list[str]:
        if not lines:
            return []
        signs = (FOLDED if sign == " " and not olds else sign).ljust(self._signs)
        texts = ink.plain_rows(lines, sign, self._width * self._view.has_gutter)
        url = self._url if news else ""
        start, end = self._theme.margin[sign], f"{self._bars[sign]}{signs} {self._reset}"
        digits, fill, rows = self._digits, self._fills[sign], []
        for line, text, old, new in zip(
            lines, texts, olds or repeat(""), news or repeat(""), strict=False
        ):
            if text is None:
                rows.append(self.row(ink, line, sign, old, new, signs))
            else:
                after = linked(new.rjust(digits), url + new) if url else new.rjust(digits)
                rows.append(f"{start}{old.rjust(digits)} {after}{end}{text}{fill}")
        return rows

    def row(self, ink: Ink, line: Line, sign: str, old: str, new: str, signs: str) -> str:
        """With its line breaks. A number is empty for a side that lacks the line."""
        kind, note, out = sign, "", ""
        if line.link:
            kind, note = kind_of(line, sign), move_note(line, sign)
            if note and (line.link.size > 1 or not self._view.has_gutter):
                out, note = self.note(note, self._theme.margin[kind]), ""
        if not self._view.has_gutter:
            is_told = self._theme.is_tinted and self._signs == 1  # by its tint alone
            return f"{out}{ink.unwrapped(line, sign, '' if is_told else signs)}\n"
        digits, color, reset = self._digits, self._theme.margin[kind], self._reset
        before, after = old.rjust(digits), new.rjust(digits)
        if self._url and new:
            after = linked(after, self._url + new)
        margin = f"{color}{before} {after}{self._bars[kind]}{signs} {reset}"
        for text, used in ink.rows(line, sign, self._width, note):
            out += margin + text + (self._fills[kind] if used < self._width else "\n")
            margin = f"{color}{self._blank}{self._bars[kind]}{'↪':<{self._signs}} {reset}"
        return out

    def note(self, text: str, color: str, corner: str = "╓") -> str:
        blank = f"{self._blank} " * self._view.has_gutter
        arm, side = ("╴", "║") if corner == "╓" else ("━", "┃")
        starts = chain([corner + arm * self._signs], repeat(side + " " * self._signs))
        rows = zip(starts, wrapped([(color, text)], self._width, self._reset), strict=False)
        return "".join([f"{color}{blank}{start} {self._reset}{row}\n" for start, (row, _) in rows])
