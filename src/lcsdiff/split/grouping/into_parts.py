"""Pieces in, the pieces of each part out, in the order of the parts."""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from itertools import groupby
from typing import NamedTuple

from lcsdiff.split.file_roles import is_lock_file
from lcsdiff.split.grouping import order
from lcsdiff.split.grouping.clues import clues_of
from lcsdiff.split.grouping.clustering import gather, most_parts
from lcsdiff.split.grouping.groups import Group, Groups
from lcsdiff.split.grouping.knots import Knot, Knots
from lcsdiff.split.grouping.likeness import profiles_of
from lcsdiff.split.grouping.loads import Load
from lcsdiff.split.grouping.rules import apply_rules
from lcsdiff.split.grouping.vocabulary import Vocabulary
from lcsdiff.split.pieces import Move, Piece

FORMATTING_WORTH_A_PART = 10  # changed lines
_MOST_SPARE = 1.2  # times the parts that the limits call for


class _Kind(IntEnum):
    """What is kept apart, in the order in which it comes."""

    RULES = 0  # hooks judge the later parts by them
    FORMATTING = 1
    DEPENDENCIES = 2
    WORK = 3
    TOO_LARGE = 4  # a hook will stop there, so let the rest get through first


class Arrangement(NamedTuple):
    parts: list[tuple[list[Piece], Knot | None]]
    needs: dict[Piece, list[Piece]]  # for each piece, those that must not come later


def arrange(
    loads: Mapping[Piece, Load],
    vocabulary: Vocabulary,
    history: Mapping[bytes, Sequence[int]],
    moved: Sequence[Move],
    *,
    keeps_limits: bool,
) -> Arrangement:
    """With `keeps_limits`, even a rule that a part needs in order to work gives way to them."""
    pieces = list(loads)
    clues = {p: clues_of(p, vocabulary, history.get(p.file.path, ())) for p in pieces}
    groups = Groups(loads, profiles_of(clues))
    knots = Knots(groups, keeps_limits=keeps_limits)
    apply_rules(groups, knots, vocabulary, moved)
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

    # Where the order is strict, like groups are seldom free to join, and many stay small.
    for _, run in groupby(groups.in_order(rank), kind):
        if len(neighbours := list(run)) > _MOST_SPARE * most_parts(neighbours):
            groups.join_neighbours(neighbours)
    found, ordered = knots.by_group(), groups.in_order(rank)
    parts = [(sorted(each.pieces, key=places.__getitem__), found.get(each)) for each in ordered]
    return Arrangement(parts, order.by_piece(knots.needs))
