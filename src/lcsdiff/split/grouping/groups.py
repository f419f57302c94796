"""Pieces that are to be one part, and the order that such groups must keep.

Invariant: a joined group is within the limits, unless it was joined firmly. No join makes two
groups need each other, as far as a search of _STEPS_SEARCHED steps can tell.
Cost: a join takes that search, and time in proportion to the smaller group.

Where A defines what B uses, and B what C uses, A may join B. It may not join C alone, since B
could then come neither before nor after.
"""

import heapq
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import pairwise
from operator import attrgetter
from typing import Any

from lcsdiff.split.grouping.likeness import Profile
from lcsdiff.split.grouping.loads import Load, all_fit, total
from lcsdiff.split.grouping.order import Need
from lcsdiff.split.pieces import Piece

_STEPS_SEARCHED = 1000
_LATER = attrgetter("later")


@dataclass(eq=False)
class Group:
    number: int  # of its first piece, in the order of paths and lines
    pieces: list[Piece]
    load: Load
    profile: Profile
    earlier: dict["Group", None] = field(default_factory=dict)
    later: dict["Group", None] = field(default_factory=dict)


class Groups:
    def __init__(self, loads: Mapping[Piece, Load], profiles: Mapping[Piece, Profile]) -> None:
        self.of = {
            piece: Group(number, [piece], total([load]), profiles[piece])
            for number, (piece, load) in enumerate(loads.items())
        }
        # Groups only grow, so what they could not do once, they never can.
        self._apart: set[tuple[Group, Group]] = set()

    def order(self, needs: Iterable[Need], *, firmly: bool = False) -> None:
        """A need that would close a circle joins all of that, if it may, and else is dropped."""
        for need in needs:
            earlier, later = self.of[need.earlier], self.of[need.later]
            if later is earlier or later in earlier.later:
                continue
            if _leads_to([later], earlier):
                self._join_all(later, earlier, firmly=firmly)
            else:
                earlier.later[later] = later.earlier[earlier] = None

    def all(self) -> list[Group]:
        return list(dict.fromkeys(self.of.values()))

    def join(self, a: Group, b: Group) -> Group | None:
        """The one that took the other in, if they may be one."""
        if a is b or not a.load.has_room_for(b.load) or _is_between(a, b) or _is_between(b, a):
            return None
        return self._merge(a, b)

    def _join_all(self, a: Group, b: Group, *, firmly: bool = False) -> bool:
        """With whatever must come between them."""
        if a is b or (not firmly and ((a, b) in self._apart or not a.load.has_room_for(b.load))):
            return a is b
        members = [a, *(_between(a, b) or _between(b, a)), b]
        if joins := firmly or len(members) == 2 or all_fit(group.load for group in members):
            reduce(self._merge, members)
        else:
            self._apart.add((a, b))
        return joins

    def _merge(self, a: Group, b: Group) -> Group:
        kept, gone = (a, b) if len(a.pieces) >= len(b.pieces) else (b, a)
        kept.number = min(a.number, b.number)
        kept.pieces += gone.pieces
        kept.load.add(gone.load)
        kept.profile.add(gone.profile)
        self.of.update(dict.fromkeys(gone.pieces, kept))
        for other in gone.earlier:
            del other.later[gone]
            if other is not kept:
                other.later[kept] = kept.earlier[other] = None
        for other in gone.later:
            del other.earlier[gone]
            if other is not kept:
                other.earlier[kept] = kept.later[other] = None
        return kept

    def tie(self, pairs: Iterable[tuple[Piece, Piece]], *, firmly: bool = False) -> None:
        for a, b in pairs:
            self._join_all(self.of[a], self.of[b], firmly=firmly)

    def tie_each(self, lists: Iterable[Sequence[Piece]]) -> None:
        """Each list, but only if all of it may fit."""
        for pieces in lists:
            if all_fit(group.load for group in dict.fromkeys(map(self.of.__getitem__, pieces))):
                self.tie(pairwise(pieces))

    def tie_one(self, pairs: Sequence[tuple[Piece, Piece]]) -> None:
        """The first pair that can be, unless one is already."""
        ends = [(self.of[a], self.of[b]) for a, b in pairs]
        if all(a is not b for a, b in ends):
            for a, b in ends:
                if self._join_all(a, b):
                    break

    def size_with(self, a: Piece, b: Piece) -> int:
        """Of all that a tie of the two would join."""
        if (first := self.of[a]) is (last := self.of[b]):
            return 0
        return sum(group.profile.size for group in (first, *_between(first, last), last))

    def join_neighbours(self, ordered: Sequence[Group]) -> None:
        """Nothing stands between them, so only a limit can keep them apart."""
        reduce(lambda a, b: self._merge(a, b) if a.load.has_room_for(b.load) else b, ordered)

    def in_order(self, rank: Callable[[Group], Any]) -> list[Group]:
        """Each after those that it needs, and otherwise by rank."""
        groups = sorted(self.all(), key=lambda group: (rank(group), group.number))
        places = {group: place for place, group in enumerate(groups)}
        waiting = {group: len(group.earlier) for group in groups}
        queue = [(count, places[group]) for group, count in waiting.items()]
        heapq.heapify(queue)
        ordered = []
        while queue:
            group = groups[heapq.heappop(queue)[1]]
            if waiting.pop(group, None) is not None:
                ordered.append(group)
                for other in group.later.keys() & waiting.keys():
                    waiting[other] -= 1
                    heapq.heappush(queue, (waiting[other], places[other]))
        return ordered


def _is_between(first: Group, last: Group) -> bool:
    """Whether some third group must come after the one and before the other."""
    return _leads_to((group for group in first.later if group is not last), last)


def _leads_to(starts: Iterable[Group], goal: Group) -> bool:
    return bool(goal.earlier) and any(goal in each.later for each in _reached(starts, _LATER))


def _between(first: Group, last: Group) -> list[Group]:
    if not first.later or not last.earlier:
        return []
    after = set(_reached(first.later, _LATER))
    if last not in after:
        return []
    return list(_reached([last], lambda group: [e for e in group.earlier if e in after]))[1:]


def _reached(
    starts: Iterable[Group], step: Callable[[Group], Collection[Group]]
) -> Iterator[Group]:
    """Those too."""
    queue, steps = list(starts), 0
    seen = set(queue)
    for group in queue:
        yield group
        if steps < _STEPS_SEARCHED:
            steps += len(others := step(group))
            queue += (fresh := [other for other in others if other not in seen])
            seen.update(fresh)
