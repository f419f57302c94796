"""The table with each row held as one integer, so that one addition fills many cells.

Invariant: bit j of a row is 0 exactly where the table's value rises at column j.
Cost: len(rows) * len(columns) / 64 steps. Memory is linear.

Against the columns B C D, the table's row `1 1 2` is the bits `0 1 0`: it rises at B and at D.
"""

from collections.abc import Iterable, Iterator

# Up to this many columns, keeping every row for the way back still takes linear memory.
NARROW = 512
# Masks for all columns at once would take quadratic memory, so columns go in strips.
_STRIP = 16384


def cost(rows: list[int], columns: list[int]) -> int:
    return len(rows) * ((len(columns) + 63) // 64)


def rises(rows: list[int], columns: list[int]) -> list[int]:
    """The columns at which the table's last row rises. Their number is the LCS length."""
    found: list[int] = []
    carries = bytearray(len(rows))
    for start in range(0, len(columns), _STRIP):
        strip = columns[start : start + _STRIP]
        masks, width = masks_of(strip), len(strip)
        row = ones = (1 << width) - 1
        for i, token in enumerate(rows):
            if token in masks or carries[i]:
                hits = row & masks.get(token, 0)
                total = row + (hits + 1 if carries[i] else hits)
                carries[i] = total >> width
                row = (total & ones) | (row ^ hits)
        found += (j for j, bit in enumerate(f"{row:0{width}b}"[::-1], start) if bit == "0")
    return found


def fits(rows: list[int], columns: list[int]) -> bool:
    """Whether matches() can take this input in linear memory."""
    return len(columns) <= NARROW


def matches(rows: list[int], columns: list[int]) -> Iterator[tuple[int, int]]:
    """The row and column of each item of one LCS, last first."""
    masks = masks_of(columns)
    row = ones = (1 << len(columns)) - 1
    table = [row]
    for token in rows:
        hits = row & masks.get(token, 0)
        row = ((row + hits) & ones) | (row ^ hits)
        table.append(row)
    i, j = len(rows), len(columns)
    while i and j:
        if table[i] >> (j - 1) & 1:
            j -= 1
            continue
        i -= 1
        if table[i] >> (j - 1) & 1:
            j -= 1
            yield i, j


def masks_of(columns: Iterable[int]) -> dict[int, int]:
    """For each token, the bits of the columns that hold it."""
    masks: dict[int, int] = {}
    for j, token in enumerate(columns):
        masks[token] = masks.get(token, 0) | 1 << j
    return masks
