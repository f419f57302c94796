"""The conflicts that are marked in a file, each as what its two sides did to the base.

Unless the style is diff3, the markers hold no base. So the file is resolved once for each side, and
both results are diffed with the base in the index: the changes that touch a conflict are its story.
The sides come from the file and not from the index, so that an edit between the markers shows.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterator
from typing import NamedTuple

from lcsdiff.diff.lines import Lines
from lcsdiff.diff.options import DiffOptions
from lcsdiff.diff.pipeline import LineDiff, diff_lines
from lcsdiff.model import Change, Hunk
from lcsdiff.regexes import compiled_later

_MARKER = compiled_later(rb"(?m)^(<{3,}+|\|{3,}+|={3,}+|>{3,}+)(?: ([^\r\n]*+))?\r?$")


class Stages(NamedTuple):
    base: bytes
    ours: bytes
    theirs: bytes


class Side(NamedTuple):
    label: bytes
    lines: LineDiff  # from the base, to the file with this side of every conflict
    hunk: Hunk
    shift: int  # from the numbers there to those of the marked file


class Conflict(NamedTuple):
    start: int  # in the marked file, with its markers
    end: int
    sides: tuple[Side, ...]


class _Marked(NamedTuple):
    start: int
    end: int
    ranges: tuple[tuple[int, int], tuple[int, int]]  # of ours and theirs
    labels: tuple[bytes, bytes]


def conflicts_in(
    file: Lines, fresh: Collection[int], stages: Stages, options: DiffOptions
) -> list[Conflict]:
    """`fresh` are the lines that neither side has. Only such a one can open a conflict."""
    marked = list(_marked(file, fresh, stages))
    sides = zip(*(_sides(file, marked, n, stages.base, options) for n in (0, 1)), strict=True)
    return [Conflict(each.start, each.end, both) for each, both in zip(marked, sides, strict=True)]


def _marked(file: Lines, fresh: Collection[int], stages: Stages) -> Iterator[_Marked]:
    start, size, label, inner = 0, 0, b"", dict[bytes, list[int]]()
    for marker in _MARKER.finditer(file.data):
        index, sign = file.index_at(marker.start()), marker[1][:1]
        if sign == b"<" and index in fresh and len(marker[1]) >= size:
            start, size, label, inner = (
                index,
                len(marker[1]),
                marker[2] or b"",
                {b"|": [], b"=": []},
            )
        elif len(marker[1]) == size and sign in inner:
            inner[sign].append(index)
        elif len(marker[1]) == size and sign == b">" and index in fresh:
            if ranges := _ranges(file, start, inner[b"|"], inner[b"="], index, stages):
                yield _Marked(start, index + 1, ranges, (label, marker[2] or b""))
            size = 0


def _ranges(
    file: Lines, start: int, bars: list[int], rules: list[int], end: int, stages: Stages
) -> tuple[tuple[int, int], tuple[int, int]] | None:
    """None where they are in doubt. A heading's underline can look like the middle marker."""
    if len(rules) > 1:
        rules = [n for n in rules[:20] if _is_in(stages.theirs, file, n + 1, end)][:1]
    if not rules:
        return None
    ours_end = next((bar for bar in bars if bar < rules[0]), rules[0])
    # What stands for the base there is not drawn, so it must be no more than that.
    if ours_end < rules[0] and not _is_in(stages.base, file, ours_end + 1, rules[0]):
        return None
    return (start + 1, ours_end), (rules[0] + 1, end)


def _is_in(stage: bytes, file: Lines, start: int, end: int) -> bool:
    return file.block(start, end).removesuffix(b"\n").removesuffix(b"\r") in stage


def _sides(
    file: Lines, marked: list[_Marked], side: int, base: bytes, options: DiffOptions
) -> Iterator[Side]:
    if not marked:
        return
    pieces, places, at, count = list[bytes](), [], 0, 0
    for conflict in marked:
        first, last = conflict.ranges[side]
        pieces += file.block(at, conflict.start), file.block(first, last)
        count += conflict.start - at
        places.append((count, count + last - first))
        at, count = conflict.end, count + last - first
    lines, shown = diff_lines(base, b"".join([*pieces, file.block(at, file.count)]), options), 0
    for conflict, (start, end) in zip(marked, places, strict=True):
        hunk = _hunk(lines.changes, start, end, shown)
        shown = hunk.old_end
        yield Side(conflict.labels[side], lines, hunk, conflict.ranges[side][0] - start)


def _hunk(changes: list[Change], start: int, end: int, shown: int) -> Hunk:
    """For those new lines. One change can span conflicts, so the base's first lines are `shown`."""
    first = bisect_left(changes, start, key=lambda change: change.new_end)
    last = bisect_left(changes, end + 1, key=lambda change: change.new_start)
    cut = [
        Change(min(max(a, shown), b), b, max(c, start), min(d, end))
        for a, b, c, d in changes[first:last]
    ]
    if cut:
        old_start = cut[0].old_start - (cut[0].new_start - start)
        old_end = cut[-1].old_end + end - cut[-1].new_end
    else:
        ahead = changes[first - 1].old_end - changes[first - 1].new_end if first else 0
        old_start, old_end = start + ahead, end + ahead
    kept = (change for change in cut if change[0] < change[1] or change[2] < change[3])
    return Hunk(old_start, old_end, start, end, tuple(kept))
