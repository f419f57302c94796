"""Cut a file's diff into pieces.

Invariant: a file's pieces cover ranges that do not overlap, and all of them turn old into new.
Cost: a pass over the changed lines for each level of classes.

Changes with nothing of substance between them, or of which one opens a bracket and the next
closes it, are one block. A block is then cut between its statements:

    +def total():          one piece
    +    return sum(items)
    +
    +def log(text):        and another, which may be other work
    +    print(text)
"""

from collections import Counter
from itertools import pairwise

from lcsdiff.languages.plain.text import names_in
from lcsdiff.model import Change
from lcsdiff.split.cutting.blocks import Fits, cut_block
from lcsdiff.split.cutting.brackets import balanced
from lcsdiff.split.cutting.imports import with_imports_apart
from lcsdiff.split.pieces import File, Piece, opened_by

_LINES_TO_CLOSE_A_BRACKET = 60
_NAMES_BETWEEN_BLOCKS = 1  # as `end` or `else`: with no more than that between, they are one


def pieces_of(file: File, fits: Fits, *, finely: bool = True) -> list[Piece]:
    """Unless `finely`, a block that fits is not cut."""
    if not (diff := file.diff) or not diff.changes:
        return [Piece(file, [])]
    if file.is_skimmed:
        return [Piece(file, diff.changes)]
    pieces, is_prose = [], file.role == "prose"
    is_all = not diff.old.count or not diff.new.count

    def is_small(piece: Piece) -> bool:
        return fits(piece) and (not finely or _is_one_definition(piece))

    for changes in blocks_of(file):
        whole = Piece(file, changes)
        if not fits(whole):
            pieces += (cut := cut_block(whole, fits if is_prose else is_small))
            # Text is read from the top, so it is to arrive in that order.
            for before, piece in pairwise(cut if is_prose else ()):
                piece.within = before
        elif is_prose or not finely:
            pieces.append(whole)
        else:
            pieces += (each for c in changes for each in cut_block(Piece(file, [c]), is_small))
    for piece in pieces[1:] if is_all else ():
        piece.within = piece.within or pieces[0]
    if len(pieces) == 1 or is_prose:
        return pieces
    return with_imports_apart(balanced(pieces))


def _is_one_definition(piece: Piece) -> bool:
    sides = Counter(side for side, _ in dict.fromkeys(piece.functions))
    return max(sides.values(), default=0) < 2


def blocks_of(file: File) -> list[list[Change]]:
    assert file.diff
    blocks: list[list[Change]] = []
    end = unclosed = 0
    for change in file.diff.changes:
        is_near = bool(blocks) and change.old_start - end <= _LINES_TO_CLOSE_A_BRACKET
        between = names_in(file.diff.old.block(end, change.old_start)) if is_near else []
        if is_near and (unclosed or len(between) <= _NAMES_BETWEEN_BLOCKS):
            blocks[-1].append(change)
        else:
            blocks.append([change])
            unclosed = 0
        unclosed += opened_by(file, change) if file.role != "prose" else 0
        end = change.old_end
    return blocks
