"""Take git's colours off a patch's lines, and leave the escapes that are a file's own."""

import re

from lcsdiff.regexes import compiled_later
from lcsdiff.text import shown

_SET, _RESET = rb"\x1b\[[\d;]*+m", rb"\x1b\[0?m"
COLOR = re.compile(_SET)
_AT_COLORS = compiled_later(b"(%s)" % _SET)

# Git colours a line in one run, or else its sign, its indentation, its text and its trailing space.
_LEAD = rb"(?:%s)?([-+ \\])(?:%s((?:[ \t]|%s[ \t\r]++%s)*+)(?:%s)?)?" % (
    (_SET, _RESET, _SET, _RESET, _SET)
)
_TAIL = rb"(?:%s)?(?:%s([ \t\r]++)%s)?(\r?)" % (_RESET, _SET, _RESET)
_USUAL = rb"(?: |\x1b\[31m-|\x1b\[32m\+\x1b\[m\t*+\x1b\[32m)[^\x1b\n]*+\x1b\[m"  # for speed alone
_ONLY_GITS = compiled_later(rb"(?:%s\n|(?:%s[^\x1b\n]*+%s)?\n)*+" % (_USUAL, _LEAD, _TAIL))
_LINE = compiled_later(rb"%s(.*?)%s" % (_LEAD, _TAIL))
# A colour and then reverse or faint, as our views have; or the end of diff-highlight's reverse.
_MARKS = compiled_later(rb"%s%s\x1b\[[27]m|\x1b\[27m" % (_RESET, _SET))


def uncolored(lines: list[bytes], stripped: list[bytes]) -> list[bytes]:
    """`stripped` has lost every colour, which is right unless some were the file's."""
    if _ONLY_GITS.fullmatch(b"\n".join([*lines, b""])):
        return stripped
    return [_uncolored(line) for line in lines]


def shown_in_color(text: bytes) -> str:
    """With all but its colours spelled out."""
    pieces = _AT_COLORS.split(text)
    return "".join([piece.decode() if n % 2 else shown(piece) for n, piece in enumerate(pieces)])


def has_marks(lines: list[bytes]) -> bool:
    return any(map(_MARKS.search, lines))


def _uncolored(line: bytes) -> bytes:
    if not (match := _LINE.fullmatch(line)):
        return line
    sign, indent, text, space, cr = match.groups(b"")
    return sign + COLOR.sub(b"", indent) + text + space + cr
