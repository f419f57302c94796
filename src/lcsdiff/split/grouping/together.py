"""Which pieces are known to belong together, and not just likely to."""

import posixpath
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from lcsdiff.split.file_roles import folders_above, is_lock_file, manifest_stem, stem_of
from lcsdiff.split.pieces import Piece, by_file

_SHORTEST_TELLING_LINE = 12
_LINES_THAT_PROVE_A_MOVE = 3

Pair = tuple[Piece, Piece]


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


def moves(pieces: Sequence[Piece]) -> Iterator[Pair]:
    """Where lines went from and to, the largest move first. A repeated line says nothing."""
    sides = {piece: (telling_lines(piece.old), telling_lines(piece.new)) for piece in pieces}
    sources: dict[bytes, list[Piece]] = defaultdict(list)
    targets: dict[bytes, list[Piece]] = defaultdict(list)
    for piece, (old, new) in sides.items():
        for holders, own, other in (sources, old, new), (targets, new, old):
            for line in own:
                if line not in other:
                    holders[line].append(piece)
    shared = Counter(
        (found[0], targets[line][0])
        for line, found in sources.items()
        if len(found) == 1 == len(targets.get(line, ()))
    )
    for (source, target), count in shared.most_common():
        if count >= min(
            _LINES_THAT_PROVE_A_MOVE, max(len(sides[source][0]), len(sides[target][1]))
        ):
            yield source, target


def telling_lines(text: bytes) -> dict[bytes, None]:
    lines = map(bytes.strip, text.split(b"\n"))
    return dict.fromkeys(line for line in lines if len(line) >= _SHORTEST_TELLING_LINE)


def in_one_function(pieces: Sequence[Piece]) -> Iterator[Pair]:
    """Each edit of a function, with the one before it: half of them would seldom run."""
    last: dict[object, Piece] = {}
    for piece in pieces:
        for function in piece.functions:
            if (before := last.get((piece.file, function), piece)) is not piece:
                yield before, piece
            last[piece.file, function] = piece
