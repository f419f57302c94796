"""A file of the change: its changes in stretches, and the tokens of any of its lines."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from lcsdiff.diff.lines import Lines
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.languages.detection import language_of
from lcsdiff.languages.language import Language
from lcsdiff.languages.layout.normal_form import can_read, layout_of, normal_form
from lcsdiff.languages.layout.tokens import Tokens, verbatim
from lcsdiff.languages.outline import Span
from lcsdiff.languages.parser.limits import Failure
from lcsdiff.languages.plain.text import literals_in
from lcsdiff.model import Change, FilePair

OLD, NEW = 0, 1
_BLANK_LINES_PASSED = 5
_SCRIPT = re.compile(rb"(?i)(?:\.(?:[a-z]{0,2}sh|bats|env|mk)|(?:^|/)(?:\.[^/.]++|\w*makefile))\Z")


class Stretch(NamedTuple):
    """Changes that lie close together; and their lines, with one of context at each end."""

    changes: Sequence[Change]
    lines: Change


class File:
    def __init__(
        self, pair: FilePair, diff: LineDiff, language: str = "", *, is_unread: bool = False
    ) -> None:
        """`language` is its `linguist-language`. Nothing folds into a file that nobody reads."""
        self.pair, self.diff, self.is_unread = pair, diff, is_unread
        self.sides = diff.old, diff.new
        self.failure = ""  # why its layout cannot be told
        self._linguist_language = language

    @cached_property
    def changed(self) -> tuple[list[int], list[int]]:
        """The lines of each side that the diff removes, or adds."""
        old, new = (
            [n for c in self.diff.changes for n in lines_of(c, side)] for side in (OLD, NEW)
        )
        return old, new

    @property
    def is_added_or_deleted(self) -> bool:
        return not (self.pair.old.mode and self.pair.new.mode)

    @property
    def layout(self) -> str:
        """The name of its language's rules, if they hold for both sides."""
        return "" if self.failure else self._layouts[NEW][0]

    @cached_property
    def is_script(self) -> bool:
        """Or the like, whose reader would take a CR for part of the line."""
        data = self.diff.new.data
        has_signs = data.startswith(b"#!") or b"\\\n" in data or b"\\\r\n" in data
        return has_signs or bool(_SCRIPT.search(self.pair.path))

    def is_changed(self, side: int, line: int) -> bool:
        place = bisect_left(changed := self.changed[side], line)
        return changed[place : place + 1] == [line]

    def in_stretches(self, side: int, lines: Sequence[int]) -> list[int]:
        def is_in(line: int) -> bool:
            place = bisect_right(self.stretches, line, key=lambda each: each.lines[2 * side])
            return bool(place) and line in lines_of(self.stretches[place - 1].lines, side)

        return list(filter(is_in, lines))

    def nearest_changed(self, side: int, line: int, count: int) -> list[int]:
        place = bisect_left(changed := self.changed[side], line)
        around = changed[max(place - count, 0) : place + count]
        return sorted(around, key=lambda each: abs(each - line))[:count]

    def tokens(self, side: int, ranges: Sequence[Span]) -> list[Tokens]:
        """For each range of lines. They are in order, and do not overlap."""
        if not ranges:
            return []
        lines, (layout, language) = self.sides[side], self._layouts[side]
        spans = [span_of(lines, *each) for each in ranges]
        if layout and not self.failure:
            if not isinstance(found := normal_form(lines.data, spans, layout, language), Failure):
                return found
            self.failure = found.reason
        return verbatim(lines.data, spans, literals_in(lines.data)[1])

    @cached_property
    def stretches(self) -> list[Stretch]:
        return list(self._stretches())

    @cached_property
    def _layouts(self) -> list[tuple[str, Language | None]]:
        """One for both sides, or none. A side that names no language has the other's."""
        data, found = self.diff.new.data or self.diff.old.data, []
        for side in (side for side in self.pair.sides if side.mode):
            language = language_of(side.path, data, self._linguist_language)
            if layout := layout_of(side.path, language):
                found.append((layout, language))
        is_text = all(side.is_regular for side in self.pair.sides if side.mode)
        if not is_text or len({layout for layout, _ in found}) != 1:
            return [("", None)] * 2
        if not all(each.is_whole for each in self.sides):  # it may start inside a string
            self.failure = "only a part of the file is at hand"
            return [("", None)] * 2
        if not all(can_read(found[0][0], each.data) for each in self.sides):
            return [("", None)] * 2
        return [found[0], found[-1]]

    def _stretches(self) -> Iterator[Stretch]:
        """Reformatted text keeps some lines by chance, so what is rewritten reaches further."""
        old, lines, reach = self.diff.old, Change(0, 0, 0, 0), 0
        group: list[Change] = []
        for change in self.diff.changes:
            above = _margin(old, range(change.old_start - 1, -1, -1))
            below = _margin(old, range(change.old_end, old.count))
            gap = change.old_start - above - lines.old_end
            if group and gap > reach + 1:
                yield Stretch(group, lines)
                group, reach = [], 0
            if not group:
                lines, gap = Change(change.old_start - above, 0, change.new_start - above, 0), 0
            group.append(change)
            sizes = len(lines_of(change, OLD)), len(lines_of(change, NEW))
            reach = max(reach - max(gap, 0), 0) + min(sizes)
            new_end = min(change.new_end + below, self.diff.new.count)
            lines = lines._replace(old_end=change.old_end + below, new_end=new_end)
        if group:
            yield Stretch(group, lines)


def lines_of(change: Change, side: int) -> range:
    return range(change[2 * side], change[2 * side + 1])


def span_of(lines: Lines, start: int, end: int) -> Span:
    """A token of no width may stand at the very end of a file."""
    low, high = lines.starts[start], lines.starts[end]
    return low, high + (start < end == lines.count)


def runs_of(lines: Sequence[int]) -> list[Span]:
    """Those that follow each other, as ranges."""
    edges = [
        n for n in range(len(lines) + 1) if not 0 < n < len(lines) or lines[n] - lines[n - 1] > 1
    ]
    return [(lines[start], lines[end - 1] + 1) for start, end in pairwise(edges)]


def _margin(lines: Lines, outwards: range) -> int:
    """How many lines it takes to pass one that is not blank."""
    near = outwards[:_BLANK_LINES_PASSED]
    return next((n for n, line in enumerate(near, 1) if not lines.line(line).isspace()), len(near))
