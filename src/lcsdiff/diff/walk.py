"""The three-pointer walk: from an LCS to a script of copy, delete and insert.

One pointer each runs through old, new and the LCS. Old lines before the next LCS entry are
deleted, new lines before it are inserted, and then it is copied. The LCS is held as runs of
positions, so a pointer moves a block at a time and the walk costs O(changes).

    old A B D, new B C D, LCS B D:   delete A, copy B, insert C, copy D
"""

from collections.abc import Iterable, Iterator

from lcsdiff.model import Action, Change

Run = tuple[int, int, int]  # old start, new start, length
PlainStep = tuple[Action, int, int, int, int]  # a Step's fields: a bare tuple is quicker to make


def walk(runs: Iterable[Run], old_count: int, new_count: int) -> Iterator[PlainStep]:
    old = new = 0
    for old_kept, new_kept, length in (*runs, (old_count, new_count, 0)):
        if old < old_kept:
            yield "delete", old, old_kept, new, new
        if new < new_kept:
            yield "insert", old_kept, old_kept, new, new_kept
        old, new = old_kept + length, new_kept + length
        if length:
            yield "copy", old_kept, old, new_kept, new


def changes_of(script: Iterable[PlainStep]) -> list[Change]:
    """Drop the copies, and join each delete to the insert that follows it."""
    changes: list[tuple[int, int, int, int]] = []
    previous = ""
    for action, old_start, old_end, new_start, new_end in script:
        if action == "insert" and previous == "delete":
            old_start = changes.pop()[0]
        if action != "copy":
            changes.append((old_start, old_end, new_start, new_end))
        previous = action
    return list(map(Change._make, changes))


def runs_between(changes: Iterable[Change], old_count: int) -> Iterator[Run]:
    """The way back: the runs that some changes leave untouched."""
    old = new = 0
    for change in changes:
        yield old, new, change.old_start - old
        old, new = change.old_end, change.new_end
    yield old, new, old_count - old
