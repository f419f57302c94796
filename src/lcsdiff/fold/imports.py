"""Imports that were sorted, joined or parted among their neighbours. They are one move.

Invariant: a module's lines are taken only if they bring in the same names at both ends, and have
passed no other code.
"""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence

from lcsdiff.fold.files import NEW, OLD, File
from lcsdiff.fold.sorting import Folds
from lcsdiff.languages.layout.imports import imports_in

_IMPORT = re.compile(rb"(?m)^(?:import|from|(?:pub\S* )?(?:use|mod|extern)|require|# *inc)")
_LISTED = re.compile(rb'(?m)^\s+\S*[",]\s*$')  # perhaps a line of a long one
_LINES_AT_THE_TOP = 200
_BYTES_BELOW = 2000


class _Module:
    """Its statements, in one run of imports."""

    def __init__(self) -> None:
        self.items = Counter[Hashable]()
        self.lines: list[int] = []


def sorted_imports(file: File, folds: Folds) -> Iterator[Sequence[list[int]]]:
    """The lines of both sides, for each run of imports in which that is what shows."""
    if file.is_added_or_deleted or sum(map(len, folds)) == sum(map(len, file.changed)):
        return
    if not all(ends := [_end_of_changed_imports(file, side) for side in (OLD, NEW)]):
        return
    old, new = (_runs(file, side, end + _BYTES_BELOW) for side, end in enumerate(ends))
    for place in sorted(old.keys() & new.keys()):
        lines: tuple[list[int], list[int]] = [], []
        for name, was in old[place].items():
            if (now := new[place].get(name)) and _are_the_same(file, was, now):
                lines[OLD].extend(was.lines)
                lines[NEW].extend(now.lines)
        changed = [[n for n in lines[s] if file.is_changed(s, n)] for s in (OLD, NEW)]
        is_more_than_a_line = all(changed) and len(changed[NEW]) + len(changed[OLD]) > 2
        if is_more_than_a_line and any(n not in folds[s] for s in (OLD, NEW) for n in changed[s]):
            yield [sorted(own) for own in lines]


def _end_of_changed_imports(file: File, side: int) -> int:
    lines = file.sides[side]
    for start, end in (change[2 * side :][:2] for change in reversed(file.diff.changes)):
        block = lines.block(start, end)
        if _IMPORT.search(block) or (start < _LINES_AT_THE_TOP and _LISTED.search(block)):
            return lines.starts[end]
    return 0


def _runs(file: File, side: int, limit: int) -> dict[int, dict[Hashable, _Module]]:
    """By the number of kept lines of other code above each."""
    lines = file.sides[side]
    runs: dict[int, dict[Hashable, _Module]] = {}
    run: dict[Hashable, _Module] = {}
    done = kept = 0
    for each in imports_in(lines.data[:limit], file.layout):
        first, end = lines.index_at(each.span[0]), lines.index_at(each.span[1] - 1) + 1
        if not runs or lines.block(done, first).strip():
            between = (line for line in range(done, first) if not file.is_changed(side, line))
            kept += sum(not lines.line(line).isspace() for line in between)
            runs.setdefault(kept, run := defaultdict(_Module))
        run[each.module].items.update(each.items)
        run[each.module].lines += range(first, done := end)
    return runs


def _are_the_same(file: File, old: _Module, new: _Module) -> bool:
    """A line that the diff kept must not have passed to another module."""
    kept = [
        [n - bisect_left(file.changed[s], n) for n in own.lines if not file.is_changed(s, n)]
        for s, own in enumerate((old, new))
    ]
    return old.items == new.items and kept[OLD] == kept[NEW]
