"""Find the words that changed between two texts, with the same engine as for lines.

Cost: texts are first cut to where they differ. If that is still over MAX_CHARACTERS, it is
marked whole.
"""

from typing import AnyStr, NamedTuple

from lcsdiff import engine

Span = tuple[int, int]

MAX_CHARACTERS = 10_000


class WordDiff(NamedTuple):
    old: list[Span]
    new: list[Span]
    likeness: float = 0.0  # the share of the longer side's words that stayed


def changed_words(old: str, new: str, unit: str) -> WordDiff:
    """`unit` is "word" or "char", which pass over whitespace, or "space", which sees it."""
    if len(old) + len(new) > MAX_CHARACTERS:
        return _changed_middle(old, new, unit)
    if old.isascii() and new.isascii():
        return WordDiff._make(engine.kernel.changed_spans(old, new, unit))
    from lcsdiff.engine.words import changed_spans

    kernel = engine.kernel
    return WordDiff._make(changed_spans(old, new, unit, kernel.common_runs, kernel.fewest_blocks))


def differing_middle(old: str, new: str) -> WordDiff:
    """All from the first difference to the last: crude, but nearly free."""
    head, tail = common_ends(old, new)
    old_spans, new_spans = (
        [(head, len(text) - tail)] * (head < len(text) - tail) for text in (old, new)
    )
    return WordDiff(old_spans, new_spans)


def common_ends(old: AnyStr, new: AnyStr) -> tuple[int, int]:
    """The lengths of the common start, and of the common end of what is left."""
    head = common_start(old, new)
    return head, common_start(old[head:][::-1], new[head:][::-1])


def _changed_middle(old: str, new: str, unit: str) -> WordDiff:
    whole = differing_middle(old, new)
    if not whole.old or not whole.new:
        return whole
    # A margin keeps the first and last changed words in one piece.
    margin = 40
    start = max(whole.old[0][0] - margin, 0)
    old, new = old[start : whole.old[0][1] + margin], new[start : whole.new[0][1] + margin]
    if len(old) + len(new) > MAX_CHARACTERS:
        return whole
    found = changed_words(old, new, unit)
    old_spans, new_spans = ([(a + start, b + start) for a, b in spans] for spans in found[:2])
    return WordDiff(old_spans, new_spans)


def common_start(old: AnyStr, new: AnyStr) -> int:
    low, high = 0, min(len(old), len(new))
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if old[low:middle] == new[low:middle] else (low, middle - 1)
    return low
