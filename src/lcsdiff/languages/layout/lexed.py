"""Read a language whose specification defines its tokens without its grammar.

That is exact where a grammar is not, as round C's macros, and takes a tenth of a parse.
Cost: one quick search of the file for its literals; the rest is only for the lines asked for.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache
from itertools import chain
from operator import itemgetter, sub
from typing import ClassVar

from lcsdiff.languages.layout.finishing import finished
from lcsdiff.languages.layout.lexemes import CODE, LITERAL, Lexeme, mark, text_between
from lcsdiff.languages.layout.reader import Reader
from lcsdiff.languages.layout.tokens import Tokens
from lcsdiff.languages.outline import Span

OPENERS, CLOSERS = (b"(", b"[", b"{"), (b")", b"]", b"}")
# A literal that nothing closes runs to the end of its line, so that no space in it is lost.
DOUBLE_QUOTED = rb'"(?:[^"\\\n]++|\\\r\n|\\[\s\S])*+"?'
SINGLE_QUOTED = DOUBLE_QUOTED.replace(b'"', b"'")
COMMENTS = rb"//.*+|/\*(?:[^*]++|\*(?!/))*+(?:\*/)?"
NAME = rb"[\w$\x80-\xff]++"
NUMBER = rb"\.?\d(?:[eEpP][-+]|[\w.])*+"
_LEXEMES_AROUND = 3
_START = itemgetter(1)


class Lexed(Reader):
    """A subclass gives the patterns, and the rules that turn lexemes into their normal form."""

    literals: ClassVar[re.Pattern[bytes]]  # a comment is one that starts with `/` or `#`
    code: ClassVar[re.Pattern[bytes]]
    nesting: ClassVar[bytes] = b""  # pairs of brackets whose other end the rules must see
    looks_around: ClassVar[bool] = True  # they look at the line before a statement, and after

    def __init__(self, data: bytes, spans: Sequence[Span]) -> None:
        super().__init__(data, spans)
        self._literals = _literals_in(self.literals, data)
        self._counted = 0, 0  # an offset, and how many brackets are open there
        self.is_between_statements = cache(self._is_between_statements)

    def read(self) -> list[Tokens]:
        code: list[Lexeme] = []
        comments: list[Span] = []
        for start, end in self.whole:
            code += self.normal(self._lexemes(start, end, comments), start)
        code = list(self._compared(code))
        tokens = finished(self.data, code, comments)
        return [tokens.within(span) for span in self.spans]

    def normal(self, lexemes: list[Lexeme], start: int) -> list[Lexeme]:
        return [each for each in map(as_text, lexemes) if each[0] != b"\n"]

    def _is_between_statements(self, line: int) -> bool:
        """Whether the line that starts there continues no literal, bracket or line."""
        place = bisect_left(self._literals, (line,))
        if place and line < self._literals[place - 1][1]:
            return False
        if self.nesting:
            at, depth = self._counted
            span = min(at, line), max(at, line)
            opened = self.masked.count(b"(", *span) - self.masked.count(b")", *span)
            self._counted = line, depth + (opened if at < line else -opened)
        text = self.masked if self.nesting else self.data
        return self._counted[1] <= 0 and not text.endswith((b"\\\n", b"\\\r\n"), 0, line)

    @cached_property
    def whole(self) -> list[Span]:
        """The spans, widened to whole statements."""
        return list(self._widened())

    @cached_property
    def masked(self) -> bytes:
        """With `#` for each byte of a literal, and with round brackets for all that nest."""
        return _masked(self.literals, self.data, self.nesting)

    def _compared(self, code: list[Lexeme]) -> Iterator[Lexeme]:
        """One changed row of a large table is not worth the cutting up of all its strings."""
        done = 0
        for start, end in self.spans:
            first = max(bisect_left(code, start, key=_START) - _LEXEMES_AROUND, done)
            done = min(bisect_left(code, end, key=_START) + _LEXEMES_AROUND, len(code))
            yield from code[first:done]

    def _widened(self) -> Iterator[Span]:
        data, low, high = self.data, 0, 0
        for start, end in self.spans:
            if self.looks_around:
                start, end = self._line_above(start), data.find(b"\n", end) + 1 or len(data)
            while start > high and not self.is_between_statements(start):
                start = self._line_above(start)
            if start > high:
                yield from [(low, high)] * (low < high)
                low = start
            high = min(max(high, end), len(data))
            while high < len(data) and not self.is_between_statements(high):
                high = data.find(b"\n", high) + 1 or len(data)
        yield low, high

    def _line_above(self, line: int) -> int:
        return self.data.rfind(b"\n", 0, max(line - 1, 0)) + 1

    def _lexemes(self, start: int, end: int, comments: list[Span]) -> list[Lexeme]:
        data, search, at = self.data, self.code.finditer, max(start, self.top)
        first, last = (bisect_left(self._literals, (edge,)) for edge in (start, end))
        found: list[Lexeme] = []
        for low, high in (*self._literals[first:last], (end, end)):
            found += [(each[0], each.start(), each.end(), CODE) for each in search(data, at, low)]
            if low < high and self.is_comment(low):
                comments.append((low, high))
            elif low < high:
                found.append((b'"', low, high, LITERAL))
                if high - low == 1 or data[high - 1] != data[low]:
                    found.append(mark(b"unclosed", high))
            at = high
        return found

    def is_comment(self, start: int) -> bool:
        return self.data[start] == ord("/")


# Both sides of a file are read again, where lines have moved.
@lru_cache(maxsize=2)
def _literals_in(pattern: re.Pattern[bytes], data: bytes) -> list[Span]:
    return list(map(re.Match.span, pattern.finditer(data)))


@lru_cache(maxsize=2)
def _masked(pattern: re.Pattern[bytes], data: bytes, nesting: bytes) -> bytes:
    rounded = data.translate(bytes.maketrans(nesting, b"()" * (len(nesting) // 2)))
    starts, ends = zip(*_literals_in(pattern, data), (len(data), len(data)), strict=True)
    code = map(rounded.__getitem__, map(slice, (0, *ends), starts))
    blots = map(b"#".__mul__, map(sub, ends, starts))
    return b"".join(chain.from_iterable(zip(code, blots, strict=True)))


def as_text(lexeme: Lexeme) -> Lexeme:
    return text_between(lexeme[1], lexeme[2]) if lexeme[3] == LITERAL else lexeme


def partners(texts: Sequence[bytes]) -> dict[int, int]:
    """For each opening bracket that is closed, in their order, where that is."""
    found, waiting = {}, []
    for place, text in enumerate(texts):
        if text in OPENERS:
            waiting.append(place)
        elif text in CLOSERS and waiting:
            found[waiting.pop()] = place
    return dict(sorted(found.items()))


def directly_in(texts: Sequence[bytes], ends: dict[int, int], opener: int) -> list[bytes]:
    """What is in those brackets, but in no others."""
    found, at = [], opener + 1
    while at < ends[opener]:
        found.append(texts[at])
        at = ends.get(at, at) + 1
    return found


def can_join(data: bytes, end: int) -> bool:
    """Whether text that ends there has no escape which the next literal's digits would lengthen."""
    return not re.search(rb"\\(?:x[0-9A-Fa-f]*+|[0-7]{1,2})\Z", data[max(end - 12, 0) : end])
