"""What a change is compared by, and how any text is cut when nothing is known of it."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from lcsdiff.languages.outline import Span

MARK = b"\0"  # starts a token that stands for structure, and has no width
INDENT = MARK + b">"  # then the indentation, or a tab for each level of it
STATE = MARK + b"state "  # ends a passage: what decides how the unchanged text below it is read
GAP = b"\v"  # whatever space parts two words of a comment
BOM = b"\xef\xbb\xbf"

WORD = rb"\d\w*+(?:\.\d\w*+)++|[\w\x80-\xff]++"
PIECE = re.compile(rb"%s|%s|[ \t]++|\r\n|\\[\\'\"nrt]|[\s\S]" % (BOM, WORD))


class Tokens(NamedTuple):
    """Each lies on one line, and none starts before the one before it."""

    texts: list[bytes]
    starts: list[int]
    ends: list[int]

    def add(self, text: bytes, start: int, end: int) -> None:
        self.texts.append(text)
        self.starts.append(start)
        self.ends.append(end)

    def add_pieces(self, data: bytes, start: int, end: int) -> None:
        """Words, spaces and single signs: all of the text."""
        pieces = PIECE.findall(data, start, end)
        offsets = list(accumulate(map(len, pieces), initial=start))
        self.extend(Tokens(pieces, offsets[:-1], offsets[1:]))

    def extend(self, more: "Tokens") -> None:
        self.texts.extend(more.texts)
        self.starts.extend(more.starts)
        self.ends.extend(more.ends)

    def with_state(self, state: bytes) -> "Tokens":
        if self.starts:
            self.add(STATE + state, self.starts[-1], self.starts[-1])
        return self

    def without_state(self) -> tuple["Tokens", bytes | None]:
        if not self.texts or not self.texts[-1].startswith(STATE):
            return self, None
        return Tokens(self.texts[:-1], self.starts[:-1], self.ends[:-1]), self.texts[
            -1
        ].removeprefix(STATE)

    def within(self, span: Span) -> "Tokens":
        own = slice(*(bisect_left(self.starts, offset) for offset in span))
        return Tokens(self.texts[own], self.starts[own], self.ends[own])


def no_tokens() -> Tokens:
    return Tokens([], [], [])


def verbatim(data: bytes, spans: Sequence[Span], strings: Sequence[Span] = ()) -> list[Tokens]:
    """Every byte counts. Within `strings`, what starts a line is not indentation, but text."""
    found = []
    for start, end in spans:
        found.append(tokens := no_tokens())
        for line in _LINE.finditer(data, start, end):
            at, place = line.start(), bisect_left(strings, (line.start(),))
            if line[2] and not (place and at < strings[place - 1][1]):
                tokens.add(INDENT + line[1], at, at := line.end(1))
            tokens.add_pieces(data, at, line.end())
    return found


_LINE = re.compile(rb"(?=[\s\S])([ \t]*+)([^\r\n])?.*+\n?")
