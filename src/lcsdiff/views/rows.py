"""Turn lines into tinted rows of a given width. The pretty and side-by-side views share it."""

from collections.abc import Iterable, Iterator

from lcsdiff.diff.details import MOVED, Line
from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.model import Hunk
from lcsdiff.text import cells, visible
from lcsdiff.views.paint import CHANGED, FAULTY, ending_mark, tokens_and_parts
from lcsdiff.views.style import ViewOptions
from lcsdiff.views.themes import theme_for

Piece = tuple[str, str]  # its colour, and visible text
_TAB = "    "


def kind_of(line: Line, sign: str) -> str:
    return sign if line.mark != MOVED else "<" if sign == "-" else ">"


class Ink:
    """The colours of one file's lines."""

    def __init__(self, diff: FileDiff, lines: LineDiff, view: ViewOptions) -> None:
        self.theme = theme_for(view.palette, view.colors, is_light=view.is_light)
        self._palette = view.palette
        self._syntax = None
        if view.syntax_lines and view.palette.reset:
            from lcsdiff.views.syntax import Syntax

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


def wrapped(pieces: list[Piece], width: int, reset: str) -> list[tuple[str, int]]:
    """Painted rows, each with the number of cells that it fills."""
    text = "".join([text for _, text in pieces])
    used = len(text) + (len(_TAB) - 1) * (tabs := text.count("\t"))
    if used <= width and text.isascii() and text.startswith("\t" * tabs):
        row = "".join([f"{color}{text}{reset}" if color else text for color, text in pieces])
        return [(row.replace("\t", _TAB) if tabs else row, used)]
    return list(_wrap(pieces, width, reset))


def _may_be_faulty(line: Line, code: str) -> bool:
    return bool(line.rule and (line.rule.is_chosen or code[-1:] in " " or line.is_blank_tail))


def _wrap(pieces: Iterable[Piece], width: int, reset: str) -> Iterator[tuple[str, int]]:
    row, used = "", 0
    for color, text in pieces:
        run, end = "", reset if color else ""
        if text.isascii() and "\t" not in text:
            at = 0
            while used + len(text) - at > width:
                part = text[at : (at := at + width - used)]
                yield row + (color + part + end if part else ""), width
                row, used = "", 0
            run, used = text[at:], used + len(text) - at
        else:
            for character in _characters(text):
                if character == "\t":
                    character = _TAB[: min(len(_TAB) - used % len(_TAB), width - used or len(_TAB))]
                size = cells(character)
                if used + size > width:
                    yield row + (color + run + end if run else ""), used
                    row, run, used = "", "", 0
                run, used = run + character, used + size
        row += color + run + end if run else ""
    yield row, used


def _characters(text: str) -> Iterable[str]:
    """As a person sees them: a letter with its accents, or a whole emoji."""
    if text.isascii():
        return text
    from wcwidth import iter_graphemes

    return iter_graphemes(text)
