"""Order and join pieces by each rule, the surest first, since a later one must give way."""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

from lcsdiff.split.file_roles import is_sample
from lcsdiff.split.grouping import order, together
from lcsdiff.split.grouping.features import Features
from lcsdiff.split.grouping.groups import Groups
from lcsdiff.split.grouping.names import Names
from lcsdiff.split.grouping.order import Need
from lcsdiff.split.grouping.vocabulary import Vocabulary
from lcsdiff.split.pieces import NEW, OLD, File, Move, Piece, by_file

_MOST_PIECES_GUESSED = 1500  # among more, a common name would link all with all


def apply_rules(groups: Groups, vocabulary: Vocabulary, moved: Sequence[Move]) -> list[Need]:
    """Returns the needs that are sure."""
    pieces = list(groups.of)
    names, supplies = Names(pieces, vocabulary), list(order.supplies(pieces))
    functions, moves = list(together.in_one_function(pieces)), list(together.moves(pieces, moved))
    uses, twins = list(dict.fromkeys(names.needs(sure=True))), list(names.declared_twice())
    blocks = list(together.in_one_block(pieces))

    groups.order(frames := [*_clearing_the_way(pieces), *order.nesting(pieces)])
    groups.tie([*functions, *together.locks(pieces)])
    groups.order(sure := [*chain(*supplies), *order.preambles(pieces), *names.interfaces(), *uses])
    # Where a move is too large for one part, no commit is to be without the lines.
    groups.order(Need(target, source) for source, target in moves if not source.is_a_test)
    groups.tie_each(own for own in blocks if _is_a_leaf(own[0].file))
    groups.tie_each(names.types())
    groups.tie(twins)
    groups.tie_each(names.listed())
    for choices in supplies:
        if choices[0].earlier.imports[NEW] or choices[0].later.imports[OLD]:
            groups.tie_one(choices)

    if len(pieces) <= _MOST_PIECES_GUESSED:
        groups.order(names.needs(sure=False))
        groups.tie(calls := list(names.changed_with_their_uses()))
        groups.order(names.after_changes())
        for own in blocks:
            groups.tie(pairwise(filter(_rewrites, own)))
        links = [*functions, *uses, *twins, *calls, *moves]
        _for_the_tests(groups, Features(pieces, links, names, vocabulary))

    groups.tie_each(blocks)
    for choices in supplies:
        groups.tie_one(choices)
    groups.tie([*moves, *uses])
    return frames + sure


def _for_the_tests(groups: Groups, features: Features) -> None:
    """One that comes does so after its code, and one that goes, before."""
    for test, tested in features.tested.items():
        comes = bool(test.new.strip())
        code = (p for each in tested for p in each if p.alters or (p.old, p.new)[comes].strip())
        for piece in {groups.of[piece]: piece for piece in code}.values():
            groups.order([Need(piece, test) if comes else Need(test, piece)])
    for own in features.switches():
        groups.tie_each(by_file(own).values())
        groups.tie((own[0], piece) for piece in own)
    groups.tie_each([features.with_the_strays()])
    edits = list({groups.of[p]: p for p in features.edits}.values())
    for test in (test for test, tested in features.tested.items() if not tested):
        comes = bool(test.new.strip())
        groups.order(Need(p, test) if comes else Need(test, p) for p in edits)


def _is_a_leaf(file: File) -> bool:
    """A test or an example that comes or goes. No code needs a part of it early."""
    is_whole = file.pair.status in ("added", "deleted")
    return is_whole and (file.role == "test" or is_sample(file.path))


def _rewrites(piece: Piece) -> bool:
    return piece.alters or bool(piece.old.strip() and piece.file.pair.new.mode)


def _clearing_the_way(pieces: Sequence[Piece]) -> Iterator[Need]:
    own = by_file(pieces)
    for file, blockers in order.blockers(list(own)).items():
        yield from (Need(own[blocker][0], own[file][0]) for blocker in blockers)
