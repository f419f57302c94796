"""Python: logical lines, each with its depth; and one form for each string and number."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, lru_cache

from lcsdiff.languages.layout import lexed
from lcsdiff.languages.layout.lexemes import (
    CODE,
    LITERAL,
    QUOTE,
    QUOTED,
    TEXT,
    Lexeme,
    text_between,
)
from lcsdiff.languages.layout.python_brackets import MAY_BE_NEEDLESS, needless
from lcsdiff.languages.layout.tokens import INDENT, Tokens

_COMPOUND = frozenset(b"async class def elif else except finally for if try while with".split())
_NOT_SIMPLE = _COMPOUND | {b"@"}
_PREFIX = re.compile(rb"(?i)[ubft]|r[bft]?|[bftu]r")
_INLINE = b"\0"  # in place of the indentation of a block that is on its header's line
# Since Python 3.12, a field may hold the quotes of its own string.
_FIELD = rb"""\{\{|\{(?:[^{}'"\n]|"[^"\n]{0,200}+"|'[^'\n]{0,200}+'|\{[^{}\n]{0,99}+\}){1,300}+\}"""
_STRINGS = rb"""
    |\"\"\"(?:[^"\\]++|\\[\s\S]|"(?!""))*+(?:\"\"\")?
    |"(?:(?<=[fFtT]")|(?<=[fFtT][rR]"))(?:[^"\\\n{]++|\\\r\n|\\(?!\{)[\s\S]|FIELD|[{\\])*+"?
    |"(?:[^"\\\n]++|\\\r\n|\\[\s\S])*+"?"""


class Layout(lexed.Lexed):
    literals = re.compile(
        (rb"\#.*+" + _STRINGS + _STRINGS.replace(b'"', b"'")).replace(b"FIELD", _FIELD), re.VERBOSE
    )
    code = re.compile(
        rb"0[xX]\w*+|(?:\d[\d_]*+\.?|\.\d)[\d_]*+(?:[eE][-+]?\d)?\w*+|[\w\x80-\xff]++|\\?\r?\n"
        rb"|\.\.\.|->|<>|(?:\*\*|//|<<|>>|[-+*/%&|^@!=<>:])=?|[^ \t\f]"
    )
    nesting = b"()[]{}"
    looks_around = False
    _known: tuple[int, Sequence[bytes]] = 0, [b""]  # the levels at the offset last asked about

    def read(self) -> list[Tokens]:
        both = zip(super().read(), self.spans, strict=True)
        return [tokens.with_state(self._levels_that_go_on(end)) for tokens, (_, end) in both]

    def is_comment(self, start: int) -> bool:
        return self.data[start] == ord("#")

    def normal(self, lexemes: list[Lexeme], start: int) -> list[Lexeme]:
        found: list[Lexeme] = []
        levels = self._levels_at(start)
        for indent, line in self._logical_lines(lexemes, start):
            if not indent.startswith(levels[-1]):  # it must come back to a level that is open
                while not indent.startswith(levels[-1]):
                    levels.pop()
                indent += b"?" * (indent != levels[-1])
            if indent != levels[-1]:
                levels.append(indent)
            for statement, opens_block in _statements(line):
                at, flaw = statement[0][1], b"?" * indent.count(b"?")
                found.append((INDENT + b"\t" * (len(levels) - 1) + flaw, at, at, CODE))
                found += self._statement(statement)
                levels += [_INLINE] * opens_block
        return found

    def _logical_lines(
        self, lexemes: list[Lexeme], at: int
    ) -> Iterator[tuple[bytes, list[Lexeme]]]:
        line: list[Lexeme] = []
        depth, at = 0, max(at, self.top)
        for each in (*lexemes, (b"\n", 0, 0, CODE)):
            text = each[0]
            if text[-1] != _NEWLINE or (
                text[0] == _BACKSLASH and (not line or each[2] == len(self.data))
            ):
                line.append(each)
                depth += _DEPTHS.get(text, 0)
            elif text[0] != _BACKSLASH and (depth <= 0 or not each[2]):
                if line:
                    yield self.data[at : line[0][1]].rpartition(b"\f")[2], line
                line, depth, at = [], 0, each[2]

    def _levels_at(self, offset: int) -> list[bytes]:
        """The indentation of each block that is open there, outermost first."""
        floor, outer = self._known if self._known[0] <= offset else (0, [b""])
        levels, deepest, end = [], 200, offset
        while deepest and (found := _last_within(deepest - 1).match(self.masked, floor, end)):
            end = found.start(1)
            if self._is_statement(end, found.end(1)):
                levels.append(found[1])
                deepest = len(found[1])
        levels += (level for level in reversed(outer) if len(level) < deepest)
        self._known = offset, levels[::-1]
        return levels[::-1]

    def _levels_that_go_on(self, offset: int) -> bytes:
        if offset < len(self.data) and not self.is_between_statements(offset):
            offset = self.whole[bisect_right(self.whole, (offset, len(self.data))) - 1][1]
        for found in _CODE_LINE.finditer(self.masked, offset):
            if self._is_statement(*found.span(1)):
                return b",".join(self._levels_at(offset)) * bool(found[1])
        return b""

    def _is_statement(self, line: int, text: int) -> bool:
        return not self.is_comment(text) and self.is_between_statements(line)

    def _statement(self, lexemes: list[Lexeme]) -> list[Lexeme]:
        texts = b" ".join([each[0] for each in lexemes])
        dropped = needless(lexemes, self.is_compared) if MAY_BE_NEEDLESS.search(texts) else ()
        if not dropped and not _STRING_OR_FRACTION.search(texts):
            return lexemes
        found: list[Lexeme] = []
        joinable = None  # the prefix of the string just before
        for place, each in enumerate(lexemes):
            text, start, end, kind = each
            if kind == LITERAL:
                has_prefix = found and found[-1][2] == start and _PREFIX.fullmatch(found[-1][0])
                prefix, first = found.pop()[:2] if has_prefix else (b"", start)
                prefix = prefix if prefix == b"U" else prefix.lower()
                opener, *rest = self._string(prefix, first, start, end, len(lexemes) - bool(prefix))
                if joinable == prefix and rest and lexed.can_join(self.data, found[-1][1]):
                    found[-1:] = rest
                else:
                    found += opener, *rest
                joinable = prefix if rest and b"r" not in prefix else None
            elif place not in dropped:
                found.append((_number(text), start, end, CODE) if text[0] in _DIGITS else each)
                joinable = (
                    joinable
                    if self.data[end : end + 1] in (b'"', b"'") and _PREFIX.fullmatch(text)
                    else None
                )
            else:
                joinable = None
        return found

    def _string(self, prefix: bytes, first: int, start: int, end: int, others: int) -> list[Lexeme]:
        data = self.data
        quote = (
            data[start : start + 3]
            if data[start : start + 3] in (b'"""', b"'''")
            else data[start : start + 1]
        )
        low, high = start + len(quote), end - len(quote)
        if high < low or not data.endswith(quote, 0, end):
            return [text_between(first, end)]
        # Within a field, a quote with a backslash is not one without.
        is_plain = not prefix.strip(b"ub") or (
            prefix == b"f" and not _ESCAPE_IN_FIELD.search(data, low, high)
        )
        kind = QUOTED if is_plain else TEXT
        is_docstring = others == 1 and prefix in (b"", b"r", b"u") and b"\\\n" not in data[low:high]
        body = (
            _docstring(data, low, high, kind) if is_docstring else [text_between(low, high, kind)]
        )
        return [(prefix + QUOTE, first, low, CODE), *body, (QUOTE, high, end, CODE)]


_DEPTHS = dict.fromkeys(lexed.OPENERS, 1) | dict.fromkeys(lexed.CLOSERS, -1)
_NEWLINE, _BACKSLASH = b"\n\\"
_DIGITS = b"0123456789."
_STRING_OR_FRACTION = re.compile(rb'"|\d[.a-zA-Z]|\.\d')
_CODE_LINE = re.compile(rb"(?m)^([ \t]*+)\S")
_ESCAPE_IN_FIELD = re.compile(rb"\{[^{}\\]*+\\")


@cache
def _last_within(width: int) -> re.Pattern[bytes]:
    return re.compile(rb"(?s:.*\n)?([ \t]{0,%d}+)\S" % width)


def _statements(line: list[Lexeme]) -> Iterator[tuple[list[Lexeme], bool]]:
    """Those of one logical line, each with whether the next is in its block."""
    texts = [each[0] for each in line]
    has_header = texts[0] in _COMPOUND and texts[-1] != b":" and b"lambda" not in texts
    start = depth = 0
    for place, text in enumerate(texts if has_header or b";" in texts else ()):
        depth += _DEPTHS.get(text, 0)
        if depth or not _NOT_SIMPLE.isdisjoint(texts[place + 1 : place + 2]) or texts[-1] == b":":
            continue
        if has_header and text == b":":
            yield line[: place + 1], True
            start, has_header = place + 1, False
        elif text == b";" and start < place and texts[start] not in _NOT_SIMPLE:
            yield line[start:place], False
            start = place + 1
    if start < len(line):
        yield line[start:], False


@lru_cache(maxsize=4096)
def _number(text: bytes) -> bytes:
    if text[:2].lower() != b"0x" and not text.replace(b"_", b"").isdigit():
        with suppress(ValueError):
            return repr(float(text)).encode()
    return text.lower()


def _docstring(data: bytes, start: int, end: int, kind: int) -> Iterator[Lexeme]:
    """As the tools that show it read it: without its margin, or the space round it."""
    lines = list(re.finditer(rb"(?m)^([ \t]*+)(.*\S)?.*+\n?", data[start:end]))
    widths = [len(line[1].expandtabs()) for line in lines]
    full = [place for place, line in enumerate(lines) if line[2]]
    margin = min((widths[place] for place in full if place), default=0)
    for place in range(full[0], full[-1] + 1) if full else ():
        line = lines[place]
        if line[2]:
            at = start + line.start(2)
            if place and widths[place] > margin:
                yield b" " * (widths[place] - margin), at, at, CODE
            yield text_between(at, start + line.end(2), kind)
        if place < full[-1]:
            yield b"\n", start + line.end() - 1, start + line.end(), CODE
