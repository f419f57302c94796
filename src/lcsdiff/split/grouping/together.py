"""Which pieces are known to belong together, and not just likely to."""

import posixpath
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from lcsdiff.split.cutting.into_pieces import blocks_of
from lcsdiff.split.file_roles import folders_above, is_fixture, is_lock_file, manifest_stem, stem_of
from lcsdiff.split.pieces import NEW, OLD, Move, Piece, by_file, range_of

_LINES_THAT_PROVE_A_MOVE = 3

Pair = tuple[Piece, Piece]
Index = Mapping[bytes, Sequence[Piece]]


def locks(pieces: Sequence[Piece]) -> Iterator[Pair]:
    """Each manifest, with the nearest lock file of its kind at or above it."""
    lock_files = {
        (posixpath.dirname(file.path), manifest_stem(file.path)): own
        for file, own in by_file(pieces).items()
        if is_lock_file(file.path)
    }
    for piece in pieces if lock_files else ():
        path = piece.file.path
        keys = ((folder, stem_of(path)) for folder in (*folders_above(path), b""))
        if piece.file.role == "settings" and (key := next(filter(lock_files.get, keys), None)):
            yield piece, lock_files[key][0]


def index_of(entries: Iterable[tuple[Piece, Iterable[bytes]]]) -> dict[bytes, list[Piece]]:
    found: dict[bytes, list[Piece]] = {}
    for piece, names in entries:
        for name in names:
            if name not in found:
                found[name] = [piece]
            elif found[name][-1] is not piece:
                found[name].append(piece)
    return found


def moves(pieces: Sequence[Piece], lines: Sequence[Move]) -> Iterator[Pair]:
    """Where lines went from and to, the largest move first."""
    owners = [
        {
            (p.file, n): p
            for p in (pieces if lines else ())
            for c in p.changes
            for n in range(*range_of(c, side))
        }
        for side in (OLD, NEW)
    ]
    shared = Counter((owners[OLD].get(source), owners[NEW].get(target)) for source, target in lines)
    for (source, target), count in shared.most_common():
        if (
            source
            and target
            and source is not target
            and count
            >= min(
                _LINES_THAT_PROVE_A_MOVE,
                max(source.old.strip().count(b"\n"), target.new.strip().count(b"\n")) + 1,
            )
        ):
            yield source, target


def in_one_block(pieces: Sequence[Piece]) -> Iterator[list[Piece]]:
    """Those of lines that are rewritten together, or of a file that comes or goes.

    Two pieces of work often add at the same place. They seldom rewrite the same lines.
    """
    for file, own in by_file(pieces).items():
        blocks = blocks_of(file) if len(own) > 1 else []
        starts = [block[0].old_start + block[0].new_start for block in blocks]
        found: list[list[Piece]] = [[] for _ in blocks]
        for piece in own if blocks else ():
            first = piece.changes[0]
            found[bisect_right(starts, first.old_start + first.new_start) - 1].append(piece)
        for block, members in zip(blocks, found, strict=True):
            is_two_sided = len(block) > 1 or all(
                len({*range_of(block[0], s)}) > 1 for s in (OLD, NEW)
            )
            if members and (is_two_sided or file.pair.status in ("added", "deleted")):
                yield members


def in_one_function(pieces: Sequence[Piece]) -> Iterator[Pair]:
    """Each edit of a function, with the one before it: half of them would seldom run."""
    last: dict[object, Piece] = {}
    for piece in pieces:
        for function in piece.functions:
            if (before := last.get((piece.file, function), piece)) is not piece:
                yield before, piece
            last[piece.file, function] = piece


def in_one_fixture(pieces: Sequence[Piece]) -> Iterator[Pair]:
    """A test's data that comes or goes: we cannot tell where one case ends."""
    for file, own in by_file(pieces).items():
        if is_fixture(file.path) and file.pair.status in ("added", "deleted"):
            yield from ((own[0], piece) for piece in own[1:])
