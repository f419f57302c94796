"""What each piece has that another of the same work is likely to have too."""

import posixpath
from collections.abc import Hashable, Iterable, Mapping, Sequence
from math import sqrt
from typing import Generic, NamedTuple, TypeVar

from lcsdiff.split.names import names_in, words_in
from lcsdiff.split.paths import topic_of
from lcsdiff.split.pieces import Piece
from lcsdiff.split.vocabulary import Vocabulary

Value = TypeVar("Value")
Strengths = Mapping[Hashable, float]

_CONTEXT_LINES = 3
_NEIGHBOURHOOD_LINES = 16
_SHORTEST_TELLING_LINE = 12


class Clues(NamedTuple, Generic[Value]):
    """One value for each kind of clue."""

    novelties: Value  # names that the change brings into its files, or ends
    names: Value  # on one side of the piece only
    words: Value  # that its names, its function's and its file's are made of
    context: Value  # names in it and round it
    lines: Value
    edit: Value  # the names that it replaces, and by which
    neighbourhood: Value
    function: Value
    file: Value
    topic: Value
    folder: Value
    history: Value  # earlier commits that changed its file
    shape: Value
    role: Value


def clues_of(piece: Piece, vocabulary: Vocabulary, commits: Sequence[int]) -> Clues[Strengths]:
    path, mass = piece.file.path, sqrt(piece.size or 1)
    old, new = dict.fromkeys(names_in(piece.old)), dict.fromkeys(names_in(piece.new))
    lost, gained = [n for n in old if n not in new], [n for n in new if n not in old]
    changed = lost + gained
    titles = [topic_of(path), *names_in(b" ".join(piece.place[-1:]))]
    words = (word for name in (*changed, *titles) for word in words_in(name))
    lines = (line.strip() for line in (piece.old + piece.new).split(b"\n"))
    folder = posixpath.dirname(path).split(b"/")

    def evenly(keys: Iterable[Hashable]) -> Strengths:
        listed = list(keys)
        return dict.fromkeys(listed, mass / sqrt(len(listed) or 1))

    return Clues(
        novelties={n: 1 for n in changed if n in vocabulary.brought or n in vocabulary.ended},
        names={name: vocabulary.rarity(name) for name in changed},
        words={word: vocabulary.word_rarity(word) for word in words},
        context={name: vocabulary.rarity(name) for name in (*old, *new, *_context(piece), *titles)},
        lines={line: 1 for line in lines if len(line) >= _SHORTEST_TELLING_LINE},
        edit={**{(0, n): 1 for n in lost if new}, **{(1, n): 1 for n in gained if old}},
        neighbourhood=evenly((path, cell) for cell in _cells(piece)),
        function=evenly([(path, *piece.place)] if piece.place else []),
        file=evenly([path]),
        topic=evenly([topic_of(path)]),
        folder=evenly(tuple(folder[: depth + 1]) for depth in range(len(folder))),
        history=evenly(commits),
        shape=evenly([(bool(old), bool(new), piece.file.count.pair.status)]),
        role=evenly([piece.file.role]),
    )


def _context(piece: Piece) -> list[bytes]:
    if not (diff := piece.file.diff) or not piece.changes:
        return []
    start, end = piece.changes[0].old_start, piece.changes[-1].old_end
    above = diff.old.block(max(start - _CONTEXT_LINES, 0), start)
    return names_in(above + diff.old.block(end, min(end + _CONTEXT_LINES, diff.old.count)))


def _cells(piece: Piece) -> range:
    """Stretches of the old file, so many that two pieces near each other share one."""
    if not piece.changes:
        return range(0)
    start, end = piece.changes[0].old_start, piece.changes[-1].old_end
    return range(start // _NEIGHBOURHOOD_LINES - 1, end // _NEIGHBOURHOOD_LINES + 2)
