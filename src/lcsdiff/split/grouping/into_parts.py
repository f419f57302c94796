"""Pieces in, the pieces of each part out, in the order of the parts."""

from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from itertools import chain

from lcsdiff.split.file_roles import is_lock_file
from lcsdiff.split.grouping import order, together
from lcsdiff.split.grouping.clues import clues_of
from lcsdiff.split.grouping.clustering import gather
from lcsdiff.split.grouping.groups import Group, Groups
from lcsdiff.split.grouping.likeness import profiles_of
from lcsdiff.split.grouping.loads import Load
from lcsdiff.split.grouping.order import Need
from lcsdiff.split.grouping.vocabulary import Vocabulary
from lcsdiff.split.pieces import Move, Piece, by_file

_FORMATTING_WORTH_A_PART = 10  # changed lines


class _Kind(IntEnum):
    """What is kept apart, in the order in which it comes."""

    RULES = 0  # hooks judge the later parts by them
    FORMATTING = 1
    DEPENDENCIES = 2
    WORK = 3
    TOO_LARGE = 4  # a hook will stop there, so let the rest get through first


def arrange(
    loads: Mapping[Piece, Load], history: Mapping[bytes, Sequence[int]], moved: Sequence[Move]
) -> list[list[Piece]]:
    pieces = list(loads)
    vocabulary = Vocabulary(by_file(pieces))
    uses = list(dict.fromkeys(order.uses(pieces, vocabulary)))
    supplies, moves = list(order.supplies(pieces)), list(together.moves(pieces, moved))
    needs = [*_clearing_the_way(pieces), *order.nesting(pieces), *chain(*supplies), *uses]
    # Where a move is too large for one part, no commit is to be without the lines.
    needs += (Need(target, source) for source, target in moves)
    clues = {p: clues_of(p, vocabulary, history.get(p.file.path, ())) for p in pieces}
    groups = Groups(loads, profiles_of(clues), needs)
    groups.tie(together.locks(pieces))
    groups.tie(together.in_one_function(pieces))
    for choices in supplies:
        groups.tie_one(choices)
    groups.tie(moves)
    groups.tie(uses)
    formatting = {piece for piece in pieces if piece.only_formats}
    if sum(piece.size for piece in formatting) < _FORMATTING_WORTH_A_PART:
        formatting.clear()

    def kind(group: Group) -> _Kind:
        if any(piece.file.holds_rules for piece in group.pieces):
            return _Kind.RULES
        if not group.load.fits:
            return _Kind.TOO_LARGE
        if any(is_lock_file(piece.file.path) for piece in group.pieces):
            return _Kind.DEPENDENCIES
        return _Kind.FORMATTING if formatting.issuperset(group.pieces) else _Kind.WORK

    for each in _Kind:
        gather(groups, [group for group in groups.all() if kind(group) == each])
    places = {piece: place for place, piece in enumerate(pieces)}
    return [sorted(group.pieces, key=places.__getitem__) for group in groups.in_order(kind)]


def _clearing_the_way(pieces: Sequence[Piece]) -> Iterator[Need]:
    own = by_file(pieces)
    for file, blockers in order.blockers(list(own)).items():
        yield from (Need(own[blocker][0], own[file][0]) for blocker in blockers)
