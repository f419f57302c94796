"""Make a piece of each import that comes or goes, as a linter refuses one that nothing uses.

The first of a run stays where it was, so that brackets and blank lines never stand empty, unless
the run follows an unchanged import.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from lcsdiff.model import Change
from lcsdiff.split.pieces import File, Piece, span_of


class _Run(NamedTuple):
    lines: list[Change]
    is_free: bool  # they are imports, each of which can come or go by itself


def with_imports_apart(pieces: Sequence[Piece]) -> list[Piece]:
    peeled = {piece: _peeled(piece) for piece in pieces}
    for piece, (rest, *_) in peeled.items():
        rest.within = peeled[piece.within][0] if piece.within else None
    return [each for own in peeled.values() for each in own]


def _peeled(piece: Piece) -> list[Piece]:
    if not piece.old_imports and not piece.new_imports:
        return [piece]
    staying = {*piece.old_imports} & {*piece.new_imports}
    kept: list[Change] = []
    taken: list[Change] = []
    holds_more = False
    for change in piece.changes:
        head, rest = _leading_imports(piece.file, change)
        follows_import = change.old_start - 1 in piece.file.imports[0]
        for lines, is_free in _runs(piece.file, head, staying):
            stays = int(not follows_import) if is_free else len(lines)
            kept += lines[:stays]
            taken += lines[stays:]
        if rest.old_start < rest.old_end and rest.new_start < rest.new_end:
            kept.append(rest)  # it may rewrite the brackets that an import would stand in
            continue
        for lines, is_free in _runs(piece.file, rest, staying):
            kept.append(lines[0] if is_free else span_of(lines))
            taken += lines[1:] if is_free else []
            holds_more = holds_more or not is_free
    first = Piece(piece.file, kept or [taken.pop(0)])
    return [first, *(Piece(piece.file, [line], first if holds_more else None) for line in taken)]


def _leading_imports(file: File, change: Change) -> tuple[Change, Change]:
    """That start of the change, and its rest."""
    old, new = (
        next((n for n in range(start, end) if not file.imports_alone(side, n)), end)
        for side, (start, end) in enumerate((change[:2], change[2:]))
    )
    return change._replace(old_end=old, new_end=new), change._replace(old_start=old, new_start=new)


def _runs(file: File, change: Change, staying: set[bytes]) -> Iterator[_Run]:
    old_start, old_end, new_start, new_end = change
    olds = {n: Change(n, n + 1, new_start, new_start) for n in range(old_start, old_end)}
    news = {n: Change(old_end, old_end, n, n + 1) for n in range(new_start, new_end)}
    for side, lines in enumerate((olds, news)):
        free = {
            n
            for n in lines
            if file.imports_alone(side, n) and staying.isdisjoint(file.imports[side][n])
        }
        for is_free, run in groupby(lines, free.__contains__):
            yield _Run([lines[n] for n in run], is_free)
