"""Cut two texts into words, and find the spans of those that are not in their LCS.

The kernel has this for ASCII alone, which nearly all code is.

    ok = FALSE;  /  ok = TRUE;      the spans are (5, 10) and (5, 9)
"""

import re
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate

from lcsdiff.engine.lines import intern_items

Span = tuple[int, int]
Tokens = Sequence[int]

_WORK_LIMIT = 200_000
_SPACE = " \t\r\n"
# Scripts written without spaces: each character is a word.
_UNSPACED = "\u0e00-\u0eff\u2e80-\u9fff\uf900-\ufaff\uff66-\uff9f\U00020000-\U0003ffff"
# Accents, emoji modifiers and joined emoji stay with the character before them.
_ATTACHED = (
    "(?:[\u0300-\u036f\u0e31\u0e34-\u0e3a\u0e47-\u0e4e\ufe0f\U0001f3fb-\U0001f3ff]|\u200d.?)*"
)


def changed_spans(
    old: str,
    new: str,
    unit: str,
    common_runs: Callable[[Tokens, Tokens, str, int], tuple[Tokens, bool]],
    fewest_blocks: Callable[[Tokens, Tokens, Tokens], Tokens],
    work_limit: int = _WORK_LIMIT,
) -> tuple[list[Span], list[Span], float]:
    """With the share of the longer side's words that stayed. Either twin may lend its search."""
    if unit != "space":
        old, new = old.rstrip(_SPACE), new.rstrip(_SPACE)
    split = _splitter(unit, old.isascii() and new.isascii()).findall
    old_pieces, new_pieces = split(old), split(new)
    old_words, new_words = old_pieces, new_pieces
    if unit != "space":
        old_words = [piece.lstrip(_SPACE) for piece in old_pieces]
        new_words = [piece.lstrip(_SPACE) for piece in new_pieces]
    old_tokens, new_tokens = intern_items(old_words, new_words)
    runs, exact = common_runs(old_tokens, new_tokens, "auto", work_limit)
    runs = fewest_blocks(old_tokens, new_tokens, runs) if exact else runs
    starts, lengths = (list(runs[::3]), list(runs[1::3])), list(runs[2::3])
    return (
        _gaps(old_pieces, old_words, starts[0], lengths),
        _gaps(new_pieces, new_words, starts[1], lengths),
        sum(lengths) / max(len(old_words), len(new_words), 1),
    )


def _gaps(pieces: list[str], words: list[str], starts: list[int], lengths: list[int]) -> list[Span]:
    """The characters between the kept runs. A piece is a word with the space before it."""
    ends = list(accumulate(map(len, pieces)))
    spans, at = [], 0
    for start, length in zip([*starts, len(words)], [*lengths, 0], strict=True):
        if at < start:
            spans.append((ends[at] - len(words[at]), ends[start - 1]))
        at = start + length
    return spans


@cache
def _splitter(unit: str, is_ascii: bool) -> re.Pattern[str]:
    if unit == "space":
        return re.compile(f"[^{_SPACE}]+|[{_SPACE}]")
    letter, attached = (r"\w", "") if is_ascii else (rf"[^\W{_UNSPACED}]", _ATTACHED)
    word = f"(?:{letter}+{attached})+|" if unit == "word" else ""
    return re.compile(f"[{_SPACE}]*+(?:{word}.{attached})")
