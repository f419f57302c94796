"""The two sides of a section: as far as its hunks tell them, or whole, given one of them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lcsdiff.diff.lines import Lines
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.model import Change, Hunk
from lcsdiff.patch.section import Part, Section
from lcsdiff.regexes import compiled_later

_CHANGED = compiled_later(rb"[-+]+")


class Excerpt(NamedTuple):
    """What one hunk holds, and where."""

    hunk: Hunk
    old: bytes
    new: bytes

    def reversed(self) -> "Excerpt":
        old_start, old_end, new_start, new_end, _ = self.hunk
        return Excerpt(Hunk(new_start, new_end, old_start, old_end, ()), self.new, self.old)


def excerpts_of(section: Section) -> list[Excerpt]:
    """Raises ValueError where a line that has no newline is not its side's last."""
    excerpts = [_excerpt(part) for part in section.parts]
    for side in [excerpt.old for excerpt in excerpts], [excerpt.new for excerpt in excerpts]:
        if not all(text.endswith(b"\n") for text in [text for text in side if text][:-1]):
            raise ValueError("a side goes on after its end")
    return excerpts


def partial_diff(excerpts: Sequence[Excerpt]) -> LineDiff:
    """Of two files that hold the hunks' lines alone, each with its true number."""
    hunks: list[Hunk] = []
    old_numbers: list[int] = []
    new_numbers: list[int] = []
    for (old_start, old_end, new_start, new_end, changes), _, _ in excerpts:
        old_by, new_by = len(old_numbers) - old_start, len(new_numbers) - new_start
        moved = (Change(a + old_by, b + old_by, c + new_by, d + new_by) for a, b, c, d in changes)
        ranges = old_start + old_by, old_end + old_by, new_start + new_by, new_end + new_by
        hunks.append(Hunk(*ranges, tuple(moved)))
        old_numbers += range(old_start + 1, old_end + 1)
        new_numbers += range(new_start + 1, new_end + 1)
    old = Lines(b"".join(excerpt.old for excerpt in excerpts), old_numbers)
    return diff_of(old, Lines(b"".join(excerpt.new for excerpt in excerpts), new_numbers), hunks)


def diff_of(old: Lines, new: Lines, hunks: list[Hunk]) -> LineDiff:
    changes = [change for hunk in hunks for change in hunk.changes]
    added = sum(change.new_end - change.new_start for change in changes)
    removed = sum(change.old_end - change.old_start for change in changes)
    return LineDiff(old, new, changes, hunks, added, removed, exact=True)


def applied(excerpts: Sequence[Excerpt], old: Lines) -> Lines | None:
    """The new side; or None unless each hunk fits just where it says."""
    pieces: list[bytes] = []
    at = shift = 0
    for (start, end, new_start, new_end, _), before, after in excerpts:
        if not at <= start <= end <= old.count or new_start != start + shift:
            return None
        if old.block(start, end) != before:
            return None
        pieces += old.block(at, start), after
        at, shift = end, new_end - end
    new = Lines(b"".join([*pieces, old.block(at, old.count)]))
    return new if new.count == old.count + shift else None


def _excerpt(part: Part) -> Excerpt:
    # An empty line is context that has lost its space.
    lines = part.bare
    if b"" in lines or b"\r" in lines:
        lines = [line if line not in (b"", b"\r") else b" " + line for line in lines]
    signs = bytes([line[0] for line in lines])
    old, new = (
        b"\n".join([x[1:] for x in lines if x[0] in kept] + [b""]) for kept in (b" -", b" +")
    )
    if b"\\" in signs:
        if not re.fullmatch(rb"[-+ ]*?(?: \\|-\\(?:\++\\?)?|\+\\(?:-+\\?)?)", signs):
            raise ValueError("a side goes on after its end")
        old = old[:-1] if re.search(rb"[- ]\\", signs) else old
        new = new[:-1] if re.search(rb"[+ ]\\", signs) else new
        signs = signs.replace(b"\\", b"")
    counts = len(signs) - signs.count(b"+"), len(signs) - signs.count(b"-")
    if counts != tuple(text.count(b"\n") + (text[-1:] not in (b"", b"\n")) for text in (old, new)):
        raise ValueError("an empty line cannot lack its newline")
    changes, old_at, new_at, at = [], part.old_start, part.new_start, 0
    for run in _CHANGED.finditer(signs):
        kept, removed = run.start() - at, run[0].count(b"-")
        old_start, new_start, at = old_at + kept, new_at + kept, run.end()
        old_at, new_at = old_start + removed, new_start + len(run[0]) - removed
        changes.append(Change(old_start, old_at, new_start, new_at))
    ranges = part.old_start, part.old_start + counts[0], part.new_start, part.new_start + counts[1]
    return Excerpt(Hunk(*ranges, tuple(changes)), old, new)
