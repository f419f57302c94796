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

from collections.abc import Sequence

from lcsdiff.split.pieces import NEW, OLD, Piece, opened_by


def balanced(pieces: Sequence[Piece]) -> list[Piece]:
    joined: dict[Piece, Piece] = {}
    waiting: list[tuple[Piece, int]] = []  # each with how much it opens
    depth = 0
    left_at: dict[int, int] = {}  # for a depth, the place in `waiting` of the piece that left it
    for piece in pieces:
        if opened := sum(opened_by(piece.file, change) for change in piece.changes):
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
    ranges = (each for side in (OLD, NEW) for each in piece.ranges(side))
    return any(source.has_else_of_another(start, end) for source, start, end in ranges)
