"""What is known of pieces, not just likely: which belong together, and which come first."""

import posixpath
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from lcsdiff.split.file_roles import is_lock_file, manifest_stem, stem_of
from lcsdiff.split.grouping.vocabulary import Vocabulary
from lcsdiff.split.names import names_in
from lcsdiff.split.pieces import File, Piece

_SHORTEST_TELLING_LINE = 12
_LINES_THAT_PROVE_A_MOVE = 3
_SHORTEST_NAME = 3

Pair = tuple[Piece, Piece]


class Need(NamedTuple):
    earlier: Piece
    later: Piece


def by_file(pieces: Sequence[Piece]) -> dict[File, list[Piece]]:
    found = defaultdict(list)
    for piece in pieces:
        found[piece.file].append(piece)
    return dict(found)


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


def folders_above(path: bytes) -> list[bytes]:
    """Nearest first, and without the top."""
    names = path.split(b"/")
    return [b"/".join(names[:depth]) for depth in range(len(names) - 1, 0, -1)]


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
    for before, piece in pairwise(pieces):
        if piece.file is before.file and piece.function and piece.function == before.function:
            yield before, piece


def nesting(pieces: Sequence[Piece]) -> Iterator[Need]:
    """The head of a class or file comes before its members, and goes after them."""
    for piece in pieces:
        if head := piece.within:
            is_leaving = head.old and not (head.new and piece.new)
            yield Need(piece, head) if is_leaving else Need(head, piece)


def uses(pieces: Sequence[Piece], vocabulary: Vocabulary) -> Iterator[Need]:
    """A name is defined before its first use, and its last use goes before it does."""
    arriving: dict[bytes, list[Piece]] = defaultdict(list)
    leaving: dict[bytes, list[Piece]] = defaultdict(list)
    for file, own in by_file(pieces).items():
        old, new = file.pair.sides
        if file.role == "code" and file.pair.status != "modified":
            arriving[stem_of(new.path)] += own[:1] if new.mode else []
            leaving[stem_of(old.path)] += own[:1] if old.mode else []
        for piece in own:
            for name in piece.new_definitions:
                arriving[name].append(piece)
            for name in piece.old_definitions:
                leaving[name].append(piece)
    brought = {name: found for name, found in arriving.items() if name in vocabulary.brought}
    ended = {name: found for name, found in leaving.items() if name in vocabulary.ended}
    for piece in pieces:
        yield from (Need(source, piece) for source in _sources(piece, piece.gained, brought))
        yield from (Need(piece, source) for source in _sources(piece, piece.lost, ended))


def supplies(pieces: Sequence[Piece]) -> Iterator[list[Need]]:
    """For each name that a file starts or stops importing or defining, a need for each user."""
    for file, own in by_file(pieces).items():
        if not file.diff or len(own) == 1:
            continue
        come = {name: p for p in own for name in (*p.new_imports, *p.new_definitions)}
        gone = {name: p for p in own for name in (*p.old_imports, *p.old_definitions)}
        before, after = ({*chain(*side.values())} for side in file.imports)
        # Where a name only changes its source, the new one is there before the old one goes.
        for name, source in come.items():
            if gone.get(name, source) is not source and (name in before or name in after):
                yield [Need(source, gone[name])]
        fresh = _only_here(come.keys() - gone.keys(), after, before, file.diff.old.data)
        for source, users in _users(come, fresh, {p: p.new_names for p in own}):
            yield [Need(source, user) for user in users]
        ended = _only_here(gone.keys() - come.keys(), before, after, file.diff.new.data)
        for source, users in _users(gone, ended, {p: p.old_names for p in own}):
            yield [Need(user, source) for user in users]


def _only_here(
    names: set[bytes], imported: set[bytes], imported_there: set[bytes], text_there: bytes
) -> set[bytes]:
    """A mention on the other side may be a use of a definition, but not of a missing import."""
    defined = names - imported
    return (names - imported_there) - (
        defined.intersection(names_in(text_there)) if defined else set()
    )


def _users(
    sources: Mapping[bytes, Piece], wanted: set[bytes], names: Mapping[Piece, Iterable[bytes]]
) -> Iterator[tuple[Piece, list[Piece]]]:
    found = defaultdict(list)
    for piece, own in names.items():
        for name in own:
            if name in wanted and sources[name] is not piece:
                found[name].append(piece)
    return ((sources[name], users) for name, users in found.items())


def _sources(
    user: Piece, names: Sequence[bytes], definers: Mapping[bytes, Sequence[Piece]]
) -> Iterator[Piece]:
    for name in names:
        found = definers.get(name, ())
        # A name that many define, as `setUp` is, has no one source.
        if len(name) >= _SHORTEST_NAME and 0 < len(found) <= 2 and user not in found:
            source = next((piece for piece in found if piece.file is user.file), found[0])
            if source.file.role != "test" or user.file.role == "test":
                yield source


def blockers(files: Sequence[File]) -> dict[File, list[File]]:
    """What must go first, where a file takes a folder's name or a folder takes a file's."""
    gone = {f.pair.old.path: f for f in files if f.pair.status in ("deleted", "renamed")}
    come = {f.pair.new.path: f for f in files if f.pair.status in ("added", "renamed")}
    found: dict[File, list[File]] = defaultdict(list)
    for path, file in come.items():
        found[file] += [gone[folder] for folder in folders_above(path) if folder in gone]
    for path, file in gone.items():
        for folder in filter(come.get, folders_above(path)):
            found[come[folder]].append(file)
    return {file: others for file, others in found.items() if others}
