"""Paint a line's text: its tint, its marks and its syntax colours. All tinted views share it."""

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.diff.whitespace import may_have_errors
from lcsdiff.model import Hunk
from lcsdiff.text import visible
from lcsdiff.views.painting.lines import MOVED, Line
from lcsdiff.views.painting.marks import CHANGED, FAULTY, ending_mark, tokens_and_parts
from lcsdiff.views.painting.themes import theme_for
from lcsdiff.views.painting.wrapping import TAB_WIDTH, Piece, wrapped
from lcsdiff.views.style import ViewOptions

TO_THE_EDGE = "\x1b[K"


def kind_of(line: Line, sign: str) -> str:
    return sign if line.mark != MOVED else "<" if sign == "-" else ">"


class Ink:
    """The colours of one file's lines."""

    def __init__(self, diff: FileDiff, lines: LineDiff, view: ViewOptions) -> None:
        self.theme = theme_for(view)
        self._palette, self._reset = view.palette, view.palette.reset
        self._keeps_text = view.keeps_text
        self._syntax = None
        if view.syntax_lines and view.palette.reset:
            from lcsdiff.views.syntax.colors import Syntax

            self._syntax = Syntax(diff, lines, view.syntax_lines, view.style)

    def cover(self, hunk: Hunk) -> None:
        if self._syntax:
            self._syntax.cover(hunk)

    def rows(self, line: Line, sign: str, width: int, note: str = "") -> list[tuple[str, int]]:
        """Wrapped, each with the number of cells that it fills."""
        text, kind = line.text, kind_of(line, sign) if line.mark else sign
        code = text.lstrip("\t")
        used = TAB_WIDTH * (len(text) - len(code)) + len(code)
        is_plain = used <= width and code.isascii() and code.isprintable() and line.ending
        if not is_plain or note or line.spans or line.odd_ending or _may_be_faulty(line):
            pieces = self.pieces(line, sign)
            tint = self.theme.line[kind] * self.theme.is_tinted
            pieces += [(tint + self.theme.margin[kind], f"   {note}")] * bool(note)
            return wrapped(pieces, width, self._reset, tint)
        # As nearly all lines are. It gives what the way above would, in a third of the time.
        base, inks, reset = self.theme.line[kind], self.theme.syntax[kind], self._reset
        row, at, usual = "", 0, inks.get("", "")
        for end, name in self._tokens(line, sign):
            if color := base + inks.get(name, usual):
                row += f"{color}{text[at:end]}{reset}"
            else:
                row += text[at:end]
            at = end
        if at < len(text):
            row += f"{base}{usual}{text[at:]}{reset}" if base or usual else text[at:]
        return [(row.replace("\t", " " * TAB_WIDTH) if used > len(text) else row, used)]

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
            for start, end, part, name in tokens_and_parts(line, self._tokens(line, sign))
        ]
        if self._keeps_text:
            return pieces
        if mark := ending_mark(line):
            pieces.append((theme.word[kind] + usual, mark))
        if not line.ending and sign != " ":
            pieces.append((base + theme.margin[kind], " (no newline)"))
        return pieces

    def _tokens(self, line: Line, sign: str) -> list[tuple[int, str]]:
        if not self._syntax:
            return []
        return (self._syntax.old if sign == "-" else self._syntax.new).get(line.number, [])


def _may_be_faulty(line: Line) -> bool:
    return bool(line.rule and (line.is_blank_tail or may_have_errors(line.text, line.rule)))
