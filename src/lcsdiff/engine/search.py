"""Find an LCS: trim, drop one-sided lines, choose a method, then divide and conquer.

Invariant: the k-th kept token of old equals the k-th kept token of new.
Cost: about twice that of the cheapest of myers, bits and sparse. Memory is linear.

    x A B C y  /  x C D A B y   trim ->  A B C / C D A B   drop ->  A B C / C A B   keep A B
"""

import sys
from array import array
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple, Protocol

from lcsdiff.engine import bits, myers, sparse, table

# Past the work limit speed matters most, so all the pieces together get a sixteenth of it.
_SHARE_PAST_LIMIT = 16


class RowMethod(Protocol):
    """What bits and sparse both offer. Rows are the longer side."""

    def cost(self, rows: list[int], columns: list[int]) -> int: ...
    def rises(self, rows: list[int], columns: list[int]) -> list[int]: ...
    def fits(self, rows: list[int], columns: list[int]) -> bool: ...
    def matches(self, rows: list[int], columns: list[int]) -> Iterator[tuple[int, int]]: ...


class _Side(NamedTuple):
    """A stretch of one input, with a window onto that input's flags for kept tokens."""

    tokens: list[int]
    kept: memoryview

    def part(self, start: int, end: int | None = None) -> "_Side":
        return _Side(self.tokens[start:end], self.kept[start:end])


def common_length(
    old: Sequence[int], new: Sequence[int], algorithm: str, work_limit: int
) -> tuple[int, bool]:
    """The LCS length, and whether it was found within the work limit."""
    search = _Search(counting=True)
    old_kept, _ = search.run(old, new, algorithm, work_limit)
    return old_kept.count(1) + search.unplaced, search.exact


def common_runs(
    old: Sequence[int], new: Sequence[int], algorithm: str, work_limit: int
) -> tuple[Sequence[int], bool]:
    """The LCS as a flat list of (old start, new start, length), and whether it is exact."""
    search = _Search(counting=False)
    return runs_of(*search.run(old, new, algorithm, work_limit)), search.exact


def runs_of(old_kept: bytearray, new_kept: bytearray) -> Sequence[int]:
    old_flags, new_flags = old_kept + b"\0", new_kept + b"\0"
    runs = array("i")
    i = j = old_end = new_end = 0
    while (i := old_flags.find(1, i)) >= 0:
        j = new_flags.find(1, j)
        old_end = old_end if old_end > i else old_flags.find(0, i)
        new_end = new_end if new_end > j else new_flags.find(0, j)
        length = min(old_end - i, new_end - j)
        runs.extend((i, j, length))
        i, j = i + length, j + length
    return runs


