"""What a merge would be by itself, so that its author answers only for the rest.

Changes that touch no other side's are taken as they are. Where sides conflict, any of them may
win for free, so there is one result for each side: the one in which it wins every conflict.

    ancestor a b c, sides A b c and a b C     both results are A b C
"""

from collections.abc import Sequence
from typing import NamedTuple

from lcsdiff.diff.lines import Lines
from lcsdiff.diff.options import DiffOptions
from lcsdiff.diff.pipeline import diff_lines


class _Edit(NamedTuple):
    start: int
    end: int
    side: int
    text: bytes


def merged_for_each(ancestor: bytes, sides: Sequence[bytes], options: DiffOptions) -> list[bytes]:
    diffs = [diff_lines(ancestor, side, options) for side in sides]
    edits = sorted(
        _Edit(old_start, old_end, side, diff.new.block(new_start, new_end))
        for side, diff in enumerate(diffs)
        for old_start, old_end, new_start, new_end in diff.changes
    )
    clusters: list[list[_Edit]] = []
    reach = -1
    for edit in edits:
        if edit.start > reach:
            clusters.append([])
        clusters[-1].append(edit)
        reach = max(reach, edit.end)
    return [_result(diffs[0].old, clusters, side) for side in range(len(sides))]


def _result(ancestor: Lines, clusters: list[list[_Edit]], favourite: int) -> bytes:
    pieces: list[bytes] = []
    at = 0
    for cluster in clusters:
        winner = favourite if any(edit.side == favourite for edit in cluster) else cluster[0].side
        for start, end, side, text in cluster:
            if side == winner:
                pieces += ancestor.block(at, start), text
                at = end
    return b"".join([*pieces, ancestor.block(at, ancestor.count)])
