"""Order and join pieces by each rule, the surest first, since a later one must give way.

Those that a part needs in order to work go through Knots. The rest give way to the limits too.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

from lcsdiff.split.file_roles import is_sample
from lcsdiff.split.grouping import order, together
from lcsdiff.split.grouping.declarations import with_their_uses
from lcsdiff.split.grouping.exports import with_their_imports
from lcsdiff.split.grouping.features import Features
from lcsdiff.split.grouping.groups import Groups
from lcsdiff.split.grouping.knots import Knots
from lcsdiff.split.grouping.modules import Modules
from lcsdiff.split.grouping.names import Names
from lcsdiff.split.grouping.order import Need
from lcsdiff.split.grouping.vocabulary import Vocabulary
from lcsdiff.split.pieces import NEW, OLD, File, Move, Piece, by_file

_MOST_PIECES_GUESSED = 1500  # among more, a common name would link all with all


def apply_rules(
    groups: Groups, knots: Knots, vocabulary: Vocabulary, moved: Sequence[Move]
) -> None:
    pieces = list(groups.of)
    names, supplies = Names(pieces, vocabulary), list(order.supplies(pieces))
    modules = Modules(pieces, names.users, vocabulary)
    functions, moves = list(together.in_one_function(pieces)), list(together.moves(pieces, moved))
    uses = list(dict.fromkeys(chain(names.needs(), modules.needs(), names.methods(sure=True))))
    twins, handovers = list(names.declared_twice()), list(names.handovers())
    blocks, methods = list(together.in_one_block(pieces)), list(names.methods(sure=False))
    imports = [own for own in supplies if own[0].earlier.imports[NEW] or own[0].later.imports[OLD]]

    knots.order("name", [*_clearing_the_way(pieces), *order.nesting(pieces)])
    knots.tie("whole", [*functions, *together.in_one_fixture(pieces)])
    groups.tie(together.locks(pieces))
    in_files = (
        order.renames(pieces),
        *supplies,
        order.edited_imports(pieces),
        order.preambles(pieces),
    )
    knots.order("name", chain(*in_files, names.interfaces(), uses, handovers, modules.linked(uses)))
    knots.order("name", with_their_imports(pieces))
    knots.tie("name", modules.in_one_place())
    knots.tie("signature", (pair for pair in twins if pair[0].file.scope == "program"))
    knots.order("signature", with_their_uses(pieces, names.users))
    features, calls = None, []
    if len(pieces) <= _MOST_PIECES_GUESSED:
        calls = list(names.changed_with_their_uses())
        links = [*functions, *uses, *methods, *twins, *handovers, *calls, *moves]
        features = Features(pieces, links, names, vocabulary)
        knots.tie("test", features.checks())
        knots.widen(features.edits_beside)
    for choices in imports:
        if (language := choices[0].earlier.file.parsed_as) and language.refuses_unused_imports:
            knots.tie_import(choices)

    knots.prefer([*methods, *order.fields(pieces)])
    # Where a move is too large for one part, no commit is to be without the lines.
    groups.order(Need(target, source) for source, target in moves if not source.is_a_test)
    groups.tie_each(own for own in blocks if _is_a_leaf(own[0].file))
    groups.tie_each(names.types())
    groups.tie([*twins, *handovers])
    groups.tie_each(modules.listed())
    for choices in imports:
        groups.tie_one(choices)

    if features:
        groups.order(names.guesses())
        groups.tie(calls)
        groups.order(names.after_changes())
        for own in blocks:
            groups.tie(pairwise(filter(_rewrites, own)))
        _for_the_tests(groups, features)

    groups.tie_each(blocks)
    for choices in supplies:
        groups.tie_one(choices)
    groups.tie([*moves, *uses, *methods])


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
    # So much is likely to matter to any test.
    large = [piece for piece in edits if not groups.of[piece].load.fits]
    for test, tested in features.tested.items():
        side = NEW if test.new.strip() else OLD
        groups.order(order.needs_on(side, ((p, test) for p in (large if tested else edits))))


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
