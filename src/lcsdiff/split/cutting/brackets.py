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

from lcsdiff.split.cutting.cut_points import brackets_opened
from lcsdiff.split.pieces import Piece

_CONDITION = re.compile(rb"(?m)^#[ ]*+if"), re.compile(rb"(?m)^#[ ]*+endif")
_BRANCH = re.compile(rb"(?m)^#[ ]*+(?:(if)|el(?:se|if))")
_COMMENT = re.compile(rb"(?m)^[ \t]*+/\*(?!.*\*/)"), re.compile(rb"(?m)^(?!.*/\*).*\*/\r?$")
_COMMENT_WEIGHT = 1000  # so that no bracket closes one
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

    def final(piece: Piece) -> Piece:
        while piece in joined:
            piece = joined[piece]
        return piece

    result = list(dict.fromkeys(map(final, pieces)))
    for piece in result:
        head = piece.within and final(piece.within)
        piece.within = None if head is piece else head
    return result


def _join(stretch: Sequence[tuple[Piece, int]], joined: dict[Piece, Piece]) -> Piece:
    ends = [piece for piece, opened in stretch if opened or _starts_a_branch(piece)]
    changes = sorted(change for end in ends for change in end.changes)
    whole = Piece(ends[0].file, changes, ends[0].within)
    joined.update(dict.fromkeys(ends, whole))
    inside = {piece for piece, _ in stretch}
    for piece, _ in stretch:
        if piece not in joined and piece.within not in inside:
            piece.within = whole
    return whole


def _starts_a_branch(piece: Piece) -> bool:
    """Whether it has an `#else` whose `#if` is in another piece."""
    return any((found := _BRANCH.search(text)) and not found[1] for text in (piece.old, piece.new))


def _opened(text: bytes, piece: Piece) -> int:
    words = _WORDS_THAT_NEST.get(piece.file.path.rpartition(b".")[2])
    count = sum(map(brackets_opened, text.split(b"\n"))) + (_surplus(text, *words) if words else 0)
    return count + _COMMENT_WEIGHT * _surplus(text, *_COMMENT)


def _surplus(text: bytes, opener: re.Pattern[bytes], closer: re.Pattern[bytes]) -> int:
    return len(opener.findall(text)) - len(closer.findall(text))
