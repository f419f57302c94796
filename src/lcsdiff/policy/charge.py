"""Which of a file's changed lines its author answers for."""

import re
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from itertools import groupby

from lcsdiff.diff.lines import Lines, comparable
from lcsdiff.diff.options import DiffOptions
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.policy.moves import Edits


def chargeable(data: bytes, switches: frozenset[str]) -> bytes:
    """The content without what the policy ignores. Its shortest diff is the least charge."""
    if "ignore-all-space" in switches:
        data = comparable(Lines(data), DiffOptions(ignore_all_space=True)).data
    if "ignore-blank-lines" in switches:
        data = re.sub(rb"\n(?:\r?\n)++", b"\n", b"\n" + data)[1:]
    return data


def beyond_parents(diffs: Sequence[LineDiff]) -> tuple[Edits, Edits]:
    """The lines removed from every parent, and those added to every parent. Each diff is from
    one parent to the same result, and an ordinary commit is the case of one parent."""
    first, *others = diffs
    removed = list(_removed_lines(first))
    added = set(_added_lines(first))
    for other in others:
        removed = list(_also_removed(removed, first.old, other))
        added.intersection_update(_added_lines(other))
    old_lines = [index for index, _, _ in removed]
    return Edits(first.old, _ranges(old_lines)), Edits(first.new, _ranges(sorted(added)))


# A removed line's index, and the range of the result that stands in its place.
_Removal = tuple[int, int, int]


def _added_lines(diff: LineDiff) -> Iterator[int]:
    for change in diff.changes:
        yield from range(change.new_start, change.new_end)


def _removed_lines(diff: LineDiff) -> Iterator[_Removal]:
    for old_start, old_end, new_start, new_end in diff.changes:
        yield from ((index, new_start, new_end) for index in range(old_start, old_end))


def _also_removed(removed: list[_Removal], old: Lines, other: LineDiff) -> Iterator[_Removal]:
    """The other parent lost an equal line, at the same place in the result."""
    places: dict[bytes, deque[tuple[int, int]]] = defaultdict(deque)
    for index, start, end in _removed_lines(other):
        places[other.old.line(index)].append((start, end))
    for index, start, end in removed:
        queue = places[old.line(index)]
        while queue and queue[0][1] < start:
            queue.popleft()
        if queue and queue[0][0] <= end:
            queue.popleft()
            yield index, start, end


def _ranges(indexes: list[int]) -> list[tuple[int, int]]:
    runs = groupby(enumerate(indexes), lambda entry: entry[1] - entry[0])
    return [(run[0][1], run[-1][1] + 1) for run in (list(entries) for _, entries in runs)]
