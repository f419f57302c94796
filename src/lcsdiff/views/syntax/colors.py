"""Syntax colours for the lines that a diff shows, for the terminal and the page alike."""

from collections.abc import Iterator
from functools import cache

from pygments.token import Comment, Generic, Keyword, Name, Number, Operator, String, _TokenType

from lcsdiff.diff.lines import Lines
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.languages.guesses.long_strings import Openings
from lcsdiff.model import Hunk
from lcsdiff.views.syntax.lexing import lexing_for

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

Colors = list[tuple[int, str]]  # where each token of a line ends, and its class


class Syntax:
    def __init__(self, path: bytes, diff: LineDiff, budget: int) -> None:
        """`budget` is how many lines may be lexed."""
        self._lexing = lexing_for(path) if budget else None
        self._diff = diff
        self._lines_left = budget
        language = self._lexing.name if self._lexing else ""
        self._openings = {side: Openings(language, side.data) for side in (diff.old, diff.new)}
        self.old: dict[int, Colors] = {}  # by line number, for the hunk last covered
        self.new: dict[int, Colors] = {}

    def cover(self, hunk: Hunk) -> None:
        self.new = dict(self._colors(self._diff.new, hunk.new_start, hunk.new_end))
        # Context is drawn from the new side, so the old one is needed only for its removals.
        removals = [change for change in hunk.changes if change.old_start < change.old_end]
        spans = [(change.old_start, change.old_end) for change in removals]
        if spans and not self._diff.old.is_whole:
            spans = [(hunk.old_start, spans[-1][1])]
        self.old = {
            n: colors for span in spans for n, colors in self._colors(self._diff.old, *span)
        }

    def _colors(self, lines: Lines, start: int, end: int) -> Iterator[tuple[int, Colors]]:
        end = min(end, start + self._lines_left) if self._lexing else start
        self._lines_left -= end - start
        for first in range(start, end, _LINES_AT_ONCE):
            last = min(first + _LINES_AT_ONCE, end)
            texts = lines.block(first, last).decode(errors="surrogateescape").split("\n")
            texts = [
                x.removesuffix("\r") if len(x) <= _MAX_LINE else "" for x in texts[: last - first]
            ]
            opened = closed = None
            if lines.is_whole:
                opened, closed = (self._openings[lines].at(lines.starts[n]) for n in (first, last))
            before, after = (
                [opened[0].decode()] if opened else [],
                [closed[1].decode()] if closed else [],
            )
            found = self._lexed("\n".join([*before, *texts, *after, ""]))
            yield from zip(lines.numbers[first:last], found[len(before) :], strict=False)

    def _lexed(self, code: str) -> list[Colors]:
        assert self._lexing
        lines: list[Colors] = []
        line: Colors = []
        at, last = 0, ""
        for start, token, value in self._lexing.tokens(code):
            is_call = token is Name and code.startswith("(", start + len(value))
            name = "d" if is_call else _class_of(token)
            if name != last and (name or not value.isspace()):
                line.append((at, last))
                last = name
            if "\n" not in value:
                at += len(value)
                continue
            *whole, rest = value.split("\n")
            for piece in whole:
                line.append((at + len(piece), last))
                lines.append(line)
                line, at = [], 0
            at = len(rest)
        return lines


@cache
def _class_of(token: _TokenType) -> str:
    return _CLASSES.get(token) or (_class_of(token.parent) if token.parent else "")
