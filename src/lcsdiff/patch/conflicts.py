"""The conflicts that are marked in a file, each as what its two sides did to the base.

Unless the style is diff3, the markers hold no base. So the file is resolved once for each side, and
both results are diffed with the base in the index: the changes that touch a conflict are its story.
The sides come from the file and not from the index, so that an edit between the markers shows.

Git leaves outside the markers what both sides made alike, and may cut one conflict in two. A story
takes those lines back in, or the base's lines that they replace would seem to be deleted.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Sequence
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
    numbers: Sequence[int]  # of those lines, in the marked file
    is_edited: bool  # since git marked it


class Conflict(NamedTuple):
    start: int  # in the marked file
    end: int
    marked: Sequence[tuple[int, int]]  # the numbers of its opening and closing markers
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
    if not marked:
        return []
    versions = [_Version(file, marked, side, stages, options) for side in (0, 1)]
    starts, conflicts = [each.start for each in marked], []
    for start, end in _stretches(marked, versions):
        own = marked[bisect_left(starts, start) : bisect_left(starts, end)]
        sides = tuple(version.side(start, end, own) for version in versions)
        conflicts.append(Conflict(start, end, [(x.start + 1, x.end) for x in own], sides))
    return conflicts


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
        elif len(marker[1]) == size and sign in inner and not (sign == b"=" and marker[2]):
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


class _Version:
    """The file with one side of every conflict, and its diff with the base."""

    def __init__(
        self, file: Lines, marked: list[_Marked], side: int, stages: Stages, options: DiffOptions
    ) -> None:
        self._file, self._side, self._stage = file, side, stages[side + 1]
        ends = [0, *(n for x in marked for n in (x.start, *x.ranges[side], x.end)), file.count]
        kept = list(zip(ends[::2], ends[1::2], strict=True))
        self._numbers = [n + 1 for start, end in kept for n in range(start, end)]
        data = b"".join([file.block(*each) for each in kept])
        if marked[-1].end == file.count and not self._stage.endswith(b"\n"):  # the marker's newline
            data = data.removesuffix(b"\n").removesuffix(b"\r")
        self._lines = diff_lines(stages.base, data, options)

    def widened(self, start: int, end: int) -> tuple[int, int]:
        """Those lines of the marked file, with all of each replacement that touches them."""
        changes = self._touching(*self._own(start, end))
        for old_start, old_end, first, last in changes[:1] + changes[-1:]:
            if old_start < old_end and first < last:
                start, end = min(start, self._numbers[first] - 1), max(end, self._numbers[last - 1])
        return start, end

    def side(self, start: int, end: int, marked: list[_Marked]) -> Side:
        first, last = self._own(start, end)
        cut = [
            Change(a, b, max(c, first), min(d, last)) for a, b, c, d in self._touching(first, last)
        ]
        if cut:
            old = (
                cut[0].old_start - cut[0].new_start + first,
                cut[-1].old_end - cut[-1].new_end + last,
            )
        else:
            changes = self._lines.changes
            above = bisect_left(changes, first, key=lambda change: change.new_end)
            ahead = changes[above - 1].old_end - changes[above - 1].new_end if above else 0
            old = first + ahead, last + ahead
        hunk = Hunk(*old, first, last, tuple(x for x in cut if x[0] < x[1] or x[2] < x[3]))
        is_edited = not all(_is_in(self._stage, self._file, *x.ranges[self._side]) for x in marked)
        return Side(marked[0].labels[self._side], self._lines, hunk, self._numbers, is_edited)

    def _own(self, start: int, end: int) -> tuple[int, int]:
        count = self._lines.new.count
        return bisect_right(self._numbers, start, hi=count), bisect_right(
            self._numbers, end, hi=count
        )

    def _touching(self, first: int, last: int) -> list[Change]:
        changes = self._lines.changes
        start = bisect_left(changes, first, key=lambda change: change.new_end)
        return changes[start : bisect_right(changes, last, key=lambda change: change.new_start)]


def _stretches(marked: list[_Marked], versions: list[_Version]) -> list[tuple[int, int]]:
    """The lines of the marked file that each story tells."""
    found: list[tuple[int, int]] = []
    for each in marked:
        start, end, known = each.start, each.end, (0, 0)
        while known != (start, end):
            while found and start <= found[-1][1]:
                start, end = min(start, found[-1][0]), max(end, found.pop()[1])
            known = start, end
            for version in versions:
                start, end = version.widened(start, end)
        found.append((start, end))
    return found
