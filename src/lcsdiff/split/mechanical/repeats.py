"""Any other repeat, such as a new argument, and sorted imports: line by line, and only if whole.

A repeat that shares a line with another edit, or needs one, stays with the work. It is free there.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from lcsdiff.fold.summary import in_words
from lcsdiff.model import Change
from lcsdiff.split.file_roles import stem_of
from lcsdiff.split.mechanical.stage import Stage, version_of
from lcsdiff.split.parsable import Parsable
from lcsdiff.split.pieces import NEW, OLD, File, Piece, by_file, range_of
from lcsdiff.split.reading import Read, Reader

_SORTED = "Sort imports"

_Line = tuple[File, int, int]


def repeats(read: Read, reader: Reader) -> Iterator[Stage]:
    lines = _lines_of_each(read)
    pieces = [piece for file in read.files if lines for piece in _pieces(file)]
    owners = {line: piece for piece in pieces for line in _lines_in(piece)}
    first = {id(repeat.places[0]) for repeat in read.fold.repeats}
    edited = [line for place in read.fold.shown if id(place) not in first for line in place.lines()]
    moved = [
        (block.files[side], side, line)
        for block in read.fold.blocks
        if not block.are_imports
        for side in (OLD, NEW)
        for line in block.lines[side]
    ]
    mixed = {owners.get((read.of[file], side, line)) for file, side, line in edited + moved}
    groups = _grouped(
        {said: [owners[n] for n in own if n in owners] for said, own in lines.items()}
    )
    applied: list[Piece] = []
    for subjects, own in groups:
        taken = {*own, *applied}
        rest = [piece for piece in pieces if piece not in taken]
        if not mixed.isdisjoint(own) or _depends(own, rest):
            continue
        files, others = by_file([*applied, *own]), by_file(rest)
        changed = by_file(own)
        if not any(f in others and Parsable(f).missing((), files[f], others[f]) for f in changed):
            applied += own
            contents = ((file, file.content(files[file])) for file in changed)
            yield Stage(subjects, {f: version_of(f, data, reader.drafts) for f, data in contents})


def _lines_of_each(read: Read) -> dict[str, list[_Line]]:
    """By its subject."""
    found: dict[str, list[_Line]] = defaultdict(list)
    for repeat in read.fold.repeats:
        lines = (line for place in repeat.places for line in place.lines())
        found[_subject(in_words(repeat))] += ((read.of[f], side, n) for f, side, n in lines)
    for block in (block for block in read.fold.blocks if block.are_imports):
        file = read.of[block.files[NEW]]
        found[_SORTED] += ((file, side, n) for side in (OLD, NEW) for n in block.lines[side])
    return found


def _subject(said: str) -> str:
    said = said.partition("  (with ")[0]
    if " → " in said:
        return "Replace `{}` with `{}`".format(*said.split(" → ", 1))
    return f"{'Add' if said.startswith('+') else 'Remove'} `{said[2:].strip(', ')}`"


def _pieces(file: File) -> Iterator[Piece]:
    """A line for a line, where that is how it changed."""
    is_edited = file.diff and file.pair.old.mode and file.pair.new.mode
    for change in file.diff.changes if file.diff else ():
        olds, news = (range(*range_of(change, side)) for side in (OLD, NEW))
        folds = [[file.folds[side].get(n) for n in own] for side, own in enumerate((olds, news))]
        if is_edited and folds[OLD] == folds[NEW] and "layout" not in folds[OLD]:
            for i, j in zip(olds, news, strict=True):
                yield Piece(file, [Change(i, i + 1, j, j + 1)])
        else:
            yield Piece(file, [change])


def _lines_in(piece: Piece) -> Iterator[_Line]:
    for side in OLD, NEW:
        yield from ((piece.file, side, n) for n in range(*range_of(piece.changes[0], side)))


def _grouped(pieces: dict[str, list[Piece]]) -> list[tuple[list[str], list[Piece]]]:
    """Repeats that share a line, or a name that comes or goes, are one commit."""
    groups: list[tuple[list[str], dict[Piece, None], set[object]]] = []
    for said, own in pieces.items():
        marks: set[object] = {*own}
        marks.update(name for p in own if said != _SORTED for name in (*p.gained, *p.lost))
        met = [group for group in groups if not marks.isdisjoint(group[2])]
        groups = [group for group in groups if marks.isdisjoint(group[2])]
        subjects = [*(each for group in met for each in group[0]), said]
        joined = dict.fromkeys([*(piece for group in met for piece in group[1]), *own])
        groups.append((subjects, joined, marks.union(*(group[2] for group in met))))
    return [(_subjects(said, len(by_file(own))), list(own)) for said, own, _ in groups if own]


def _subjects(said: list[str], files: int) -> list[str]:
    first = said[0] + ", and the like" * (len(said) > 1)
    return [f"{first} in {files} files"] * (files > 1) + [first, "Make one edit in many places"]


def _depends(own: Sequence[Piece], rest: Sequence[Piece]) -> bool:
    """On a name that the rest defines, or brings into a file; or the rest on one that it ends."""
    used = {name for piece in own for name in piece.uses[NEW]}
    ended = {n for p in own for n in (*p.definitions[OLD], *p.imports[OLD]) if n in p.lost}
    ended -= {name for piece in own for name in piece.gained}
    gained = {(piece.file, name) for piece in own for name in piece.gained}
    return any(
        not used.isdisjoint(piece.definitions[NEW])
        or (piece.file.pair.status in ("added", "renamed") and stem_of(piece.file.path) in used)
        or not ended.isdisjoint(piece.uses[OLD])
        or any(
            (piece.file, name) in gained and name not in piece.file.sources[OLD].lines.data
            for name in piece.gained
        )
        for piece in rest
    )
