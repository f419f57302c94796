"""Myers' O(ND) search, run from both ends until they meet, in linear space.

Invariant: after d edits, ahead[k] is the furthest position in old reached from the start on the
diagonal k = (position in old) - (position in new), and behind[k] the same from the end.
Cost: about D * D steps for D added and removed lines, plus the equal lines passed.

For A B against B A, one edit from each end meets on the diagonal -1: the distance is 2.
"""

from typing import NamedTuple

_STEPS_PER_DIAGONAL = 4
_FORECAST_EVERY = 32


class Middle(NamedTuple):
    """A point halfway along a shortest edit path, and that path's number of edits."""

    old: int
    new: int
    distance: int


def middle(old: list[int], new: list[int], budget: int, *, forecast: bool) -> Middle | None:
    """Search inputs that differ at both ends. Return None once the budget is spent.

    With `forecast`, also give up as soon as progress so far says that it will be.
    """
    n, m = len(old), len(new)
    delta = n - m
    # Negative diagonals wrap round to the end of the lists.
    ahead, behind = [-1] * (n + m + 3), [n + m + 1] * (n + m + 3)
    ahead[0], behind[delta] = 0, n
    from_end = range(delta, delta + 1)
    steps = edits = 0
    while steps <= budget:
        edits += 1
        from_start = _diagonals(0, edits, n, m)
        for k in from_start:
            x = start = ahead[k - 1] + 1 if ahead[k - 1] >= ahead[k + 1] else ahead[k + 1]
            while x < n and x - k < m and old[x] == new[x - k]:
                x += 1
            ahead[k] = x
            steps += x - start
            if x >= behind[k] and k in from_end:
                return Middle(x, x - k, 2 * edits - 1)
        from_end = _diagonals(delta, edits, n, m)
        for k in from_end:
            x = start = behind[k + 1] - 1 if behind[k + 1] <= behind[k - 1] else behind[k - 1]
            while x > 0 and x - k > 0 and old[x - 1] == new[x - k - 1]:
                x -= 1
            behind[k] = x
            steps += start - x
            if x <= ahead[k] and k in from_start:
                return Middle(x, x - k, 2 * edits)
        steps += _STEPS_PER_DIAGONAL * (len(from_start) + len(from_end))
        if forecast and edits % _FORECAST_EVERY == 0 and steps > budget // _FORECAST_EVERY:
            gap = min(2 * behind[k] - k for k in from_end) - max(
                2 * ahead[k] - k for k in from_start
            )
            done = (n + m - gap) / (n + m)
            if steps > budget * done * done:
                break
    return None


def _diagonals(centre: int, edits: int, n: int, m: int) -> range:
    """The diagonals inside the table that `edits` edits can reach from `centre`."""
    low, high = centre - edits, centre + edits
    if low < -m:
        low = -m + (low + m) % 2
    return range(low, min(high, n) + 1, 2)
