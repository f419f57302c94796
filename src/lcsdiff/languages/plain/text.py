"""Names, comments, strings and tokens, in the forms that most languages share."""

import re
import sys

from lcsdiff.languages.outline import Span

_TO_WORDS = bytes(b if b > 127 or chr(b).isalnum() or b == ord("_") else 32 for b in range(256))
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


def conditionals_in(code: bytes) -> list[bytes]:
    """The `if`, `elif`, `else` and `endif` of a preprocessor."""
    return _CONDITIONAL.findall(code) if b"#" in code else []


def literals_in(data: bytes, limit: int = sys.maxsize) -> tuple[list[Span], list[Span]]:
    """Its comments and strings that start before `limit`. A mark that nothing closes opens none."""
    comments: list[Span] = []
    strings: list[Span] = []
    at, unclosed = 0, set()
    while found := _LITERAL.search(data, at, limit):
        at, opener = found.end(), (found["long"] or b"").lstrip()
        if opener:
            closer = found["word"] or (b"*/" if opener == b"/*" else opener)
            end = -1 if closer in unclosed else _end_of(data, at, closer)
            if end < 0:
                unclosed.add(closer)
                continue
            at = end
        (comments if found["comment"] or opener == b"/*" else strings).append((found.start(), at))
    return comments, strings


def _end_of(data: bytes, start: int, closer: bytes) -> int:
    if not closer.isalpha():
        return (end := data.find(closer, start)) + len(closer) * (end >= 0)
    # Each here-document has a word of its own, so the search must be short.
    found = re.compile(rb"\n[ \t]*+%s\b" % closer).search(data, start, start + 20_000)
    return found.end() if found else -1
