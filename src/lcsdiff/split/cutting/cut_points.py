"""Where a block of lines can be cut: between statements or paragraphs, never in a function.

Invariant: the line after a cut point is inside nothing but classes and their like. Comments and
decorators stay with what they precede.
Cost: in proportion to the statements that the block touches.

    class Cart:
        def add(self):
            check()
                             not here: `add` is open
            store()
                             a cut point, at depth 1
        def total(self):
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lcsdiff.languages.outline import Statement
from lcsdiff.languages.source import Source, overlapping


class CutPoint(NamedTuple):
    line: int  # the first after it
    depth: int
    container: int  # the first line of what it is in; -1 at the top of the file
    label: bytes  # of what follows
    is_clear: bool  # by a blank line, or the start of a definition: other work may start here
    is_required: bool  # what follows must be there whenever its container is


def cut_points(source: Source, start: int, end: int) -> list[CutPoint]:
    if not source.lines.block(start, end).strip():
        return []
    found = _Search(source, start, end).among(source.statements, None, 0)
    return [point for point in found if start < point.line < end]


class _Search:
    def __init__(self, source: Source, start: int, end: int) -> None:
        self._source, self._start, self._end = source, start, end
        # Blank lines go to the side on which the block has its own, so no state has stray ones.
        self._blanks_trail = self._is_blank(end - 1)

    def among(
        self, members: Sequence[Statement], container: Statement | None, depth: int
    ) -> Iterator[CutPoint]:
        head = container.start if container else -1
        places = overlapping(members, self._start, self._end)
        # The next one's comments may be in the block, though it is not.
        for place in range(places.start, min(places.stop + 1, len(members))):
            each = members[place]
            if place and (gap := self._gap(before := members[place - 1], each.start)):
                line, has_blank = gap
                is_long = each.kind in ("function", "container") and before.end - before.start > 1
                is_clear = has_blank or (is_long and bool(each.names))
                if is_clear or self._source.is_parsed:
                    yield CutPoint(line, depth, head, each.label, is_clear, each.is_required)
            if each.kind == "container" and each.members:
                yield from self.among(each.members, each, depth + 1)
        if container and members[-1].end < container.end:
            last = container.end - 1
            if self._source.code(last, container.end).strip():
                yield CutPoint(last, depth, head, b"the end", False, True)

    def _gap(self, before: Statement, start: int) -> tuple[int, bool] | None:
        """At the first blank lines between two statements, or else right after the first."""
        lines = [n for n in range(before.end, start + 1) if not self._source.is_in_literal(n)]
        if (line := next(filter(self._is_blank, lines), None)) is None:
            return (lines[0], False) if lines else None
        while self._blanks_trail and line < start and self._is_blank(line):
            line += 1
        return line, True

    def _is_blank(self, line: int) -> bool:
        return self._source.lines.line(line).isspace()
