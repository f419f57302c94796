"""What a language's rules work on: code as single tokens, and each literal still in one piece."""

from lcsdiff.languages.layout.tokens import MARK

CODE = 0  # its text is one token
TEXT = 1  # to be cut into pieces, where CRLF is LF
QUOTED = 2  # the same, and a quote is the same with a backslash as without
EXACT = 3  # to be cut into pieces
LITERAL = 4  # a whole string, which the rules are still to look at

QUOTE = b'""'  # at each end of a string: unlike any piece of its text, such as a quote in it

Lexeme = tuple[bytes, int, int, int]  # its text, its start, its end and its kind


def mark(name: bytes, at: int) -> Lexeme:
    return MARK + name, at, at, CODE


def text_between(start: int, end: int, kind: int = TEXT) -> Lexeme:
    return b"", start, end, kind
