"""Apply the rules that a part must keep if it is to work, and tell which one made it too large.

What they join past a limit is a knot: a commit that breaks `git bisect` is worse than a large one.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple

from lcsdiff.split.grouping.groups import Group, Groups
from lcsdiff.split.grouping.order import Need
from lcsdiff.split.grouping.together import Pair
from lcsdiff.split.pieces import NEW, OLD, Piece
from lcsdiff.text import one_line, shown

Rule = Literal["whole", "name", "signature", "import", "test"]

_WHY = {
    "whole": "{} works only with all its edits",
    "name": "{} and the other edits need each other",
    "signature": "{} changes, and its uses must change with it",
    "import": "the import of {} does not build without a use",
    "test": "{} changes with the code that it tests",
}


class Knot(NamedTuple):
    """Why some pieces are one part, though it is over a limit."""

    rule: Rule  # that took it past the limit
    name: bytes  # of the definition or file that the rule was most about

    @property
    def why(self) -> str:
        return _WHY[self.rule].format(f"`{one_line(shown(self.name))}`")


class Knots:
    def __init__(self, groups: Groups, *, keeps_limits: bool) -> None:
        """With `keeps_limits`, these rules too give way, and there are no knots."""
        self._groups, self._firmly = groups, not keeps_limits
        self.needs: list[Need] = []  # all that no part should break
        self._found: dict[Piece, Knot] = {}

    def order(self, rule: Rule, needs: Iterable[Need]) -> None:
        self._groups.order(own := list(needs), firmly=self._firmly)
        self.needs += own
        self._note(rule, own, either_way=True)

    def tie(self, rule: Rule, pairs: Iterable[Pair]) -> None:
        """The first of each pair is what the rule is about."""
        self._groups.tie(own := list(pairs), firmly=self._firmly)
        self.needs += (Need(*ends) for a, b in own if self._firmly for ends in ((a, b), (b, a)))
        self._note(rule, own, either_way=False)

    def tie_import(self, choices: Sequence[Need]) -> None:
        """To the use that joins the least, as the others can then come after it, or go before."""
        self._groups.tie_one(choices)
        if self._firmly:
            need = min(choices, key=lambda pair: self._groups.size_with(*pair))
            self.tie("import", [need if need.earlier.imports[NEW] else (need.later, need.earlier)])

    def widen(self, beside: Callable[[Sequence[Piece]], Iterable[Piece]]) -> None:
        """A knot is over the limit anyway, so it takes in what it is only likely to need."""
        for piece in list(self._found):
            others = beside(self._groups.of[piece].pieces)
            self._groups.tie(((piece, other) for other in others), firmly=True)

    def prefer(self, needs: Iterable[Need]) -> None:
        """These give way to the limits, unless a part is over them already."""
        for need in needs:
            is_over = not all(self._groups.of[piece].load.fits for piece in need)
            self._groups.order([need], firmly=self._firmly and is_over)

    def by_group(self) -> dict[Group, Knot]:
        """Where knots have joined, the first stands for all."""
        return {self._groups.of[piece]: knot for piece, knot in reversed(self._found.items())}

    def _note(self, rule: Rule, pairs: Sequence[Pair], *, either_way: bool) -> None:
        of, known = self._groups.of, self.by_group()
        weights: dict[Group, Counter[Piece]] = defaultdict(Counter)
        for a, b in pairs if self._firmly else ():
            if (group := of[a]) is of[b] and not group.load.fits and a is not b:
                weights[group][a] += b.size
                weights[group][b] += a.size * either_way
        for own in (own for group, own in weights.items() if group not in known):
            piece = max(own, key=lambda each: (bool(each.title) and either_way, own[each]))
            imported = [*piece.imports[NEW], *piece.imports[OLD]]
            names = imported[:1] if rule == "import" else piece.title
            # A test's title is a sentence in quotes, which says enough without its suites.
            names = names if all(name[:1] not in b"'\"`" for name in names) else names[-1:]
            self._found[piece] = Knot(rule, b".".join(names) or piece.file.path)
