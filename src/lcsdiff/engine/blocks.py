"""Among the shortest diffs, choose one with few blocks.

Lines that are surely matched right pin the diff. Each window between two pins is matched again,
for the longest subsequence first and the fewest gaps second.

Invariant: the LCS keeps its length.
Cost: one binary search for each pair of equal lines in a window. Dense windows are left alone.

    x A B / y A z A B      keeping the first A makes two blocks; keeping the second makes one
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lcsdiff.engine import sparse
from lcsdiff.engine.search import runs_of

# A line unique to both sides pins a run at least this long. Shorter runs often tie with others.
_PINNING_RUN = 8
# Any line this deep inside a run pins it.
_PINNING_DEPTH = 16
_MAX_WINDOW_LINES = 8192
_MAX_PAIRS_PER_LINE = 64
_MATCH_SCORE = _MAX_WINDOW_LINES  # more than all the gaps of a window can cost


class _Chain(NamedTuple):
    score: int
    old: int
    new: int
    before: "_Chain | None"


def fewest_blocks(old: Sequence[int], new: Sequence[int], runs: Sequence[int]) -> Sequence[int]:
    old_kept, new_kept = bytearray(len(old)), bytearray(len(new))
    triples = list(zip(runs[::3], runs[1::3], runs[2::3], strict=True))
    for i, j, length in triples:
        old_kept[i : i + length] = new_kept[j : j + length] = b"\1" * length
    for old_span, new_span in _windows(old, new, triples):
        rows, columns = list(old[old_span]), list(new[new_span])
        lines = len(rows) + len(columns)
        if lines < _MAX_WINDOW_LINES and (
            sparse.equal_pairs(rows, columns) <= _MAX_PAIRS_PER_LINE * lines
        ):
            old_kept[old_span], new_kept[new_span] = _match_again(rows, columns)
    return runs_of(old_kept, new_kept)


def _windows(
    old: Sequence[int], new: Sequence[int], runs: list[tuple[int, int, int]]
) -> Iterator[tuple[slice, slice]]:
    """The stretches between pins that hold a loose run, and so may hold a needless block."""
    if not runs:
        return
    uses = Counter(old)
    uses.update(new)

    def depth_of_pin(positions: range) -> int | None:
        if len(positions) >= _PINNING_RUN:
            for depth, position in enumerate(positions):
                if uses[old[position]] == 2 or _PINNING_DEPTH <= depth < len(positions) / 2:
                    return depth
        return None

    old_start = new_start = 0
    loose = False
    for i, j, length in runs:
        head = depth_of_pin(range(i, i + length))
        tail = depth_of_pin(range(i + length - 1, i - 1, -1))
        if head is None or tail is None:
            loose = True
            continue
        if loose:
            yield slice(old_start, i + head), slice(new_start, j + head)
        old_start, new_start, loose = i + length - tail, j + length - tail, False
    if loose:
        yield slice(old_start, len(old)), slice(new_start, len(new))


def _match_again(rows: list[int], columns: list[int]) -> tuple[bytearray, bytearray]:
    where = sparse.places(columns)
    where[-1] = [len(columns)]  # the pin that closes the window
    # A staircase: the best chain that ends at or before each column, with rising scores.
    start = _Chain(0, -1, -1, None)
    ends, scores, chains = [-1], [0], [start]
    row_above = {-1: start}
    for i, token in enumerate([*rows, -1]):
        row = {}
        for j in where.get(token, ()):
            k = bisect_left(ends, j)
            before, score = chains[k - 1], scores[k - 1] - 1
            if (touching := row_above.get(j - 1)) and touching.score >= score:
                before, score = touching, touching.score
            score += _MATCH_SCORE
            chain = row[j] = _Chain(score, i, j, before)
            if k == len(ends) or ends[k] != j or scores[k] < score:
                beaten = slice(k, bisect_right(scores, score, k))
                ends[beaten], scores[beaten], chains[beaten] = (j,), (score,), (chain,)
        row_above = row
    old_kept, new_kept = bytearray(len(rows)), bytearray(len(columns))
    link = row_above[len(columns)].before
    while link and link is not start:
        old_kept[link.old] = new_kept[link.new] = 1
        link = link.before
    return old_kept, new_kept
