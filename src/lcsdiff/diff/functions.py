"""-W: widen each hunk to the whole of the functions that it touches.

A function runs from its heading line, with the comment that leans on it, to the last line that is
not blank before the next heading. Cost: linear in the old file.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable

from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.model import Change, Hunk


def whole_functions(
    diff: LineDiff, is_heading: Callable[[bytes], bool], context: int
) -> list[Hunk]:
    functions, changes = _Functions(diff, is_heading, context), diff.changes
    hunks, done = [], 0  # changes before `done` are shown, or passed over
    for hunk in diff.hunks:
        first, last = (bisect_left(changes, hunk.changes[edge]) for edge in (0, -1))
        if last < done:
            continue
        first = max(first, done)
        # An ignored change that the function reaches is shown after all.
        while first > done and changes[first - 1].old_end > functions.start(changes[first]):
            first -= 1
        while last + 1 < len(changes) and functions.joins(changes[last], changes[last + 1]):
            last += 1
        top, bottom = changes[first], changes[last]
        above = min(top.old_start - functions.start(top), top.new_start)
        below = functions.end(bottom) - bottom.old_end
        old_range = top.old_start - above, bottom.old_end + below
        new_range = top.new_start - above, bottom.new_end + below
        hunks.append(Hunk(*old_range, *new_range, tuple(changes[first : (done := last + 1)])))
    return hunks


class _Functions:
    def __init__(self, diff: LineDiff, is_heading: Callable[[bytes], bool], context: int) -> None:
        self._old, self._new = diff.old, diff.new
        self._is_heading = is_heading
        self._context = context
        self._headings = [n for n in range(diff.old.count) if is_heading(diff.old.line(n))]
        self._ends: dict[int, int] = {}

    def start(self, change: Change) -> int:
        usual = max(change.old_start - self._context, 0)
        appended = range(change.new_start, self._new.count) if self._is_at_end(change) else ()
        if any(self._is_heading(self._new.line(n)) for n in appended):
            return usual  # a whole new function needs nothing of the one before
        if not (place := bisect_right(self._headings, change.old_start)):
            return 0
        line, floor = self._headings[place - 1], self._headings[place - 2] + 1 if place > 1 else 0
        while line > floor and not self._old.line(line - 1).isspace():
            line -= 1
        return min(line, usual)

    def end(self, change: Change) -> int:
        place = bisect_left(self._headings, change.old_end)
        if place == len(self._headings):
            return self._old.count
        if place not in self._ends:
            line = self._headings[place]
            while line and self._old.line(line - 1).isspace():
                line -= 1
            self._ends[place] = line
        return min(max(self._ends[place], change.old_end + self._context), self._old.count)

    def joins(self, change: Change, following: Change) -> bool:
        end, line = self.end(change), min(following.old_start, self._old.count - 1)
        no_heading_between = bisect_right(self._headings, line) == bisect_right(self._headings, end)
        return line - self._context <= end or no_heading_between

    def _is_at_end(self, change: Change) -> bool:
        return change.old_start >= self._old.count
