"""The textbook table: slow, plain, and the oracle for every other algorithm.

Invariant: length[i][j] is the LCS length of old[:i] and new[:j].
Cost: len(old) * len(new) cells, in time and in memory.

         B  C  D
      0  0  0  0
    A 0  0  0  0
    B 0 [1] 1  1        Walking back from the last cell finds D, then B.
    D 0  1  1 [2]
"""

from collections.abc import Sequence

from lcsdiff.errors import LcsdiffError

MAX_CELLS = 10_000_000


def matches(old: Sequence[object], new: Sequence[object]) -> list[tuple[int, int]]:
    """The positions, in old and in new, of each item of one LCS."""
    if len(old) * len(new) > MAX_CELLS:
        raise LcsdiffError(
            f"{len(old):,} by {len(new):,} lines is too large for the table algorithm "
            f"(its limit is {MAX_CELLS:,} cells); use --algorithm auto"
        )
    return _backtrack(_fill(old, new), old, new)


def _fill(old: Sequence[object], new: Sequence[object]) -> list[list[int]]:
    length = [[0] * (len(new) + 1) for _ in range(len(old) + 1)]
    for i in range(1, len(old) + 1):
        for j in range(1, len(new) + 1):
            if old[i - 1] == new[j - 1]:
                length[i][j] = length[i - 1][j - 1] + 1
            else:
                length[i][j] = max(length[i - 1][j], length[i][j - 1])
    return length


def _backtrack(
    length: list[list[int]], old: Sequence[object], new: Sequence[object]
) -> list[tuple[int, int]]:
    found = []
    i, j = len(old), len(new)
    while i and j:
        if old[i - 1] == new[j - 1]:
            i, j = i - 1, j - 1
            found.append((i, j))
        elif length[i - 1][j] > length[i][j - 1]:
            i -= 1
        else:
            j -= 1
    return found[::-1]
