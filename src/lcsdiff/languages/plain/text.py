"""Names, comments, strings and tokens, in the forms that most languages share."""

import re
from collections.abc import Iterator

from lcsdiff.languages.outline import Span, Token

_TO_WORDS = bytes(b if b > 127 or chr(b).isalnum() or b == ord("_") else 32 for b in range(256))
_CODE = re.compile(rb"[\w\x80-\xff]++|\S")
_LITERAL = re.compile(
    rb"""(?mx)
    (?P<comment> (?<![:\\])//.*+ | (?<!\S)\#++(?!\S).*+ | ^[ \t]*+--[ -].*+ | /\*.{0,300}?\*/ )
    | (?P<long> ^[ \t]*+/\* | \"\"\" | ''' | ``` | ` | <<<?[-~]?['"]?(?P<word>[A-Z]{2,}+)\b )
    | "(?:\\.|[^"\\\n]){0,1000}+" | (?<![\w<&])'(?:\\.|[^'\\\n]){0,200}+'
    """
)
_CONDITIONAL = re.compile(rb"(?m)^[ \t]*+#[ \t]*+(if|el(?:se|if)|endif)")


def names_in(text: bytes) -> list[bytes]:
    return text.translate(_TO_WORDS).split()


def code_tokens(data: bytes, start: int, end: int) -> list[Token]:
    return [Token(*found.span(), "code") for found in _CODE.finditer(data, start, end)]


def conditionals_in(code: bytes) -> list[bytes]:
    """The `if`, `elif`, `else` and `endif` of a preprocessor."""
    return _CONDITIONAL.findall(code) if b"#" in code else []


def literals_in(data: bytes) -> tuple[list[Span], list[Span]]:
    """Its comments and its strings. A mark that nothing closes opens nothing."""
    comments: list[Span] = []
    strings: list[Span] = []
    for token in _literals(data):
        (comments if token.kind == "comment" else strings).append(token[:2])
    return comments, strings


def tokens_in(data: bytes) -> list[Token]:
    found: list[Token] = []
    for literal in _literals(data):
        found += *code_tokens(data, found[-1].end if found else 0, literal.start), literal
    return found + code_tokens(data, found[-1].end if found else 0, len(data))


def _literals(data: bytes) -> Iterator[Token]:
    at, unclosed = 0, set()
    while found := _LITERAL.search(data, at):
        at, opener = found.end(), (found["long"] or b"").lstrip()
        if opener:
            closer = found["word"] or (b"*/" if opener == b"/*" else opener)
            end = -1 if closer in unclosed else _end_of(data, at, closer)
            if end < 0:
                unclosed.add(closer)
                continue
            at = end
        yield Token(
            found.start(), at, "comment" if found["comment"] or opener == b"/*" else "string"
        )


def _end_of(data: bytes, start: int, closer: bytes) -> int:
    if not closer.isalpha():
        return (end := data.find(closer, start)) + len(closer) * (end >= 0)
    # Each here-document has a word of its own, so the search must be short.
    found = re.compile(rb"\n[ \t]*+%s\b" % closer).search(data, start, start + 20_000)
    return found.end() if found else -1
