"""Syntax colours for the lines that a diff shows, for the terminal and the page alike."""

from pygments.token import (
    STANDARD_TYPES,
    Comment,
    Generic,
    Keyword,
    Name,
    Number,
    Operator,
    String,
    _TokenType,
)

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.lines import Lines
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.languages.guesses.long_strings import FENCED_CODE, Delimiters, Openings
from lcsdiff.model import Hunk
from lcsdiff.views.syntax.choice import lexer_called, lexer_for
from lcsdiff.views.syntax.lexing import Lexing, lexing_named

# Lexers can take quadratic time, so a longer line stays plain, and a long hunk is cut.
_MAX_LINE = 500
_LINES_AT_ONCE = 2000
# Class names are one letter, as a page can hold a million of them.
_CLASSES = {
    Comment.Preproc: "k",
    Comment.PreprocFile: "s",
    Comment: "c",
    Keyword.Constant: "n",
    Keyword: "k",
    Operator.Word: "k",
    String: "s",
    Number: "n",
    Name.Builtin: "n",
    Name.Constant: "n",
    Name.Exception: "n",
    Name.Attribute: "n",
    Name.Function: "d",
    Name.Class: "d",
    Name.Decorator: "d",
    Name.Tag: "d",
    Generic.Heading: "d",
    Generic.Subheading: "d",
}


class _Classes(dict[_TokenType, str]):
    def __missing__(self, token: _TokenType) -> str:
        return self.setdefault(token, self[token.parent] if token.parent else "")


_LETTERS = _Classes(_CLASSES)
_TOKEN_NAMES = _Classes({token: ".".join(token) for token in STANDARD_TYPES})

Colors = list[tuple[int, str]]  # where each token of a line ends, and its class


class Syntax:
    def __init__(self, file: FileDiff, diff: LineDiff, budget: int, style: str = "") -> None:
        """`budget` is how many lines may be lexed. Under a style, a class is a token's name."""
        sides = diff.new, diff.old
        head = next((side.data[:200] for side in sides if side.count and side.numbers[0] == 1), b"")
        self._lexing = lexing_named(lexer_for(file.pair.path, head, file.language) * bool(budget))
        self._classes = _TOKEN_NAMES if style else _LETTERS
        self._diff = diff
        self._lines_left = budget
        self._language = self._lexing.name if self._lexing else ""
        self._openings = {side: Openings(self._language, side.data) for side in sides}
        self.old: dict[int, Colors] = {}  # by line number, for the hunk last covered
        self.new: dict[int, Colors] = {}

    def cover(self, hunk: Hunk) -> None:
        self.new = self._colors(self._diff.new, hunk.new_start, hunk.new_end)
        # Context is drawn from the new side, so the old one is needed only for its removals.
        spans = [change[:2] for change in hunk.changes if change.old_start < change.old_end]
        if spans and not self._diff.old.is_whole:
            spans = [(hunk.old_start, hunk.old_end)]
        self.old = {}
        for span in spans:
            self.old |= self._colors(self._diff.old, *span)

    def _colors(self, lines: Lines, start: int, end: int) -> dict[int, Colors]:
        colors: dict[int, Colors] = {}
        if not self._lexing:
            return colors
        end = min(end, start + self._lines_left)
        self._lines_left -= end - start
        for first in range(start, end, _LINES_AT_ONCE):
            last = min(first + _LINES_AT_ONCE, end)
            texts = [x.removesuffix(b"\r") for x in lines.bare(first, last)]
            code = b"\n".join([x if len(x) <= _MAX_LINE else b"" for x in texts]) + b"\n"
            opened, closed = self._open_round(lines, first, last, code)
            code = (
                (opened[0] + b"\n" if opened else b"")
                + code
                + (closed[1] + b"\n" if closed else b"")
            )
            found = (
                self._fenced(code)
                if self._language == "Markdown"
                else self._lexed(code, self._lexing)
            )
            colors.update(zip(lines.numbers[first:last], found[bool(opened) :], strict=False))
        return colors

    def _open_round(
        self, lines: Lines, first: int, last: int, code: bytes
    ) -> tuple[Delimiters | None, Delimiters | None]:
        """The string or comment that these lines start in, and the one that they end in."""
        if lines.is_whole:
            return self._openings[lines].at(lines.starts[first]), self._openings[lines].at(
                lines.starts[last]
            )
        opened = Openings(self._language, code).above() if lines.numbers[first] > 1 else None
        code = opened[0] + b"\n" + code if opened else code
        return opened, Openings(self._language, code).at(len(code))

    def _fenced(self, text: bytes) -> list[Colors]:
        """Markdown, with each block of code in the language that it names."""
        lines, at = [], 0
        for block in FENCED_CODE.finditer(text):
            lines += self._lexed(text[at : block.start()], self._lexing)
            fence: Colors = [(_MAX_LINE, self._classes[Comment])]
            lexing = lexing_named(block[2].decode() and lexer_called(block[2].decode()))
            lines += fence, *self._lexed(block[3], lexing), fence
            at = block.end() + 1
        return lines + self._lexed(text[at:], self._lexing)

    def _lexed(self, data: bytes, lexing: Lexing | None) -> list[Colors]:
        if not lexing:
            return [[] for _ in range(data.count(b"\n"))]
        code, classes = data.decode(errors="surrogateescape"), self._classes
        lines: list[Colors] = []
        line: Colors = []
        at, last, call, constant = 0, "", classes[Name.Function], classes[Name.Constant]
        plain, other = Name, Name.Other
        for start, token, value in lexing.tokens(code):
            name = classes[token]
            # Most lexers leave these to a parser: a call, and a type or constant by its capital.
            if token is plain or token is other:
                if code.startswith("(", start + len(value)):
                    name = call
                elif value[:1].isupper() and code[start - 1] != ".":
                    name = constant
            if name != last and not value.isspace():
                if at:
                    line.append((at, last))
                last = name
            if "\n" not in value:
                at += len(value)
                continue
            *whole, rest = value.split("\n")
            for piece in whole:
                if end := at + len(piece):
                    line.append((end, last))
                lines.append(line)
                line, at = [], 0
            at = len(rest)
        return lines