class _Search:
    def __init__(self, *, counting: bool) -> None:
        self.counting = counting
        self.unplaced = 0  # LCS items that were only counted, and so have no flags
        self.exact = True

    def run(
        self, old_tokens: Sequence[int], new_tokens: Sequence[int], algorithm: str, budget: int
    ) -> tuple[bytearray, bytearray]:
        old_kept, new_kept = bytearray(len(old_tokens)), bytearray(len(new_tokens))
        old, new = _trim(
            _Side(list(old_tokens), memoryview(old_kept)),
            _Side(list(new_tokens), memoryview(new_kept)),
        )
        if old.tokens and new.tokens:
            old_places, old_shared = _shared(old, new)
            new_places, new_shared = _shared(new, old)
            self._solve(old_shared, new_shared, algorithm, budget)
            for side, places, shared in (
                (old, old_places, old_shared),
                (new, new_places, new_shared),
            ):
                for place in compress(places, shared.kept):
                    side.kept[place] = 1
        return old_kept, new_kept

    def _solve(self, old: _Side, new: _Side, algorithm: str, budget: int) -> None:
        old, new = _trim(old, new)
        if not old.tokens or not new.tokens:
            return
        if algorithm == "table":
            for i, j in table.matches(old.tokens, new.tokens):
                old.kept[i] = new.kept[j] = 1
            return
        rows, columns = _longer_first(old, new)
        method, cost = _cheapest(rows.tokens, columns.tokens, algorithm)
        affordable = algorithm != "myers" and (cost <= budget or len(columns.tokens) <= bits.NARROW)
        if algorithm != "bits" and self._try_myers(
            old, new, cost if affordable else budget, forecast=affordable
        ):
            return
        if not affordable:
            self._cut_blindly(old, new, budget)
        elif self.counting:
            self.unplaced += len(method.rises(rows.tokens, columns.tokens))
        else:
            _divide_by_rows(old, new, method)

    def _try_myers(self, old: _Side, new: _Side, budget: int, *, forecast: bool) -> bool:
        middle = myers.middle(old.tokens, new.tokens, budget, forecast=forecast)
        if middle and self.counting:
            self.unplaced += (len(old.tokens) + len(new.tokens) - middle.distance) // 2
        elif middle:
            for half in _halves(old, new, middle.old, middle.new):
                _divide_by_myers(*half)
        return middle is not None

    def _cut_blindly(self, old: _Side, new: _Side, budget: int) -> None:
        """Halve the work by a cut that a shortest path may not pass through."""
        share = budget // (2 * _SHARE_PAST_LIMIT if self.exact else 2)
        self.exact = False
        for half in _halves(old, new, len(old.tokens) // 2, len(new.tokens) // 2):
            self._solve(*half, "auto", share)


def _cheapest(rows: list[int], columns: list[int], algorithm: str) -> tuple[RowMethod, int]:
    dense = bits.cost(rows, columns)
    if algorithm == "auto" and (thin := sparse.cost(rows, columns)) < dense:
        return sparse, thin
    return bits, dense


def _divide_by_myers(old: _Side, new: _Side) -> None:
    old, new = _trim(old, new)
    if old.tokens and new.tokens:
        middle = myers.middle(old.tokens, new.tokens, sys.maxsize, forecast=False)
        assert middle
        for half in _halves(old, new, middle.old, middle.new):
            _divide_by_myers(*half)


def _divide_by_rows(old: _Side, new: _Side, method: RowMethod) -> None:
    """Hirschberg's division: halve the rows, and cut the columns where both halves do best."""
    rows, columns = _longer_first(*_trim(old, new))
    if not columns.tokens:
        return
    if method.fits(rows.tokens, columns.tokens):
        for i, j in method.matches(rows.tokens, columns.tokens):
            rows.kept[i] = columns.kept[j] = 1
        return
    half, width = len(rows.tokens) // 2, len(columns.tokens)
    above = method.rises(rows.tokens[:half], columns.tokens)
    below = method.rises(rows.tokens[half:][::-1], columns.tokens[::-1])
    cuts = [0, *(column + 1 for column in above)]
    totals = [k + bisect_left(below, width - cut) for k, cut in enumerate(cuts)]
    for part in _halves(rows, columns, half, cuts[totals.index(max(totals))]):
        _divide_by_rows(*part, method)


def _longer_first(old: _Side, new: _Side) -> tuple[_Side, _Side]:
    return (old, new) if len(old.tokens) >= len(new.tokens) else (new, old)


def _halves(old: _Side, new: _Side, i: int, j: int) -> Iterator[tuple[_Side, _Side]]:
    yield old.part(0, i), new.part(0, j)
    yield old.part(i), new.part(j)


def _shared(side: _Side, other: _Side) -> tuple[list[int], _Side]:
    """The places and tokens of `side` that `other` has too. No others can be in an LCS."""
    wanted = list(map(set(other.tokens).__contains__, side.tokens))
    tokens = list(compress(side.tokens, wanted))
    places = list(compress(range(len(wanted)), wanted))
    return places, _Side(tokens, memoryview(bytearray(len(tokens))))


def _trim(old: _Side, new: _Side) -> tuple[_Side, _Side]:
    """Keep the common start and end, and return what lies between."""
    head = _equal_start(old.tokens, new.tokens)
    tail = _equal_start(old.tokens[head:][::-1], new.tokens[head:][::-1])
    for side in old, new:
        side.kept[:head] = b"\1" * head
        side.kept[len(side.tokens) - tail :] = b"\1" * tail
    return old.part(head, len(old.tokens) - tail), new.part(head, len(new.tokens) - tail)


def _equal_start(old: list[int], new: list[int]) -> int:
    count, stride, most = 0, 1, min(len(old), len(new))
    while stride and count < most:
        if old[count : count + stride] == new[count : count + stride]:
            count, stride = count + stride, stride * 2
        else:
            stride //= 2
    return min(count, most)
