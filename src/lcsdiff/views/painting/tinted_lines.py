"""Cut lines into tinted pieces. The pretty and side-by-side views share it."""

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.model import Hunk
from lcsdiff.text import visible
from lcsdiff.views.painting.lines import MOVED, Line
from lcsdiff.views.painting.marks import CHANGED, FAULTY, ending_mark, tokens_and_parts
from lcsdiff.views.painting.themes import theme_for
from lcsdiff.views.painting.wrapping import Piece
from lcsdiff.views.style import ViewOptions


def kind_of(line: Line, sign: str) -> str:
    return sign if line.mark != MOVED else "<" if sign == "-" else ">"


class Ink:
    """The colours of one file's lines."""

    def __init__(self, diff: FileDiff, lines: LineDiff, view: ViewOptions) -> None:
        self.theme = theme_for(view.palette, view.colors, is_light=view.is_light)
        self._palette = view.palette
        self._syntax = None
        if view.syntax_lines and view.palette.reset:
            from lcsdiff.views.syntax.colors import Syntax

            self._syntax = Syntax(diff.pair.path, lines, view.syntax_lines)

    def cover(self, hunk: Hunk) -> None:
        if self._syntax:
            self._syntax.cover(hunk)

    def pieces(self, line: Line, sign: str) -> list[Piece]:
        kind, theme, text = kind_of(line, sign), self.theme, line.text
        base, inks = theme.line[kind], theme.syntax[kind]
        side = self._syntax and (self._syntax.old if sign == "-" else self._syntax.new)
        tokens = side.get(line.number, ()) if side else ()
        code = text.lstrip("\t")
        if not line.spans and code.isprintable() and not _may_be_faulty(line, code):
            pieces, at = [], 0  # as nearly all lines are
            for end, name in tokens:
                if at < end:
                    pieces.append((base + inks.get(name, ""), text[at : (at := end)]))
            if at < len(text):
                pieces.append((base + inks.get("", ""), text[at:]))
        else:
            grounds = {CHANGED: theme.word[kind], FAULTY: self._palette.whitespace}
            pieces = [
                (grounds.get(part, base) + inks.get(name, ""), visible(text[start:end]))
                for start, end, part, name in tokens_and_parts(line, tokens)
            ]
        if mark := ending_mark(line):
            pieces.append((theme.word[kind] + inks.get("", ""), mark))
        if not line.ending and sign != " ":
            pieces.append((base + theme.margin[kind], " (no newline)"))
        return pieces


def _may_be_faulty(line: Line, code: str) -> bool:
    return bool(line.rule and (line.rule.is_chosen or code[-1:] in " " or line.is_blank_tail))
