"""Which pieces must come before which."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from lcsdiff.languages.source import Source
from lcsdiff.split.file_roles import folders_above, stem_of
from lcsdiff.split.grouping.vocabulary import Vocabulary
from lcsdiff.split.pieces import NEW, OLD, File, Piece, by_file

_SHORTEST_NAME = 3


class Need(NamedTuple):
    earlier: Piece
    later: Piece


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
        yield from (Need(source, piece) for source in _sources(piece, piece.new_uses, brought))
        yield from (Need(piece, source) for source in _sources(piece, piece.old_uses, ended))


def supplies(pieces: Sequence[Piece]) -> Iterator[list[Need]]:
    """For each name that a file starts or stops importing or defining, a need for each user."""
    for file, own in by_file(pieces).items():
        if not file.diff or len(own) == 1:
            continue
        come = {name: p for p in own for name in (*p.new_imports, *p.new_definitions)}
        gone = {name: p for p in own for name in (*p.old_imports, *p.old_definitions)}
        before, after = ({*each.imported(0, each.lines.count)} for each in file.sources)
        # Where a name only changes its source, the new one is there before the old one goes.
        for name, source in come.items():
            if gone.get(name, source) is not source and (name in before or name in after):
                yield [Need(source, gone[name])]
        fresh = _only_here(come.keys() - gone.keys(), after, before, file.sources[OLD])
        for source, users in _users(come, fresh, {p: p.new_uses for p in own}):
            yield [Need(source, user) for user in users]
        ended = _only_here(gone.keys() - come.keys(), before, after, file.sources[NEW])
        for source, users in _users(gone, ended, {p: p.old_uses for p in own}):
            yield [Need(user, source) for user in users]


def _only_here(
    names: set[bytes], imported: set[bytes], imported_there: set[bytes], there: Source
) -> set[bytes]:
    """A mention on the other side may be a use of a definition, but not of a missing import."""
    defined = names - imported
    return (names - imported_there) - (
        defined.intersection(there.used(0, there.lines.count)) if defined else set()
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
    user: Piece, names: Iterable[bytes], definers: Mapping[bytes, Sequence[Piece]]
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
