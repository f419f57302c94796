"""Indentation that changed. It is an edit, unless a whole block moved, or was wrapped, with it.

    +if ready:          the wrapper is new
-load()
-run()
    +    load()         one line of the move stays
    +    run()          folded; at any other depth it would show
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import NamedTuple

from lcsdiff.diff.lines import Lines
from lcsdiff.diff.words import common_start
from lcsdiff.fold.alignment import Row
from lcsdiff.languages.plain.statements import indent_of
from lcsdiff.model import Change

_Shift = tuple[bytes, bytes]  # what was taken off the start of a line, and what was put there
_NO_SHIFT = b"", b""


class Wrap(NamedTuple):
    """A block that went into a new one, or out of one that is gone."""

    tokens: Change
    lines: Change


def wraps_in(
    edits: Sequence[Change], runs: Sequence[Change], rows: Sequence[Row], sides: Sequence[Lines]
) -> Iterator[Wrap]:
    reach = 0
    for edit in edits:
        firsts = edit.old_end, edit.new_end
        if firsts[0] < reach or any(
            n == len(row.keys) for n, row in zip(firsts, rows, strict=True)
        ):
            continue
        for side, (row, lines) in enumerate(zip(rows, sides, strict=True)):
            start, end = edit[2 * side : 2 * side + 2]
            head = _head_of(row, lines, start, end)
            theirs = indent_of(sides[1 - side].line(rows[1 - side].lines[firsts[1 - side]]))
            if head is None or indent_of(lines.line(row.lines[end])) <= max(head, theirs):
                continue
            line = row.lines[end]
            while line <= row.lines[-1] and (
                (text := lines.line(line)).isspace() or indent_of(text) > head
            ):
                line += 1
            lasts = _partners(runs, side, bisect_left(row.lines, line) - 1)
            tokens = Change(firsts[0], lasts[0] + 1, firsts[1], lasts[1] + 1)
            ends = (rows[n // 2].lines[place - n % 2] + n % 2 for n, place in enumerate(tokens))
            yield Wrap(tokens, Change(*ends))
            reach = tokens.old_end
            break


def _head_of(row: Row, lines: Lines, start: int, end: int) -> int | None:
    """The indentation of an edit's last line, if the edit is all of that line."""
    if start == end or not row.starts_line(end):
        return None
    line = row.lines[end - 1]
    is_whole = (row.lines[start] < line or row.starts_line(start)) and row.is_changed(line)
    return indent_of(text) if is_whole and not (text := lines.line(line)).isspace() else None


def _partners(runs: Sequence[Change], side: int, place: int) -> tuple[int, int]:
    """The last matched token up to that place, on both sides."""
    run = runs[max(bisect_right(runs, place, key=itemgetter(2 * side)) - 1, 0)]
    offset = max(min(place, run[2 * side + 1] - 1) - run[2 * side], 0)
    return run.old_start + offset, run.new_start + offset


def shifted(
    runs: Sequence[Change],
    old: Sequence[bytes],
    new: Sequence[bytes],
    wraps: Sequence[Wrap],
    *,
    is_shifted: bool,
) -> Iterator[Change]:
    """Each pair of indentations that is out of step with its block."""
    usual: dict[int, _Shift] = {} if is_shifted else {-1: _NO_SHIFT}  # by the wrap that it is in
    for run in runs:
        before, after = old[run.old_start : run.old_end], new[run.new_start : run.new_end]
        if before == after and not is_shifted and not wraps:
            continue
        for offset, (was, now) in enumerate(zip(before, after, strict=True)):
            if was[:2] != b"\0>":
                continue
            i, j, shift = run.old_start + offset, run.new_start + offset, _shift(was[2:], now[2:])
            wrap = bisect_right(wraps, i, key=lambda each: each.tokens.old_start) - 1
            wrap = wrap if wrap >= 0 and i < wraps[wrap].tokens.old_end else -1
            if usual.setdefault(wrap, shift) != shift or all(shift):
                yield Change(i, i + 1, j, j + 1)


def _shift(old: bytes, new: bytes) -> _Shift:
    same = common_start(old[::-1], new[::-1]) if old != new else len(old)
    return old[: len(old) - same], new[: len(new) - same]
