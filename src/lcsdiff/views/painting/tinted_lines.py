"""Paint a line's text: its tint, its marks and its syntax colours. All tinted views share it."""

from collections.abc import Mapping

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.diff.whitespace import may_have_errors
from lcsdiff.model import Hunk
from lcsdiff.text import visible
from lcsdiff.views.painting.lines import MOVED, Line
from lcsdiff.views.painting.marks import CHANGED, FAULTY, ending_mark, tokens_and_parts
from lcsdiff.views.painting.themes import theme_for
from lcsdiff.views.painting.wrapping import Piece, wrapped
from lcsdiff.views.style import ViewOptions

TO_THE_EDGE = "\x1b[K"


def kind_of(line: Line, sign: str) -> str:
    return sign if line.mark != MOVED else "<" if sign == "-" else ">"


class Ink:
    """The colours of one file's lines."""

    def __init__(self, diff: FileDiff, lines: LineDiff, view: ViewOptions) -> None:
        self.theme = theme_for(view)
        self._palette, self._reset = view.palette, view.palette.reset
        self._keeps_text, self._tab_width = view.keeps_text, view.tab_width
        self._syntax = None
        if view.syntax_lines and view.palette.reset:
            from lcsdiff.views.syntax.colors import Syntax

            self._syntax = Syntax(diff, lines, view.syntax_lines, view.style)

    def cover(self, hunk: Hunk) -> None:
        if self._syntax:
            self._syntax.cover(hunk)

    def rows(self, line: Line, sign: str, width: int, note: str = "") -> list[tuple[str, int]]:
        """Wrapped, each with the number of cells that it fills."""
        if not note and (row := self.plain_rows([line], sign, width)[0]) is not None:
            return [(row, len(line.text.expandtabs(self._tab_width)))]
        kind, pieces = kind_of(line, sign), self.pieces(line, sign)
        tint = self.theme.line[kind] * self.theme.is_tinted
        pieces += [(tint + self.theme.margin[kind], f"   {note}")] * bool(note)
        return wrapped(pieces, width, self._reset, tint, self._tab_width)

    def plain_rows(self, lines: list[Line], sign: str, width: int) -> list[str | None]:
        """The one row of each line that has no mark and leaves room; else None.
        Nearly all lines are such, and this is far quicker than cutting them into pieces."""
        base, inks, reset = self.theme.line[sign], self.theme.syntax[sign], self._reset
        usual = inks.get("", "")
        colors, tab_width = self._colors(sign), self._tab_width
        rows: list[str | None] = []
        for line in lines:
            text = line.text
            wide = text.expandtabs(tab_width)
            is_plain = len(wide) < width and wide.isascii() and wide.isprintable() and line.ending
            if (
                not is_plain
                or line.link
                or line.spans
                or line.odd_ending
                or (line.rule and (line.is_blank_tail or may_have_errors(text, line.rule)))
            ):
                rows.append(None)
            elif not (tokens := text and colors.get(line.number)):
                rows.append(f"{base}{usual}{wide}{reset}" if (base or usual) and wide else wide)
            else:
                if len(wide) > len(text):
                    tokens = [(len(text[:end].expandtabs(tab_width)), name) for end, name in tokens]
                row, at = "", 0
                for end, name in tokens:
                    if (color := base + inks.get(name, usual)) and at < end:
                        row += f"{color}{wide[at:end]}{reset}"
                    else:
                        row += wide[at:end]
                    at = end
                rows.append(row + wide[at:])
        return rows

    def unwrapped(self, line: Line, sign: str, signs: str) -> str:
        """With its own tabs, after those signs. A tab paints nothing, so the tint goes first."""
        kind, paint = kind_of(line, sign), self._palette.paint
        tint = self.theme.line[kind] * self.theme.is_tinted
        pieces = [(tint + self.theme.margin[kind], signs), *self.pieces(line, sign)]
        return (tint and tint + TO_THE_EDGE + self._reset) + "".join([paint(*x) for x in pieces])

    def pieces(self, line: Line, sign: str) -> list[Piece]:
        kind, theme, text = kind_of(line, sign), self.theme, line.text
        base, inks = theme.line[kind], theme.syntax[kind]
        usual = inks.get("", "")
        grounds = {CHANGED: theme.word[kind] or theme.found, FAULTY: self._palette.whitespace}
        pieces = [
            (grounds.get(part, base) + inks.get(name, usual), visible(text[start:end]))
            for start, end, part, name in tokens_and_parts(
                line, self._colors(sign).get(line.number, ())
            )
        ]
        if self._keeps_text:
            return pieces
        if mark := ending_mark(line):
            pieces.append((theme.word[kind] + usual, mark))
        if not line.ending and sign != " ":
            pieces.append((base + theme.margin[kind], " (no newline)"))
        return pieces

    def _colors(self, sign: str) -> Mapping[int, list[tuple[int, str]]]:
        return (self._syntax.old if sign == "-" else self._syntax.new) if self._syntax else {}
