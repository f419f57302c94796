"""What each piece has that another of the same work is likely to have too."""

import posixpath
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain
from math import sqrt
from typing import Generic, NamedTuple, TypeVar

from lcsdiff.languages.plain.text import names_in
from lcsdiff.split.file_roles import topic_of
from lcsdiff.split.grouping.vocabulary import Vocabulary, words_in
from lcsdiff.split.pieces import Piece

Value = TypeVar("Value")
Strengths = Mapping[Hashable, float]

_CONTEXT_LINES = 3


class Clues(NamedTuple, Generic[Value]):
    """One value for each kind of clue."""

    novelties: Value  # names that the change brings into its files, or ends
    names: Value  # on one side of the piece only
    words: Value  # that its names are made of
    context: Value  # names in it and round it
    edit: Value  # the names that it replaces, and by which
    function: Value
    topic: Value  # of its file
    folder: Value
    history: Value  # earlier commits that changed its file
    role: Value  # code, test, prose or settings


def clues_of(piece: Piece, vocabulary: Vocabulary, commits: Sequence[int]) -> Clues[Strengths]:
    path, mass = piece.file.path, sqrt(piece.size or 1)
    old, new, changed = piece.old_names, piece.new_names, piece.lost + piece.gained
    words = Counter(chain.from_iterable(map(words_in, names_in(piece.old + piece.new))))
    titles = [topic_of(path), *names_in(b" ".join(piece.place[-1:]))]
    folder = posixpath.dirname(path).split(b"/")

    def evenly(keys: Iterable[Hashable]) -> Strengths:
        listed = list(keys)
        return dict.fromkeys(listed, mass / sqrt(len(listed) or 1))

    return Clues(
        novelties={n: 1 for n in changed if n in vocabulary.brought or n in vocabulary.ended},
        names={name: vocabulary.rarity(name) for name in changed},
        words={word: sqrt(uses) * vocabulary.word_rarity(word) for word, uses in words.items()},
        context={name: vocabulary.rarity(name) for name in (*old, *new, *_context(piece), *titles)},
        edit={(n in new, n): 1 for n in changed if old and new},
        function=evenly([(path, *piece.place)] if piece.place else []),
        topic=evenly([topic_of(path)]),
        folder=evenly(tuple(folder[: depth + 1]) for depth in range(len(folder))),
        history=evenly(commits),
        role=evenly([piece.file.role]),
    )


def _context(piece: Piece) -> list[bytes]:
    if not (diff := piece.file.diff) or not piece.changes:
        return []
    start, end = piece.changes[0].old_start, piece.changes[-1].old_end
    above = diff.old.block(max(start - _CONTEXT_LINES, 0), start)
    return names_in(above + diff.old.block(end, min(end + _CONTEXT_LINES, diff.old.count)))
