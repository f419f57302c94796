"""A reading as one file's views need it; and what is left of its diff once it is folded."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import groupby
from typing import cast

from lcsdiff.fold.files import NEW, OLD, File
from lcsdiff.fold.links import Link, Moved
from lcsdiff.fold.places import Place
from lcsdiff.fold.sorting import Block, Folds, Reading
from lcsdiff.languages.outline import Span
from lcsdiff.model import Change, Hunk


class Folded:
    """Of one file."""

    def __init__(self, file: File, folds: Folds, shown: Sequence[Place]) -> None:
        self.folds = folds
        self._file, self._shown = file, shown

    def changes(self) -> list[Change]:
        """The lines that show. Old ones stand where the new lines have what took their place."""
        file, found = self._file, list[Change]()
        faced = {
            line: place.line(NEW)
            for place in reversed(self._shown)
            if place.files == (file, file)
            for line in place.edit.lines[OLD]
        }
        for change in (change for hunk in file.diff.hunks for change in hunk.changes):
            olds, news = (list(self._runs(side, change)) for side in (OLD, NEW))
            found += _side_by_side(change, olds, news, faced)
        return found

    def edited(self) -> tuple[dict[int, list[Span]], dict[int, list[Span]]]:
        """For each side's lines, the bytes that are in edits, and so are not layout."""
        found: tuple[dict[int, list[Span]], ...] = defaultdict(list), defaultdict(list)
        for place in self._shown:
            for side, lines in enumerate(self._file.sides):
                start, end = place.edit.spans[side]
                for line in place.edit.lines[side] if place.files[side] is self._file else ():
                    low, high = lines.starts[line], lines.starts[line + 1]
                    span = max(start, low) - low, min(end, high) - low
                    found[side][line] += [span] * (span[0] < span[1])
        return found[OLD], found[NEW]

    def _runs(self, side: int, change: Change) -> Iterator[Span]:
        lines = range(*change[2 * side : 2 * side + 2])
        for is_folded, group in groupby(lines, self.folds[side].__contains__):
            if not is_folded:
                run = list(group)
                yield run[0], run[-1] + 1


def by_file(reading: Reading) -> dict[File, tuple[Moved, Folded]]:
    shown: dict[File, list[Place]] = defaultdict(list)
    for place in reading.shown:
        for file in dict.fromkeys(place.files):
            shown[file].append(place)
    moved = {file: Moved(dict(old), dict(new)) for file, (old, new) in reading.moved.items()}
    for block in (block for block in reading.blocks if all(block.lines)):
        _relink(block, reading.folds[block.files[OLD]][OLD], moved)
    return {
        file: (own, Folded(file, reading.folds.get(file, ({}, {})), shown[file]))
        for file, own in moved.items()
    }


def _relink(block: Block, folded: Container[int], moved: Mapping[File, Moved]) -> None:
    """The note on a move must be on a line that shows, at each end that has one."""
    firsts = next((line for line in block.lines[OLD] if line not in folded), None), block.stays
    numbers = block.files[NEW].diff.new.numbers[block.stays], block.origin
    for side, file in enumerate(block.files):
        links, other = cast(dict[int, Link], moved[file][side]), block.files[1 - side]
        links.update((n, links[n]._replace(size=0)) for n in block.lines[side] if n in links)
        if (first := firsts[side]) is not None:
            path, link = other.pair.path * (other is not file), links.get(first, Link(b"", 0, 0))
            links[first] = link._replace(
                path=path, number=numbers[side], size=block.size, are_imports=block.are_imports
            )


def _side_by_side(
    change: Change, olds: list[Span], news: list[Span], faced: Mapping[int, int]
) -> Iterator[Change]:
    i, j, waiting = change.old_start, change.new_start, news[::-1]
    for start, end in olds:
        at = next((faced[line] for line in range(start, end) if line in faced), j)
        at = min(max(at, j), change.new_end)
        while waiting and waiting[-1][1] < at + (len(waiting) > 1 and waiting[-2][0] <= at):
            yield Change(i, i, *waiting.pop())
        is_pair = waiting and (waiting[-1][0] <= at or len(olds) == len(news) == 1)
        first, j = waiting.pop() if is_pair else (at, at)
        yield Change(start, i := end, first, j)
    yield from (Change(i, i, *run) for run in reversed(waiting))


def hunks_round(
    changes: Sequence[Change], diff: Sequence[Change], count: int, context: int
) -> list[Hunk]:
    """The context is the new side's, whether kept or folded. `diff` has all the changes."""
    groups: list[list[Change]] = []
    for change in changes:
        if groups and change.new_start - groups[-1][-1].new_end <= 2 * context:
            groups[-1].append(change)
        else:
            groups.append([change])
    hunks = []
    for group in groups:
        start, end = max(group[0].new_start - context, 0), min(group[-1].new_end + context, count)
        first, last = old_line_of(diff, start), old_line_of(diff, end - 1)
        old_start = group[0].old_start if first is None else min(first, group[0].old_start)
        old_end = group[-1].old_end if last is None else max(last + 1, group[-1].old_end)
        hunks.append(Hunk(old_start, old_end, start, end, tuple(group)))
    return hunks


def old_line_of(changes: Sequence[Change], line: int) -> int | None:
    """That of a new line, if it was kept."""
    if not (place := bisect_right(changes, line, key=lambda change: change.new_start)):
        return line
    above = changes[place - 1]
    return line - above.new_end + above.old_end if line >= above.new_end else None
