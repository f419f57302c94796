"""Pieces in, the pieces of each part out, in the order of the parts."""

from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from itertools import chain, pairwise

from lcsdiff.split.file_roles import is_lock_file
from lcsdiff.split.grouping import order, together
from lcsdiff.split.grouping.clues import clues_of
from lcsdiff.split.grouping.clustering import gather
from lcsdiff.split.grouping.features import Features
from lcsdiff.split.grouping.groups import Group, Groups
from lcsdiff.split.grouping.likeness import profiles_of
from lcsdiff.split.grouping.loads import Load
from lcsdiff.split.grouping.names import Names
from lcsdiff.split.grouping.order import Need
from lcsdiff.split.grouping.vocabulary import Vocabulary
from lcsdiff.split.pieces import NEW, OLD, Move, Piece, by_file

FORMATTING_WORTH_A_PART = 10  # changed lines


class _Kind(IntEnum):
    """What is kept apart, in the order in which it comes."""

    RULES = 0  # hooks judge the later parts by them
    FORMATTING = 1
    DEPENDENCIES = 2
    WORK = 3
    TOO_LARGE = 4  # a hook will stop there, so let the rest get through first


def arrange(
    loads: Mapping[Piece, Load],
    vocabulary: Vocabulary,
    history: Mapping[bytes, Sequence[int]],
    moved: Sequence[Move],
) -> tuple[list[list[Piece]], dict[Piece, list[Piece]]]:
    """Also, for each piece, those that it needs."""
    pieces = list(loads)
    clues = {p: clues_of(p, vocabulary, history.get(p.file.path, ())) for p in pieces}
    groups = Groups(loads, profiles_of(clues))
    needs = _bind(groups, pieces, vocabulary, moved)
    formatting = {piece for piece in pieces if piece.only_formats}
    if sum(piece.size for piece in formatting) < FORMATTING_WORTH_A_PART:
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

    def rank(group: Group) -> tuple[_Kind, int]:
        """A test may need any code, so code with no tests goes first."""
        roles = {piece.file.role for piece in group.pieces if not piece.is_idle}
        has_new_tests = any(p.file.role == "test" and p.new.strip() for p in group.pieces)
        return kind(group), has_new_tests + ("code" not in roles)

    parts = [sorted(group.pieces, key=places.__getitem__) for group in groups.in_order(rank)]
    return parts, order.by_piece(needs)


def _bind(
    groups: Groups, pieces: Sequence[Piece], vocabulary: Vocabulary, moved: Sequence[Move]
) -> list[Need]:
    """Order and join by each rule, the surest first, since a later one must give way.

    Returns the needs that are sure.
    """
    names, supplies = Names(pieces, vocabulary), list(order.supplies(pieces))
    functions, moves = list(together.in_one_function(pieces)), list(together.moves(pieces, moved))
    uses, guesses = (list(dict.fromkeys(names.needs(sure=sure))) for sure in (True, False))
    twins, calls = list(names.declared_twice()), list(names.changed_with_their_uses())
    blocks = list(together.in_one_block(pieces))
    groups.order(frames := [*_clearing_the_way(pieces), *order.nesting(pieces)])
    groups.tie([*functions, *together.locks(pieces)])
    groups.order(sure := [*chain(*supplies), *order.preambles(pieces), *uses])
    # Where a move is too large for one part, no commit is to be without the lines.
    groups.order(Need(target, source) for source, target in moves if source.file.role != "test")
    groups.tie_each(names.types())
    groups.tie(twins)
    groups.tie_each(names.listed())
    for choices in supplies:
        if choices[0].earlier.imports[NEW] or choices[0].later.imports[OLD]:
            groups.tie_one(choices)
    groups.order(guesses)
    groups.tie(calls)
    groups.order(names.after_changes())
    for own in blocks:
        groups.tie(pairwise(p for p in own if p.alters or (p.old.strip() and p.file.pair.new.mode)))
    features = Features(pieces, [*functions, *uses, *twins, *calls, *moves], names, vocabulary)
    for test, tested in features.tested.items():
        comes = bool(test.new.strip())
        code = (p for each in tested for p in each if p.alters or (p.old, p.new)[comes].strip())
        for piece in {groups.of[piece]: piece for piece in code}.values():
            groups.order([Need(piece, test) if comes else Need(test, piece)])
    for own in features.switches():
        groups.tie_each(by_file(own).values())
        groups.tie((own[0], piece) for piece in own)
    groups.tie_each(blocks)
    for choices in supplies:
        groups.tie_one(choices)
    groups.tie([*moves, *uses])
    return frames + sure


def _clearing_the_way(pieces: Sequence[Piece]) -> Iterator[Need]:
    own = by_file(pieces)
    for file, blockers in order.blockers(list(own)).items():
        yield from (Need(own[blocker][0], own[file][0]) for blocker in blockers)
