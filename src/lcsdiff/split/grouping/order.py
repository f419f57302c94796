"""Which pieces of one file, or of files in each other's way, must come before which."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from lcsdiff.languages.source import Source
from lcsdiff.split.file_roles import folders_above
from lcsdiff.split.pieces import NEW, OLD, File, Piece, by_file


class Need(NamedTuple):
    earlier: Piece
    later: Piece


def nesting(pieces: Sequence[Piece]) -> Iterator[Need]:
    """The head of a class or file comes before its members, and goes after them."""
    for piece in pieces:
        if head := piece.within:
            is_leaving = head.old and not (head.new and piece.new)
            yield Need(piece, head) if is_leaving else Need(head, piece)


def preambles(pieces: Sequence[Piece]) -> Iterator[Need]:
    """What changes how all its file is read, as `#include` or `from __future__` does."""
    for own in by_file(pieces).values():
        for piece in own if len(own) > 1 else ():
            gains, loses = piece.has_preamble(NEW), piece.has_preamble(OLD)
            for other in (other for other in own if other.title) if gains or loses else ():
                yield Need(piece, other) if gains else Need(other, piece)


def by_piece(needs: Iterable[Need]) -> dict[Piece, list[Piece]]:
    """For each, those that come before it."""
    earlier = defaultdict(list)
    for need in needs:
        earlier[need.later].append(need.earlier)
    return earlier


def supplies(pieces: Sequence[Piece]) -> Iterator[list[Need]]:
    """For each name that a file starts or stops importing or defining, a need for each user."""
    for file, own in by_file(pieces).items():
        if not file.diff or len(own) == 1:
            continue
        come = {name: p for p in own for name in (*p.imports[NEW], *p.definitions[NEW])}
        gone = {name: p for p in own for name in (*p.imports[OLD], *p.definitions[OLD])}
        before, after = ({*each.imported(0, each.lines.count)} for each in file.sources)
        # Where a name only changes its source, the new one is there before the old one goes.
        for name, source in come.items():
            if gone.get(name, source) is not source and (name in before or name in after):
                yield [Need(source, gone[name])]
        fresh = _only_here(come.keys() - gone.keys(), after, before, file.sources[OLD])
        for source, users in _users(come, fresh, own, NEW):
            yield [Need(source, user) for user in users]
        ended = _only_here(gone.keys() - come.keys(), before, after, file.sources[NEW])
        for source, users in _users(gone, ended, own, OLD):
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
    sources: Mapping[bytes, Piece], wanted: set[bytes], pieces: Sequence[Piece], side: int
) -> Iterator[tuple[Piece, list[Piece]]]:
    """Those that have it only in a string count where no other has it."""
    found = defaultdict(list)
    for piece in pieces:
        for name in piece.uses[side]:
            if name in wanted and sources[name] is not piece:
                found[name].append(piece)
    for name, users in found.items():
        yield sources[name], [p for p in users if name in p.code_names[side]] or users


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
