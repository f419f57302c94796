"""Hunt and Szymanski's method: visit only the cells where two lines are equal.

Invariant: ends[k] is the first column at which a common subsequence of k + 1 items can end.
Cost: one binary search for each pair of equal lines, so shuffled unique lines are cheap.

For the rows B A C against the columns A B C, ends goes [1], [0], [0, 2].
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import repeat

_STEPS_PER_PAIR = 16
_PAIRS_KEPT_PER_LINE = 4


def equal_pairs(rows: list[int], columns: list[int]) -> int:
    return sum(map(Counter(columns).get, rows, repeat(0)))


def places(columns: list[int]) -> dict[int, list[int]]:
    """Each token's columns, last first, so that a row can never extend its own match."""
    found: dict[int, list[int]] = {}
    for j in reversed(range(len(columns))):
        found.setdefault(columns[j], []).append(j)
    return found


def cost(rows: list[int], columns: list[int]) -> int:
    return equal_pairs(rows, columns) * _STEPS_PER_PAIR


def rises(rows: list[int], columns: list[int]) -> list[int]:
    """The columns at which the table's last row rises. Their number is the LCS length."""
    where = places(columns)
    ends: list[int] = []
    for token in rows:
        for j in where.get(token, ()):
            k = bisect_left(ends, j)
            ends[k : k + 1] = (j,)
    return ends


def fits(rows: list[int], columns: list[int]) -> bool:
    """Whether matches() can take this input in linear memory."""
    return equal_pairs(rows, columns) <= _PAIRS_KEPT_PER_LINE * (len(rows) + len(columns))


def matches(rows: list[int], columns: list[int]) -> Iterator[tuple[int, int]]:
    """The row and column of each item of one LCS, last first."""
    where = places(columns)
    ends: list[int] = []
    links: list[tuple[int, int, int]] = []  # row, column, the link before
    last_link = [-1]  # by subsequence length
    for i, token in enumerate(rows):
        for j in where.get(token, ()):
            k = bisect_left(ends, j)
            if k == len(ends) or ends[k] != j:
                ends[k : k + 1] = (j,)
                last_link[k + 1 : k + 2] = (len(links),)
                links.append((i, j, last_link[k]))
    link = last_link[-1]
    while link >= 0:
        i, j, link = links[link]
        yield i, j
