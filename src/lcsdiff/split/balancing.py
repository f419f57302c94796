"""Join the piece that opens a bracket with the one that closes it, however far apart they are.

Invariant: if a file's changes close all that they open, so does each of its pieces. What lies
between the two ends is within them. A bracket that is never closed was misread, and joins nothing.
Cost: one pass over the changed lines.

The shortest diff often starts in one function and ends in another:

         setup()
    +    check()           these two lines and the last two are one piece
    +}
    +function middle() {   within it
    +}
    +function last() {
    +    run()
     }
"""

import re
from collections.abc import Sequence

from lcsdiff.split.pieces import Piece
from lcsdiff.split.seams import brackets_opened

_CONDITION = re.compile(rb"(?m)^#[ ]*+if"), re.compile(rb"(?m)^#[ ]*+endif")
_RUBY_BLOCK = (
    re.compile(
        rb"(?m)^[ \t]*+(?:[\w@.]++ \W{0,2}= )?"
        rb"(?:def|class|module|if|unless|while|until|case|begin)\b"
        rb"|\bdo(?: \|[^|\n]*+\|)?\r?$"
    ),
    re.compile(rb"(?m)^[ \t]*+end\b|^[^#\n]* end\r?$"),
)
_WORDS_THAT_NEST = {
    **dict.fromkeys(b"c h cc cpp cxx hh hpp cs m mm swift".split(), _CONDITION),
    **dict.fromkeys(b"rb rake".split(), _RUBY_BLOCK),
}


def balanced(pieces: Sequence[Piece]) -> list[Piece]:
    joined: dict[Piece, Piece] = {}
    waiting: list[tuple[Piece, int]] = []  # each with how much it opens
    depth = 0
    left_at: dict[int, int] = {}  # for a depth, the place in `waiting` of the piece that left it
    for piece in pieces:
        if opened := _opened(piece.new, piece) - _opened(piece.old, piece):
            left_at[depth] = len(waiting)
            depth += opened
        waiting.append((piece, opened))
        if opened and depth in left_at:
            start = left_at[depth]
            whole = _join(waiting[start:], joined)
            waiting[start:] = [(whole, 0)]
            while left_at.popitem()[0] != depth:
                pass
    result = list(dict.fromkeys(joined.get(piece, piece) for piece in pieces))
    for piece in result:
        head = piece.within and joined.get(piece.within, piece.within)
        piece.within = None if head is piece else head
    return result


def _join(stretch: Sequence[tuple[Piece, int]], joined: dict[Piece, Piece]) -> Piece:
    ends = [piece for piece, opened in stretch if opened]
    changes = sorted(change for end in ends for change in end.changes)
    whole = Piece(ends[0].file, changes, ends[0].within)
    joined.update(dict.fromkeys(ends, whole))
    inside = {piece for piece, _ in stretch}
    for piece, opened in stretch:
        if not opened and piece.within not in inside:
            piece.within = whole
    return whole


def _opened(text: bytes, piece: Piece) -> int:
    count = sum(map(brackets_opened, text.split(b"\n")))
    if words := _WORDS_THAT_NEST.get(piece.file.path.rpartition(b".")[2]):
        count += len(words[0].findall(text)) - len(words[1].findall(text))
    return count
