"""Pair removed lines with the added lines that they became.

Likeness is the share of two lines' bytes that is in their LCS. The pairs keep their order, and
have the greatest total of likeness above the threshold.

Cost: linear in the number of lines, since only a line's start and a band of partners are tried.

    x=1 / y=3, x=2      x=1 pairs with x=2 (two thirds alike), not with y=3 (one third)
"""

from array import array
from collections.abc import Sequence
from itertools import pairwise

from lcsdiff.engine.bits import masks_of

_BYTES_COMPARED = 256
_SCALE = 1000
_THRESHOLD = 500
_BAND_PER_LINE = 4
_BAND_AT_LEAST = 2048


def pair_lines(
    old_data: bytes, old_starts: Sequence[int], new_data: bytes, new_starts: Sequence[int]
) -> Sequence[int]:
    """The pairs as a flat list of (old line, new line), last first."""
    old, new = _heads(old_data, old_starts), _heads(new_data, new_starts)
    pairs = array("i")
    if not old or not new:
        return pairs
    reach = max(_BAND_PER_LINE * (len(old) + len(new)), _BAND_AT_LEAST) // len(old)
    # best[j] is the best chain among the first j lines of new: its score and its last link.
    best = [(0, -1)]
    links: list[tuple[int, int, int]] = []  # old line, new line, the link before
    for i, head in enumerate(old):
        masks = masks_of(head)
        centre = i * len(new) // len(old)
        low, high = max(centre - reach, 0), min(centre + reach + 1, len(new))
        best += [best[-1]] * (high + 1 - len(best))
        diagonal = best[low]
        for j in range(low, high):
            above = best[j + 1]
            winner = above if above[0] >= best[j][0] else best[j]
            gain = _gain(masks, len(head), new[j])
            if gain > 0 and diagonal[0] + gain > winner[0]:
                winner = (diagonal[0] + gain, len(links))
                links.append((i, j, diagonal[1]))
            diagonal, best[j + 1] = above, winner
    link = best[-1][1]
    while link >= 0:
        i, j, link = links[link]
        pairs.extend((i, j))
    return pairs


def _heads(data: bytes, starts: Sequence[int]) -> list[bytes]:
    return [data[start : min(end, start + _BYTES_COMPARED)] for start, end in pairwise(starts)]


def _gain(masks: dict[int, int], length: int, other: bytes) -> int:
    """What pairing two lines is worth: above 0 when they are alike enough."""
    total = length + len(other)
    if not total:
        return 1  # two blank lines pair, but never at the cost of a real pair
    if 2 * _SCALE * min(length, len(other)) < _THRESHOLD * total:
        return 0
    row = ones = (1 << length) - 1
    for mask in filter(None, map(masks.get, other)):
        hits = row & mask
        row = (row + hits) | (row ^ hits)
    common = length - (row & ones).bit_count()
    return 2 * _SCALE * common // total - _THRESHOLD + 1
