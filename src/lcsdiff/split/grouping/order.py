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


def needs_on(side: int, pairs: Iterable[tuple[Piece, Piece]]) -> Iterator[Need]:
    """From each source with its user: it comes before that, and goes after it."""
    return (Need(source, user) if side == NEW else Need(user, source) for source, user in pairs)


def nesting(pieces: Sequence[Piece]) -> Iterator[Need]:
    """The head of a class or file comes before its members, and goes after them."""
    for piece in pieces:
        if head := piece.within:
            is_leaving = head.old and not (head.new and piece.new)
            yield Need(piece, head) if is_leaving else Need(head, piece)


def renames(pieces: Sequence[Piece]) -> Iterator[Need]:
    """A file's new name comes with any piece of it, so one stands for that."""
    for file, (first, *rest) in by_file(pieces).items():
        if file.pair.status == "renamed":
            yield from (Need(first, piece) for piece in rest)


def fields(pieces: Sequence[Piece]) -> Iterator[Need]:
    """A struct's new lines come before its methods: one that embeds a type defines no name."""
    for own in by_file(pieces).values():
        grown = {p.place[0]: p for p in own if p.place and p.new and p.title == p.place[:1]}
        for method in (p for p in own if p.functions and p.new and len(p.title) > 1):
            if (struct := grown.get(method.title[0])) and not struct.functions:
                yield Need(struct, method)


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
        gone, come = ({name: p for p in own for name in _bound(p, side)} for side in (OLD, NEW))
        before, after = ({*each.imported(0, each.lines.count)} for each in file.sources)
        # Where a name only changes its source, the new one is there before the old one goes.
        for name, source in come.items():
            if gone.get(name, source) is not source and (name in before or name in after):
                yield [Need(source, gone[name])]
                if file.is_typed or (file.parsed_as and file.parsed_as.refuses_repeated_names):
                    yield [Need(gone[name], source)]
        fresh = _only_here(come.keys() - gone.keys(), after, before, file.sources[OLD])
        for source, users in _users(come, fresh, own, NEW):
            yield [Need(source, user) for user in users]
        ended = _only_here(gone.keys() - come.keys(), before, after, file.sources[NEW])
        for source, users in _users(gone, ended, own, OLD):
            yield [Need(user, source) for user in users]


def edited_imports(pieces: Sequence[Piece]) -> Iterator[Need]:
    """One may bind another thing now, as where `import type` loses its `type`."""
    for own in by_file(piece for piece in pieces if piece.file.is_parsed).values():
        gone, come = ({name: p for p in own for name in p.imports[side]} for side in (OLD, NEW))
        edited = come.keys() & gone.keys()
        for side, sources in ((NEW, come), (OLD, gone)) if edited else ():
            for user in (piece for piece in own if piece.title):
                names = (n for n in user.uses[side] if n in edited and n not in user.uses[1 - side])
                yield from needs_on(side, ((sources[name], user) for name in names))


def _bound(piece: Piece, side: int) -> list[bytes]:
    """A member is left out where the parse can tell, as it hides no import of that name."""
    file = piece.file
    top = file.sources[side].own_names if file.is_parsed else piece.definitions[side]
    return [*piece.imports[side], *(name for name in piece.definitions[side] if name in top)]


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
