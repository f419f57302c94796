"""Join groups, always the two that are most alike, until what is left is different work.

Invariant: groups that seem to be different work are joined only while there are more than
_SPARE_PARTS groups beyond what the limits call for.
Cost: n log n in the pieces. Each group is held against only _PARTNERS others, those with which it
shares its rarest clues, and these are chosen anew each time that half the groups are gone.

With A-B at 3, B-C at 1 and C-D at -2, A joins B. C is then held against the two together, and
joins them if it is still alike and there is room. D stays apart.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, islice

from lcsdiff.split.grouping.groups import Group, Groups
from lcsdiff.split.grouping.likeness import likeness
from lcsdiff.split.grouping.loads import total

_SPARE_PARTS = 1
_PARTNERS = 12


def gather(groups: Groups, members: Sequence[Group]) -> None:
    members = [group for group in members if group.load.fits]
    most = most_parts(members)
    while len(fewer := _Round(groups, members).run(most)) < len(members):
        members = fewer


def most_parts(members: Sequence[Group]) -> int:
    fewest = total(group.load for group in members).fewest_parts
    return fewest + _SPARE_PARTS if fewest > 1 else 1


class _Round:
    def __init__(self, groups: Groups, members: Sequence[Group]) -> None:
        self._groups = groups
        self._partners: dict[Group, dict[Group, float]] = {group: {} for group in members}
        self._queue: list[tuple[float, int, Group, Group]] = []
        self._turns = count()
        for a, b in _nominations(members):
            self._offer(a, b)

    def run(self, most: int) -> list[Group]:
        partners, half = self._partners, len(self._partners) // 2
        while self._queue and len(partners) > half:
            unlikeness, _, a, b = heapq.heappop(self._queue)
            if a not in partners or partners[a].get(b) != -unlikeness:
                continue
            if unlikeness > 0 and len(partners) <= most:
                break
            if joined := self._groups.join(a, b):
                self._replace(a, b, joined)
        return sorted(partners, key=lambda group: group.number)

    def _offer(self, a: Group, b: Group) -> None:
        if b not in self._partners[a] and a.load.has_room_for(b.load):
            score = likeness(a.profile, b.profile, a.load.fullness, b.load.fullness)
            self._partners[a][b] = self._partners[b][a] = score
            heapq.heappush(self._queue, (-score, next(self._turns), a, b))

    def _replace(self, a: Group, b: Group, joined: Group) -> None:
        best: dict[Group, float] = {}
        for group in a, b:
            for other, score in self._partners.pop(group).items():
                del self._partners[other][group]
                if other is not b:
                    best[other] = max(score, best.get(other, score))
        self._partners[joined] = {}
        for other in heapq.nlargest(_PARTNERS, best, key=best.__getitem__):
            self._offer(joined, other)


def _nominations(members: Sequence[Group]) -> Iterator[tuple[Group, Group]]:
    holders: dict[int, list[Group]] = defaultdict(list)
    places: dict[Group, list[tuple[Sequence[Group], int]]] = {group: [] for group in members}
    for group in members:
        for clue in group.profile.strengths:
            places[group].append((holders[clue], len(holders[clue])))
            holders[clue].append(group)
    for place, (group, rows) in enumerate(places.items()):
        rarest = sorted((entry for entry in rows if len(entry[0]) > 1), key=lambda e: len(e[0]))
        found: dict[Group, None] = {}
        for row, at in (*rarest, (members, place)):
            near = (*row[at + 1 : at + 1 + _PARTNERS], *reversed(row[max(at - _PARTNERS, 0) : at]))
            found.update(dict.fromkeys(near))
            if len(found) >= _PARTNERS:
                break
        yield from ((group, other) for other in islice(found, _PARTNERS))
