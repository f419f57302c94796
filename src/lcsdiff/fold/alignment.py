"""Two lists of tokens in, the edits between them out: our LCS, one level down.

It first keeps to the lines that the diff kept. But in reformatted text some are kept by chance,
such as a `}` at another depth. So a free search may then replace any stretch whose edits it halves.
Invariant: all that is outside the edits is equal, but for the depth of indentation.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from lcsdiff import engine
from lcsdiff.engine.lines import intern_items
from lcsdiff.model import Change

_WORK_LIMIT = 100_000_000
_LONGEST_SLIDE = 60
DEPTHS = dict.fromkeys((b"(", b"[", b"{"), 1) | dict.fromkeys((b")", b"]", b"}"), -1)


class Row(NamedTuple):
    """One side's tokens."""

    keys: Sequence[bytes]
    lines: Sequence[int]
    is_changed: Callable[[int], bool]  # of a line

    def starts_line(self, place: int) -> bool:
        return not 0 < place < len(self.lines) or self.lines[place - 1] != self.lines[place]

    def kept_with_words(self, start: int, end: int) -> list[int]:
        """The lines that the diff kept, of those with a word among these tokens."""
        both = zip(self.keys[start:end], self.lines[start:end], strict=True)
        lines = dict.fromkeys(line for key, line in both if key[:1].isalnum())
        return [line for line in lines if not self.is_changed(line)]


def edits_between(old: Row, new: Row, kept: Iterable[Change] = ()) -> list[Change]:
    whole = Change(0, len(old.keys), 0, len(new.keys))
    anchors = [run for each in kept for run in _between(_search(old, new, each), each)]
    gaps = [
        gap
        for gap in _between(anchors, whole)
        if old.keys[slice(*gap[:2])] != new.keys[slice(*gap[2:])]
    ]
    edits = _slid([edit for gap in gaps for edit in _search(old, new, gap)], old, new)
    if len(gaps) < 2:
        return edits
    span = Change(gaps[0].old_start, gaps[-1].old_end, gaps[0].new_start, gaps[-1].new_end)
    return list(_best_of(edits, _slid(_search(old, new, span), old, new), old, new))


def runs_between(edits: Iterable[Change], old: Row, new: Row) -> list[Change]:
    return list(_between(edits, Change(0, len(old.keys), 0, len(new.keys))))


def _search(old: Row, new: Row, span: Change) -> list[Change]:
    before, after = old.keys[span.old_start : span.old_end], new.keys[span.new_start : span.new_end]
    if before == after:
        return []
    if not before or not after:
        return [span]
    flat, _ = engine.common_runs(*intern_items(before, after), "auto", _WORK_LIMIT)
    i, j = span.old_start, span.new_start
    runs = zip(flat[::3], flat[1::3], flat[2::3], strict=True)
    return list(_between((Change(i + a, i + a + n, j + b, j + b + n) for a, b, n in runs), span))


def _between(parts: Iterable[Change], span: Change) -> Iterator[Change]:
    i, j = span.old_start, span.new_start
    for old_start, old_end, new_start, new_end in parts:
        if i < old_start or j < new_start:
            yield Change(i, old_start, j, new_start)
        i, j = old_end, new_end
    if i < span.old_end or j < span.new_end:
        yield Change(i, span.old_end, j, span.new_end)


def _slid(edits: list[Change], old: Row, new: Row) -> list[Change]:
    """Put each insertion and deletion on changed lines, whole lines, and with brackets in pairs."""
    floor = 0
    for place, edit in enumerate(edits):
        ceiling = edits[place + 1].old_start if place + 1 < len(edits) else len(old.keys)
        if (is_gain := edit.old_start == edit.old_end) or edit.new_start == edit.new_end:
            row, (start, end) = (new, edit[2:]) if is_gain else (old, edit[:2])
            by = _best_slide(row, start, end, edit.old_start - floor, ceiling - edit.old_end)
            edits[place] = edit = Change(*(each + by for each in edit)) if by else edit
        floor = edit.old_end
    return edits


def _best_slide(row: Row, start: int, end: int, room_above: int, room_below: int) -> int:
    keys, low, high = row.keys, 0, 0
    while -low < min(room_above, _LONGEST_SLIDE) and keys[start + low - 1] == keys[end + low - 1]:
        low -= 1
    while high < min(room_below, _LONGEST_SLIDE) and keys[start + high] == keys[end + high]:
        high += 1

    def faults(by: int) -> tuple[int, int, int]:
        first, last = start + by, end + by
        depth = lowest = 0
        for key in keys[first : min(last, first + _LONGEST_SLIDE)]:
            depth += DEPTHS.get(key, 0)
            lowest = min(lowest, depth)
        on_kept = 2 - row.is_changed(row.lines[first]) - row.is_changed(row.lines[last - 1])
        return on_kept, not (row.starts_line(first) and row.starts_line(last)), -lowest

    return min(range(low, high + 1), key=faults) if low < high else 0


def _best_of(anchored: list[Change], free: list[Change], old: Row, new: Row) -> Iterator[Change]:
    """Choose between them anew wherever both have come to the same place."""
    both = sorted(
        (e.old_start + e.new_start, n, e) for n, own in enumerate((anchored, free)) for e in own
    )
    taken: tuple[list[Change], list[Change]] = [], []
    costs, lead, reach = [0, 0], 0, 0
    for place, (_, which, edit) in enumerate(both):
        removed, added = edit.old_end - edit.old_start, edit.new_end - edit.new_start
        taken[which].append(edit)
        costs[which] += removed + added
        lead += (added - removed) * (1 if which else -1)
        reach = max(reach, edit.old_end + edit.new_end)
        if not lead and (place + 1 == len(both) or both[place + 1][0] > reach):
            # No view could show an edit that lies on a kept line.
            is_better = 2 * costs[1] <= costs[0] and not any(
                old.kept_with_words(*each[:2]) or new.kept_with_words(*each[2:])
                for each in taken[1]
            )
            yield from taken[is_better]
            taken, costs = ([], []), [0, 0]
