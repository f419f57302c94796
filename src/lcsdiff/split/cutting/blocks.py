"""Cut one block of changes: between its outermost statements, then in what is still too large.

Invariant: what a container cannot do without, such as its last brace or the one member that has no
comma, is in the piece that has its head. The other members are within that piece.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise

from lcsdiff.model import Change
from lcsdiff.split.cutting.cut_points import CutPoint, cut_points
from lcsdiff.split.pieces import NEW, OLD, Piece, range_of, size_of, span_of

Fits = Callable[[Piece], bool]

_RUNS_OF_STATEMENTS = 8  # with no clear place to cut: a piece for each statement would be slow


def cut_block(whole: Piece, fits: Fits) -> list[Piece]:
    return _Cutter(whole, fits).cut(span_of(whole.changes), [], is_too_large=not fits(whole))


class _Cutter:
    def __init__(self, whole: Piece, fits: Fits) -> None:
        self._file, self._fits, span = whole.file, fits, span_of(whole.changes)
        self._points = [cut_points(self._file.sources[n], *range_of(span, n)) for n in (OLD, NEW)]

    def cut(self, span: Change, carried: list[Change], *, is_too_large: bool) -> list[Piece]:
        """`carried` are changes that the first piece is going to be joined with."""
        sides = self._outermost(span)
        is_clear = any(point.is_clear for side in sides for point in side)
        if is_clear:
            sides = [[p for p in side if p.is_clear or p.is_required] for side in sides]
        sides = [self._with_the_first(span, n, sides) for n in (OLD, NEW)]
        if not any(sides) or not (is_clear or is_too_large):
            return [Piece(self._file, [span])]
        (first, _), *rest = _paired(span, *sides) if is_clear else _in_runs(_paired(span, *sides))
        required, later = [], []
        for part, is_required in rest:
            later += (pieces := self._fitted(part, [first, *carried] if is_required else []))
            required += pieces[:1] * is_required
        joined = [change for piece in required for change in piece.changes]
        head, *members = *self._fitted(first, [*joined, *carried]), *later
        head = Piece(self._file, sorted([*(start := head).changes, *joined]))
        has_container = any(
            side and side[0].container >= range_of(span, n)[0] for n, side in enumerate(sides)
        )
        members = [piece for piece in members if piece not in required]
        for piece in members:
            if piece.within in (start, *required) or (has_container and not piece.within):
                piece.within = head
        return [head, *members]

    def _with_the_first(
        self, span: Change, side: int, sides: list[list[CutPoint]]
    ) -> list[CutPoint]:
        """A point before the definition that it starts with, if the other side has that later."""
        start, end = range_of(span, side)
        names = self._file.sources[side].defined(start, sides[side][0].line if sides[side] else end)
        same = (point for point in sides[1 - side] if point.label in names[:1] and point.is_clear)
        first = [point._replace(line=start, is_required=False) for point in same][:1]
        return first + sides[side]

    def _fitted(self, span: Change, carried: list[Change]) -> list[Piece]:
        if self._fits(Piece(self._file, sorted([span, *carried]))):
            return [Piece(self._file, [span])]
        return self.cut(span, carried, is_too_large=True)

    def _outermost(self, span: Change) -> list[list[CutPoint]]:
        sides = [_inside(self._points[side], *range_of(span, side)) for side in (OLD, NEW)]
        depth = min((point.depth for side in sides for point in side), default=0)
        return [[point for point in side if point.depth == depth] for side in sides]


def _inside(points: Sequence[CutPoint], start: int, end: int) -> Sequence[CutPoint]:
    return points[bisect_left(points, (start + 1,)) : bisect_left(points, (end,))]


def _paired(
    span: Change, old: Sequence[CutPoint], new: Sequence[CutPoint]
) -> Iterator[tuple[Change, bool]]:
    """A definition's old lines go with its new ones. Between two such, the rest pair in order.

    With each part comes whether it is required.
    """
    olds = [span.old_start, *(point.line for point in old), span.old_end]
    news = [span.new_start, *(point.line for point in new), span.new_end]
    required = [{point.line for point in side if point.is_required} for side in (old, new)]
    by_label = {point.label: j for j, point in reversed(list(enumerate(new, 1))) if point.label}
    matches = [(0, 0)]
    for i, point in enumerate(old, 1):
        if by_label.get(point.label, 0) > matches[-1][1]:
            matches.append((i, by_label[point.label]))
    for (i, j), (i_end, j_end) in pairwise([*matches, (len(olds) - 1, len(news) - 1)]):
        for step in range(max(i_end - i, j_end - j)):
            part = Change(
                olds[min(i + step, i_end)],
                olds[min(i + step + 1, i_end)],
                news[min(j + step, j_end)],
                news[min(j + step + 1, j_end)],
            )
            ranges = zip((part[:2], part[2:]), required, strict=True)
            if size_of(part):
                yield part, any(start < end and start in lines for (start, end), lines in ranges)


def _in_runs(parts: Iterator[tuple[Change, bool]]) -> Iterator[tuple[Change, bool]]:
    """The first stays alone, as the required ones will join it."""
    yield next(parts)
    for is_required, group in groupby(parts, key=lambda part: part[1]):
        changes = [change for change, _ in group]
        size = 1 if is_required else -(-len(changes) // _RUNS_OF_STATEMENTS)
        for start in range(0, len(changes), size):
            yield span_of(changes[start : start + size]), is_required
