"""Find the words that changed between two texts, with the same engine as for lines.

Cost: texts are first cut to where they differ. If that is still over _MAX_CHARACTERS, it is
marked whole.

    ok = FALSE;  /  ok = TRUE;      the spans are (5, 10) and (5, 9)
"""

import re
from functools import cache
from itertools import accumulate
from typing import AnyStr, NamedTuple

from lcsdiff import engine
from lcsdiff.engine.lines import intern_items

Span = tuple[int, int]

_MAX_CHARACTERS = 10_000
_WORK_LIMIT = 200_000
_SPACE = " \t\r\n"
# Scripts written without spaces: each character is a word.
_UNSPACED = "\u0e00-\u0eff\u2e80-\u9fff\uf900-\ufaff\uff66-\uff9f\U00020000-\U0003ffff"
# Accents, emoji modifiers and joined emoji stay with the character before them.
_ATTACHED = (
    "(?:[\u0300-\u036f\u0e31\u0e34-\u0e3a\u0e47-\u0e4e\ufe0f\U0001f3fb-\U0001f3ff]|\u200d.?)*"
)


class WordDiff(NamedTuple):
    old: list[Span]
    new: list[Span]
    likeness: float = 0.0  # the share of the longer side's words that stayed


def changed_words(old: str, new: str, unit: str) -> WordDiff:
    """`unit` is "word" or "char", which pass over whitespace, or "space", which sees it."""
    if len(old) + len(new) > _MAX_CHARACTERS:
        return _changed_middle(old, new, unit)
    if unit != "space":
        old, new = old.rstrip(_SPACE), new.rstrip(_SPACE)
    split = _splitter(unit, old.isascii() and new.isascii()).findall
    old_pieces, new_pieces = split(old), split(new)
    old_words, new_words = old_pieces, new_pieces
    if unit != "space":
        old_words = [piece.lstrip(_SPACE) for piece in old_pieces]
        new_words = [piece.lstrip(_SPACE) for piece in new_pieces]
    runs, _ = engine.common_runs(*intern_items(old_words, new_words), "auto", _WORK_LIMIT)
    starts, lengths = (list(runs[::3]), list(runs[1::3])), list(runs[2::3])
    return WordDiff(
        _gaps(old_pieces, old_words, starts[0], lengths),
        _gaps(new_pieces, new_words, starts[1], lengths),
        sum(lengths) / max(len(old_words), len(new_words), 1),
    )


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
    if len(old) + len(new) > _MAX_CHARACTERS:
        return whole
    found = changed_words(old, new, unit)
    old_spans, new_spans = ([(a + start, b + start) for a, b in spans] for spans in found[:2])
    return WordDiff(old_spans, new_spans)


def _gaps(pieces: list[str], words: list[str], starts: list[int], lengths: list[int]) -> list[Span]:
    """The characters between the kept runs. A piece is a word with the space before it."""
    ends = list(accumulate(map(len, pieces)))
    spans, at = [], 0
    for start, length in zip([*starts, len(words)], [*lengths, 0], strict=True):
        if at < start:
            spans.append((ends[at] - len(words[at]), ends[start - 1]))
        at = start + length
    return spans


def common_start(old: AnyStr, new: AnyStr) -> int:
    low, high = 0, min(len(old), len(new))
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if old[low:middle] == new[low:middle] else (low, middle - 1)
    return low


@cache
def _splitter(unit: str, is_ascii: bool) -> re.Pattern[str]:
    if unit == "space":
        return re.compile(f"[^{_SPACE}]+|[{_SPACE}]")
    letter, attached = (r"\w", "") if is_ascii else (rf"[^\W{_UNSPACED}]", _ATTACHED)
    word = f"(?:{letter}+{attached})+|" if unit == "word" else ""
    return re.compile(f"[{_SPACE}]*+(?:{word}.{attached})")
