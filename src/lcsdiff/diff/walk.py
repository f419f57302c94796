"""The three-pointer walk: from an LCS to a script of copy, delete and insert.

One pointer each runs through old, new and the LCS. Old lines before the next LCS entry are
deleted, new lines before it are inserted, and then it is copied. The LCS is held as runs of
positions, so a pointer moves a block at a time and the walk costs O(changes).

    old A B D, new B C D, LCS B D:   delete A, copy B, insert C, copy D
"""

from collections.abc import Iterable, Iterator

from lcsdiff.model import Change, Step

Run = tuple[int, int, int]  # old start, new start, length


def walk(runs: Iterable[Run], old_count: int, new_count: int) -> Iterator[Step]:
    old = new = 0
    for old_kept, new_kept, length in (*runs, (old_count, new_count, 0)):
        if old < old_kept:
            yield Step("delete", old, old_kept, new, new)
        if new < new_kept:
            yield Step("insert", old_kept, old_kept, new, new_kept)
        old, new = old_kept + length, new_kept + length
        if length:
            yield Step("copy", old_kept, old, new_kept, new)


def changes_of(script: Iterable[Step]) -> list[Change]:
    """Drop the copies, and join each delete to the insert that follows it."""
    changes: list[Change] = []
    previous = ""
    for action, old_start, old_end, new_start, new_end in script:
        if action == "insert" and previous == "delete":
            old_start = changes.pop().old_start
        if action != "copy":
            changes.append(Change(old_start, old_end, new_start, new_end))
        previous = action
    return changes


def runs_between(changes: Iterable[Change], old_count: int) -> Iterator[Run]:
    """The way back: the runs that some changes leave untouched."""
    old = new = 0
    for change in changes:
        yield old, new, change.old_start - old
        old, new = change.old_end, change.new_end
    yield old, new, old_count - old
