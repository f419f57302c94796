"""Compare old lines with new ones, token by token: in their place, or at the two ends of a move.

Invariant: each token that differs is charged to a changed line: its own, or else the nearest.
"""

from bisect import bisect_left
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, repeat
from operator import sub
from typing import NamedTuple

from lcsdiff.fold.alignment import Row, edits_between, runs_between
from lcsdiff.fold.companions import second_keys
from lcsdiff.fold.files import NEW, OLD, File
from lcsdiff.fold.keys import (
    CLOSING,
    LINE_ENDINGS,
    key_of,
    one_by_one,
    opens_a_bracket,
    operators_by,
)
from lcsdiff.fold.shifts import Wrap, shifted, wraps_in
from lcsdiff.languages.layout.tokens import INDENT, Tokens
from lcsdiff.languages.outline import Span
from lcsdiff.model import Change


class Edit(NamedTuple):
    lines: tuple[Sequence[int], Sequence[int]]  # of each side, that show unless it is a repeat
    spans: tuple[Span, Span]
    key: Hashable = None  # the same for the same edit; None if it cannot be a repeat
    is_place: bool = True  # and not just the bracket that closes one
    stranded: Sequence[tuple[int, int]] = ()  # kept lines that it lies on, each with its side
    second_key: Hashable = None  # of signs: the same where they go with the same other edit


class Findings(NamedTuple):
    edits: list[Edit]
    wraps: list[Wrap]


class Passage:
    def __init__(self, files: tuple[File, File], tokens: tuple[Tokens, Tokens]) -> None:
        self._files, self._tokens = files, tokens
        self._sides = files[OLD].diff.old, files[NEW].diff.new
        self._rows = self._row(OLD), self._row(NEW)

    def read(self, kept_lines: Iterable[Change] = (), *, is_shifted: bool = False) -> Findings:
        old, new = self._rows
        kept = (
            Change(*(bisect_left(self._rows[n // 2].lines, line) for n, line in enumerate(each)))
            for each in kept_lines
        )
        changes = edits_between(old, new, kept)
        runs = runs_between(changes, old, new)
        wraps = list(wraps_in(changes, runs, self._rows, self._sides))
        parts = [part for each in changes for part in one_by_one(each, old, new)]
        edits = list(self._edits(parts))
        is_prose = self._files[NEW].layout == "prose"
        for place, key in second_keys(parts, old, new, is_prose=is_prose):
            if edits[place].is_place and not edits[place].stranded:
                edits[place] = edits[place]._replace(second_key=key)
        texts = self._tokens[OLD].texts, self._tokens[NEW].texts
        edits += (self._edit(each) for each in shifted(runs, *texts, wraps, is_shifted=is_shifted))
        return Findings(edits, wraps)

    def _row(self, side: int) -> Row:
        tokens, lines = self._tokens[side], self._sides[side]
        indents = {text: INDENT for text in {*tokens.texts} if text.startswith(INDENT)}
        keys = list(map(indents.get, tokens.texts, tokens.texts))
        first = last = 0
        numbers: list[int] = []
        if tokens.starts:
            first, last = lines.index_at(tokens.starts[0]), lines.index_at(tokens.starts[-1]) + 1
            edges = [*map(partial(bisect_left, tokens.starts), lines.starts[first:last]), len(keys)]
            numbers += chain(*map(repeat, range(first, last), map(sub, edges[1:], edges)))
        changed = self._files[side].changed[side]
        first, last = bisect_left(changed, first), bisect_left(changed, last)
        return Row(keys, numbers, {*changed[first:last]}.__contains__)

    def _edits(self, changes: Iterable[Change]) -> Iterator[Edit]:
        unclosed: list[tuple[Hashable, Change]] = []
        for change in changes:
            key = key_of(change, self._rows, self._tokens, self._sides)
            if key in LINE_ENDINGS and self._files[NEW].is_script:
                key = None
            if key is not CLOSING:
                unclosed += [(key, change)] * opens_a_bracket(change, *self._rows)
                yield self._edit(change, key)
                continue
            key, opening = unclosed.pop() if unclosed else (None, change)
            operators = operators_by(opening, change, self._rows[NEW])
            if key is not None and any(operators):  # then its place matters, and must repeat too
                is_brace = self._rows[NEW].keys[change.new_start : change.new_end] == [b"}"]
                yield self._edit(change, None if is_brace else (key, operators))
            else:
                yield self._edit(change, key, is_place=False)

    def _edit(self, change: Change, key: Hashable = None, *, is_place: bool = True) -> Edit:
        ranges = change[:2], change[2:]
        lines: tuple[list[int], list[int]] = [], []
        stranded: list[tuple[int, int]] = []
        for side, (start, end) in enumerate(ranges):
            row = self._rows[side]
            if start == end:
                lines[side].extend(self._beside(side, start, *ranges[1 - side]))
                continue
            own = dict.fromkeys(row.lines[start:end])
            lines[side].extend(changed := list(filter(row.is_changed, own)))
            if len(changed) < len(own):
                near_side, near = self._nearest(change, side, len(own))
                lines[near_side].extend(near)
                stranded += ((side, line) for line in row.kept_with_words(start, end))
        spans = self._span(OLD, *ranges[OLD]), self._span(NEW, *ranges[NEW])
        return Edit(lines, spans, None if stranded else key, is_place, stranded)

    def _beside(self, side: int, place: int, start: int, end: int) -> Iterator[int]:
        """The lines of this side that gain or lose those tokens of the other."""
        row, other = self._rows[side], self._rows[1 - side]
        neighbours = [place - 1] * (not other.starts_line(start))
        neighbours += [place] * (not other.starts_line(end) or not row.starts_line(place))
        lines = (row.lines[each] for each in neighbours if 0 <= each < len(row.lines))
        return filter(row.is_changed, lines)

    def _nearest(self, change: Change, side: int, count: int) -> tuple[int, list[int]]:
        found = []
        for each in side, 1 - side:
            lines = self._rows[each].lines
            line = lines[min(change[2 * each], len(lines) - 1)] if lines else 0
            if near := self._files[each].nearest_changed(each, line, count):
                found.append((abs(near[0] - line), each != side, each, near))
        return min(found)[2:]

    def _span(self, side: int, start: int, end: int) -> Span:
        _, starts, ends = self._tokens[side]
        if start < end:
            return starts[start], max(ends[max(start, end - 4) : end])
        is_after = start == len(starts) or not self._rows[side].starts_line(start)
        at = 0 if not starts else ends[start - 1] if is_after else starts[start]
        return at, at
