"""Syntax colours for the page, from Pygments."""

import os
from collections.abc import Iterator
from functools import cache

from pygments.lexer import Lexer
from pygments.lexers import find_lexer_class_for_filename
from pygments.token import Comment, Keyword, Name, Number, Operator, String, _TokenType

from lcsdiff.diff.details import Line, lines_of
from lcsdiff.diff.lines import Lines
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.model import Hunk

# Lexers can take quadratic time, so a longer line stays uncoloured.
_MAX_LINE = 500
# Class names are one letter, as a page can hold a million of them.
_CLASSES = {
    Comment.Preproc: "k",
    Comment: "c",
    Keyword: "k",
    Operator.Word: "k",
    String: "s",
    Number: "n",
    Name.Builtin: "n",
    Name.Function: "d",
    Name.Class: "d",
    Name.Decorator: "d",
    Name.Tag: "d",
}

Colors = tuple[list[int], list[str]]  # where each token of a line ends, and its class


class Syntax:
    def __init__(self, path: bytes, diff: LineDiff, *, whole: bool, budget: int) -> None:
        """Lexing from the top is right but slow; a hunk alone may start inside a string."""
        name = os.path.basename(os.fsdecode(path))
        extension = os.path.splitext(name)[1]
        self._lexer = _lexer_for("x" + extension if extension not in ("", ".txt") else name)
        self._diff = diff
        self._lines_left = budget
        self._whole = whole and diff.old.count + diff.new.count <= budget
        self._old: dict[int, Colors] = {}
        self._new: dict[int, Colors] = {}
        if self._whole and diff.hunks:
            self._lex(diff.whole())

    def cover(self, hunk: Hunk) -> None:
        if not self._whole:
            self._lex(hunk)

    def of(self, line: Line, sign: str) -> Colors:
        ends, classes = (self._old if sign == "-" else self._new).get(line.number, ([], []))
        return [*ends, len(line.text)], [*classes, ""]

    def _lex(self, hunk: Hunk) -> None:
        # Context is drawn from the new side, so the old one is needed only up to its last removal.
        last = max(
            (end for start, end, _, _ in hunk.changes if start < end), default=hunk.old_start
        )
        self._old = dict(self._colors(self._diff.old, hunk.old_start, last))
        self._new = dict(self._colors(self._diff.new, hunk.new_start, hunk.new_end))

    def _colors(self, lines: Lines, start: int, end: int) -> Iterator[tuple[int, Colors]]:
        end = min(end, start + self._lines_left)
        if not self._lexer or start == end:
            return
        self._lines_left -= end - start
        texts = (line.text for line in lines_of(lines, start, end))
        code = "".join(text + "\n" if len(text) <= _MAX_LINE else "\n" for text in texts)
        number, at = start + 1, 0
        ends: list[int] = []
        classes: list[str] = []
        for _, token, value in self._lexer.get_tokens_unprocessed(code):
            name = _class_of(token)
            for index, piece in enumerate(value.split("\n")):
                if index:
                    yield number, (ends, classes)
                    number, at, ends, classes = number + 1, 0, [], []
                at += len(piece)
                if classes and classes[-1] == name:
                    ends[-1] = at
                else:
                    ends.append(at)
                    classes.append(name)


@cache
def _lexer_for(name: str) -> Lexer | None:
    lexer = find_lexer_class_for_filename(name)
    return lexer() if lexer else None


@cache
def _class_of(token: _TokenType) -> str:
    return _CLASSES.get(token) or (_class_of(token.parent) if token.parent else "")
