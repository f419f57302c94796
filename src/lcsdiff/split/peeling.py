"""Make a piece of each import that comes or goes, as a linter refuses one that nothing uses.

The first of a run stays where it was, so that brackets and blank lines never stand empty.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby

from lcsdiff.model import Change
from lcsdiff.split.pieces import Piece, span_of


def with_imports_apart(pieces: Sequence[Piece]) -> list[Piece]:
    peeled = {piece: _peeled(piece) for piece in pieces}
    for piece, (rest, *_) in peeled.items():
        rest.within = peeled[piece.within][0] if piece.within else None
    return [each for own in peeled.values() for each in own]


def _peeled(piece: Piece) -> list[Piece]:
    if (piece.old and piece.new) or not (piece.old_imports or piece.new_imports):
        return [piece]
    imports = piece.file.imports[bool(piece.new)]
    kept: list[Change] = []
    taken: list[Change] = []
    holds_more = False
    for change in piece.changes:
        for is_import, run in groupby(_by_line(change), key=lambda line: line[0] in imports):
            lines = [line for _, line in run]
            if is_import:
                kept.append(lines[0])
                taken += lines[1:]
            else:
                kept.append(span_of(lines))
                holds_more = True
    rest = Piece(piece.file, kept)
    return [rest, *(Piece(piece.file, [line], rest if holds_more else None) for line in taken)]


def _by_line(change: Change) -> Iterator[tuple[int, Change]]:
    for index in range(change.old_start, change.old_end):
        yield index, change._replace(old_start=index, old_end=index + 1)
    for index in range(change.new_start, change.new_end):
        yield index, change._replace(new_start=index, new_end=index + 1)
