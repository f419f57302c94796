"""Lines -> tokens -> LCS -> walk -> slide -> hunks."""

from collections.abc import Iterator
from typing import NamedTuple

from lcsdiff import engine
from lcsdiff.diff.hunks import hunks_ignoring, hunks_of
from lcsdiff.diff.lines import Lines, comparable, tokens_of
from lcsdiff.diff.options import DiffOptions
from lcsdiff.diff.slide import slide
from lcsdiff.diff.walk import changes_of, runs_between, walk
from lcsdiff.model import Change, Hunk, Step


class Counts(NamedTuple):
    added: int = 0
    removed: int = 0
    exact: bool = True


class LineDiff(NamedTuple):
    old: Lines
    new: Lines
    changes: list[Change]  # all of them, even those that no hunk shows
    hunks: list[Hunk]
    added: int
    removed: int
    exact: bool

    @property
    def similarity(self) -> float:
        """The LCS length over the longer side's."""
        longer = max(self.old.count, self.new.count)
        kept = min(self.old.count - self.removed, self.new.count - self.added)
        return kept / longer if longer else 1.0

    def whole(self) -> Hunk:
        """Both files, from end to end, as one hunk."""
        return Hunk(0, self.old.count, 0, self.new.count, tuple(self.changes))

    def script(self) -> Iterator[Step]:
        runs = runs_between(self.changes, self.old.count)
        return map(Step._make, walk(runs, self.old.count, self.new.count))


def diff_lines(old_data: bytes, new_data: bytes, options: DiffOptions) -> LineDiff:
    old, new = Lines(old_data), Lines(new_data)
    old_keys, new_keys = comparable(old, options), comparable(new, options)
    tokens = tokens_of(old_keys, new_keys)
    flat, exact = engine.common_runs(*tokens, options.algorithm, options.work_limit)
    runs = zip(flat[::3], flat[1::3], flat[2::3], strict=True)
    changes = slide(changes_of(walk(runs, old.count, new.count)), old, new, tokens)
    hunks = _hunks(changes, (old, new), (old_keys, new_keys), options)
    added = sum(change.new_end - change.new_start for hunk in hunks for change in hunk.changes)
    removed = sum(change.old_end - change.old_start for hunk in hunks for change in hunk.changes)
    if options.tidy:
        from lcsdiff.diff.tidy import tidy

        changes = tidy(changes, old)
        hunks = _hunks(changes, (old, new), (old_keys, new_keys), options)
    return LineDiff(old, new, changes, hunks, added, removed, exact)


def count_lines(old_data: bytes, new_data: bytes, options: DiffOptions) -> Counts:
    """The counts of diff_lines(), without the cost of a script."""
    if (
        options.ignore_blank_lines or options.ignore_matching
    ):  # what is ignored depends on the hunks
        diff = diff_lines(old_data, new_data, options)
        return Counts(diff.added, diff.removed, diff.exact)
    old, new = comparable(Lines(old_data), options), comparable(Lines(new_data), options)
    if not old.count or not new.count:
        return Counts(new.count, old.count)
    kept, exact = engine.common_length(*tokens_of(old, new), options.algorithm, options.work_limit)
    return Counts(new.count - kept, old.count - kept, exact)


def _hunks(
    changes: list[Change],
    sides: tuple[Lines, Lines],
    keys: tuple[Lines, Lines],
    options: DiffOptions,
) -> list[Hunk]:
    shape = sides[0].count, options.context, options.inter_hunk_context
    if not options.ignore_blank_lines and not options.ignore_matching:
        return hunks_of(changes, *shape)
    from lcsdiff.diff.posix_regex import alternatives

    patterns = [part for pattern in options.ignore_matching for part in alternatives(pattern)]

    def is_ignorable(change: Change) -> bool:
        if options.ignore_blank_lines and not any(_lines_in(change, *keys)):
            return True
        texts = (line.decode(errors="surrogateescape") for line in _lines_in(change, *sides))
        return all(any(pattern.search(text) for pattern in patterns) for text in texts)

    return hunks_ignoring(changes, *shape, is_ignorable)


def _lines_in(change: Change, old: Lines, new: Lines) -> list[bytes]:
    return old.bare(change.old_start, change.old_end) + new.bare(change.new_start, change.new_end)
