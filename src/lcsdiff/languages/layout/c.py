"""C and C++: tokens as the preprocessor sees them. Only a directive minds where its line ends."""

import re
from collections.abc import Iterable, Iterator

from lcsdiff.languages.layout import lexed
from lcsdiff.languages.layout.lexemes import CODE, LITERAL, QUOTE, Lexeme, mark, text_between

OPERATORS = rb"<=>|->\*?|\.\.\.|\.\*|::|\+\+|--|&&|\|\||\#\#|(?:<<|>>>?|[-+*/%&|^!=<>])=?|\S"
_PREFIXES = re.compile(rb"(?:u8|[uUL])?R?")
_SUFFIXES = re.compile(rb"_\w*+|sv?")
_FREE_TEXT = b"include", b"include_next", b"import", b"error", b"warning"


class Layout(lexed.Lexed):
    literals = re.compile(
        rb"//(?:[^\\\n]++|\\\r?\n?)*+|" + lexed.COMMENTS + rb"|'(?<=\d')(?=\w)"
        rb'|"(?<=R")([^\s()\\"]{0,16}+)\([\s\S]*?(?:\)\1"|\Z)'
        rb"|%s|%s" % (lexed.DOUBLE_QUOTED, lexed.SINGLE_QUOTED)
    )
    code = re.compile(rb"%s|%s|\\?\r?\n|%s" % (lexed.NUMBER, lexed.NAME, OPERATORS))
    # A digraph, a splice with space after it, and quotes that would be taken for others.
    refused = rb"%:[a-z]|\\[ \t]++\r?\n|'(?<=u8')|0[xX][0-9a-fA-F]++'"

    def normal(self, lexemes: list[Lexeme], start: int) -> list[Lexeme]:
        return list(self._with_literals_joined(with_angles_apart(self._in_lines(lexemes))))

    def _in_lines(self, lexemes: list[Lexeme]) -> Iterator[Lexeme]:
        line: list[Lexeme] = []
        for each in (*lexemes, (b"\n", 0, 0, CODE)):
            text, start, end, _ = each
            if text in (b"\n", b"\r\n"):
                yield from _directive(line) if line and line[0][0] == b"#" else line
                line = []
            elif text[-1:] != b"\n":
                line.append(each)
            elif re.fullmatch(
                rb"\w[\w(]|[-+&|<>=/*]{2}", self.data[start - 1 : start] + self.data[end : end + 1]
            ):
                line.append(mark(b"splice", start))

    def _with_literals_joined(self, lexemes: Iterable[Lexeme]) -> list[Lexeme]:
        data, found = self.data, []
        before: Lexeme = b"", 0, -1, CODE
        for each in lexemes:
            text, start, end, kind = each
            is_glued = before[2] == start and (
                _PREFIXES.fullmatch(before[0])
                if kind == LITERAL
                else before[3] == LITERAL and _SUFFIXES.fullmatch(text)
            )
            found += [mark(b"glued", start)] * bool(is_glued)
            if kind != LITERAL:
                found.append(each)
            elif is_glued or end - start < 2 or not data[start] == data[end - 1] == ord('"'):
                found.append(text_between(start, end))
            else:
                if found and found[-1][::3] == (QUOTE, CODE) and lexed.can_join(data, found[-1][1]):
                    found.pop()
                else:
                    found.append((QUOTE, start, start + 1, CODE))
                found += text_between(start + 1, end - 1), (QUOTE, end - 1, end, CODE)
            before = each
        return found


def _directive(line: list[Lexeme]) -> Iterator[Lexeme]:
    yield mark(b"directive", line[0][1])
    word = line[1][0] if len(line) > 2 else b""
    if word in _FREE_TEXT:
        yield from (*line[:2], text_between(line[2][1], line[-1][2]))
    elif word == b"define" and len(line) > 3 and line[3][:2] == (b"(", line[2][2]):
        yield from (*line[:3], mark(b"parameters", line[3][1]), *line[3:])
    else:
        yield from line
    yield mark(b";", line[-1][2])


def with_angles_apart(lexemes: Iterable[Lexeme]) -> Iterator[Lexeme]:
    """`>>` is `> >` where it can close two lists of types."""
    opened = 0
    for each in lexemes:
        text, start, _, kind = each
        if text in (b">>", b">>>") and opened >= len(text):
            yield from ((b">", start + n, start + n + 1, kind) for n in range(len(text)))
            opened -= len(text)
            continue
        if text in (b";", b"{", b"}"):
            opened = 0
        opened = max(opened + (text == b"<") - (text == b">"), 0)
        yield each
