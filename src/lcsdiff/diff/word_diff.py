"""The shortest diff between the words of two passages, for --word-diff.

As in git, the space between words is the new passage's, and is never marked by itself.

    one two three / one 2 three      kept "one ", removed "two", added "2", kept " three"
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from lcsdiff import engine
from lcsdiff.diff.posix_regex import alternatives
from lcsdiff.diff.walk import changes_of, walk
from lcsdiff.diff.word_rules import word_patterns
from lcsdiff.diff.words import Span
from lcsdiff.engine.lines import intern_items
from lcsdiff.errors import LcsdiffError
from lcsdiff.model import Change

Patterns = Sequence[re.Pattern[str]]

_UNSPACED = re.compile(r"[^ \t\r\n]+")


@cache
def patterns_for(chosen: str, language: str, usual: str) -> Patterns:
    """A pattern for this run or this driver wins, then the language's, then diff.wordRegex."""
    try:
        if chosen:
            return alternatives(chosen)
        return word_patterns(language) or (alternatives(usual) if usual else [_UNSPACED])
    except re.error as error:
        raise LcsdiffError(f"bad pattern in a wordRegex of git's config: {error.msg}") from None


def word_diff(old: str, new: str, patterns: Patterns) -> Iterator[tuple[str, str]]:
    """Pieces of text, each with its sign."""
    if not new:
        yield "-", old
        return
    old_spans, new_spans = list(_words(old, patterns)), list(_words(new, patterns))
    tokens = intern_items((old[a:b] for a, b in old_spans), (new[a:b] for a, b in new_spans))
    flat, _ = engine.common_runs(*tokens, "auto", engine.DEFAULT_WORK_LIMIT)
    runs = zip(flat[::3], flat[1::3], flat[2::3], strict=True)
    at = 0
    for change in _late(changes_of(walk(runs, len(old_spans), len(new_spans))), *tokens):
        start, end = _extent(new_spans, change.new_start, change.new_end)
        yield " ", new[at:start]
        yield "-", old[slice(*_extent(old_spans, change.old_start, change.old_end))]
        yield "+", new[start:end]
        at = end
    yield " ", new[at:]


def _extent(spans: Sequence[Span], first: int, end: int) -> Span:
    """No words stand straight after the word before."""
    stop = spans[end - 1][1] if end else 0
    return spans[first][0] if first < end else stop, stop


def _late(changes: list[Change], old: Sequence[int], new: Sequence[int]) -> Iterator[Change]:
    """Words that are only added, or only removed, go as late as they can, as they do in git."""
    limits = [change.old_start - 1 for change in changes[1:]] + [len(old)]
    for change, limit in zip(changes, limits, strict=False):
        side, start, end = (new, *change[2:]) if change[0] == change[1] else (old, *change[:2])
        by = 0
        if change.old_start == change.old_end or change.new_start == change.new_end:
            while change.old_end + by < limit and side[start + by] == side[end + by]:
                by += 1
        yield Change(*(edge + by for edge in change))


def _words(text: str, patterns: Patterns) -> Iterator[Span]:
    """Of the matches that start first, the longest, as POSIX has it. None spans two lines."""
    start = 0
    for line in text.split("\n"):
        upcoming, at = [pattern.search(line) for pattern in patterns], 0
        while found := [match.span() for match in upcoming if match]:
            first, end = min(found, key=lambda span: (span[0], -span[1]))
            if first < end:
                yield start + first, start + end
            if (at := max(end, first + 1)) >= len(line):
                break
            upcoming = [
                match.re.search(line, at) if match and match.start() < at else match
                for match in upcoming
            ]
        start += len(line) + 1
