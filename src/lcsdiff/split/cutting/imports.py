"""Make a piece of each import that comes or goes, as a linter refuses one that nothing uses.

The first of a run stays where it was, so that brackets and blank lines never stand empty, unless
the run follows an unchanged import.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from lcsdiff.languages.source import Source
from lcsdiff.model import Change
from lcsdiff.split.pieces import NEW, OLD, File, Piece, span_of

_MOST_IMPORTS = 500  # more are a table, and a piece for each would be slow


class _Run(NamedTuple):
    lines: list[Change]
    is_free: bool  # they are imports, each of which can come or go by itself


def with_imports_apart(pieces: Sequence[Piece]) -> list[Piece]:
    if sum(len(names) for piece in pieces for names in piece.imports) > _MOST_IMPORTS:
        return list(pieces)
    peeled = {piece: _peeled(piece) for piece in pieces}
    for piece, (rest, *_) in peeled.items():
        rest.within = peeled[piece.within][0] if piece.within else None
    return [each for own in peeled.values() for each in own]


def _peeled(piece: Piece) -> list[Piece]:
    if not piece.imports[OLD] and not piece.imports[NEW]:
        return [piece]
    staying = {*piece.imports[OLD]} & {*piece.imports[NEW]}
    kept: list[Change] = []
    taken: list[Change] = []
    holds_more = False
    for change in piece.changes:
        head, rest = _leading_imports(piece.file, change)
        follows_import = bool(
            piece.file.sources[OLD].imported(change.old_start - 1, change.old_start)
        )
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
        next((n for n in range(start, end) if not _imports_alone(source, n)), end)
        for source, (start, end) in zip(file.sources, (change[:2], change[2:]), strict=True)
    )
    return change._replace(old_end=old, new_end=new), change._replace(old_start=old, new_start=new)


def _runs(file: File, change: Change, staying: set[bytes]) -> Iterator[_Run]:
    old_start, old_end, new_start, new_end = change
    olds = {n: Change(n, n + 1, new_start, new_start) for n in range(old_start, old_end)}
    news = {n: Change(old_end, old_end, n, n + 1) for n in range(new_start, new_end)}
    for source, lines in zip(file.sources, (olds, news), strict=True):
        free = {
            n
            for n in lines
            if _imports_alone(source, n) and staying.isdisjoint(source.imported(n, n + 1))
        }
        for is_free, run in groupby(lines, free.__contains__):
            yield _Run([lines[n] for n in run], is_free)


def _imports_alone(source: Source, line: int) -> bool:
    """Whether it imports a name, and the other imports read the same without it."""
    if not source.imported(line, line + 1) or not (around := source.around(line)):
        return False
    start, end = around[-1].start, around[-1].end
    if end - start == 1:
        return True
    is_inside = start < line < end - 1 and not source.opened(line, line + 1)
    return is_inside and source.code(line, line + 1).rstrip().endswith((b",", b"\0"))
