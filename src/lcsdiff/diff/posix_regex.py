"""Turn the POSIX regular expressions of git's config into Python's."""

import re
from functools import cache

from lcsdiff.text import to_os

_CLASSES = {
    b"alnum": rb"A-Za-z0-9\x80-\xff",
    b"alpha": rb"A-Za-z\x80-\xff",
    b"blank": rb" \t",
    b"cntrl": rb"\x00-\x1f\x7f",
    b"digit": rb"0-9",
    b"graph": rb"!-~\x80-\xff",
    b"lower": rb"a-z",
    b"print": rb" -~\x80-\xff",
    b"punct": rb"!-/:-@\[-`{-~",
    b"space": rb"\s",
    b"upper": rb"A-Z",
    b"xdigit": rb"0-9A-Fa-f",
}
_BEYOND_ASCII = rb"\xc0-\u1fff\u3040-\U0010ffff"  # roughly, the letters
_GNU_ESCAPES = {b"<": rb"\b(?=\w)", b">": rb"\b(?<=\w)", b"`": rb"\A", b"'": rb"\Z"}
_SHARED_ESCAPES = b"wWsSbB123456789"
_ESCAPED_IN_BASIC = b"(){}|+?"
_PIECE = re.compile(rb"\[(\^?)(\]?(?:\[:\w+:\]|[^\]])*)\]|\\(.)|.", re.DOTALL)


def translate(pattern: bytes, *, basic: bool) -> bytes:
    def piece(match: re.Match[bytes]) -> bytes:
        negated, members, escaped = match.groups()
        if members is not None:
            return b"[%s%s]" % (negated, re.sub(rb"\[:(\w+):\]|[^-]", _member, members))
        if escaped is None:
            return re.escape(match[0]) if basic and match[0] in _ESCAPED_IN_BASIC else match[0]
        if basic and escaped in _ESCAPED_IN_BASIC:
            return bytes(escaped)
        if escaped in _SHARED_ESCAPES:
            return match[0]
        return _GNU_ESCAPES.get(escaped) or re.escape(bytes(escaped))

    return _PIECE.sub(piece, pattern)


@cache
def alternatives(pattern: str) -> list[re.Pattern[str]]:
    """An extended pattern, for text, cut at its outermost bars: POSIX takes the alternative that
    matches most, where Python takes the first that matches. Raises re.error."""
    parts, depth = [b""], 0
    for piece in (match[0] for match in _PIECE.finditer(to_os(pattern))):
        depth += (piece == b"(") - (piece == b")")
        if piece == b"|" and not depth:
            parts.append(b"")
        else:
            parts[-1] += piece
    wide = (translate(part, basic=False).replace(rb"\x80-\xff", _BEYOND_ASCII) for part in parts)
    return [re.compile(part.decode(errors="surrogateescape")) for part in wide]


def _member(match: re.Match[bytes]) -> bytes:
    """Between brackets, POSIX takes every character as itself, even a backslash."""
    if match[1] and match[1] not in _CLASSES:
        raise re.error(f"unknown class {match[0].decode()}")
    return _CLASSES[match[1]] if match[1] else re.escape(match[0])
