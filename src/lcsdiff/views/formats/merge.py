"""A combined diff, with a sign for each parent; and in it each conflict, as two plain diffs."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.diff.words import Span
from lcsdiff.patch.combined import Combined, Row
from lcsdiff.patch.conflicts import Conflict
from lcsdiff.patch.section import Section
from lcsdiff.text import plural, shown
from lcsdiff.views.formats.line_for_line import head_of, header_of
from lcsdiff.views.painting.column import Column
from lcsdiff.views.painting.details import Found
from lcsdiff.views.painting.frame import banner, heading_at
from lcsdiff.views.painting.lines import WHITESPACE, Line
from lcsdiff.views.painting.marks import base_color, details_of, painted
from lcsdiff.views.painting.themes import theme_for
from lcsdiff.views.painting.tinted_lines import Ink
from lcsdiff.views.style import ViewOptions


def render(merge: Combined, conflicts: Sequence[Conflict], view: ViewOptions) -> str:
    diff = FileDiff(merge.pair)
    out: list[Iterable[str]] = [[banner(diff, view, _status(merge, conflicts))]]
    sides = [side.lines for conflict in conflicts[:1] for side in conflict.sides]
    last = [x.last_number for lines in merge.parents + sides for x in (lines.old, lines.new)]
    column = Column(diff, view, max([0, *last, *(c.end for c in conflicts)]), len(merge.parents))
    parents = [_Parent(diff, lines, view) for lines in merge.parents]
    side_inks = [Ink(diff, lines, view) for lines in sides]
    starts, drawn = [conflict.start for conflict in conflicts], 0
    lost: list[list[str]] = [[] for _ in conflicts]  # lines that were edited away from each
    for number, (title, rows) in enumerate(merge.hunks):
        if not drawn or rows[0].place >= conflicts[drawn - 1].end:
            if drawn < len(starts) and starts[drawn] <= rows[-1].place:
                side = conflicts[drawn].sides[0]
                title = heading_at(diff, side.lines.new, side.hunk.new_start, title).encode()
            out += [[column.heading(shown(title).expandtabs(1))]] * bool(title or number)
        for row, sign, line, ink in _lines(rows, number, parents):
            within = bisect_right(starts, row.place)
            conflict = conflicts[within - 1] if within else None
            is_inside = conflict and row.place < conflict.end
            if is_inside and not row.is_removed:
                for at in range(drawn, within):
                    out.append(_conflict(conflicts[at], lost[at], diff, side_inks, column, view))
                drawn = within
            elif not (conflict and row.is_removed and _is_told(row, conflict)):
                # The left number is the base's where there are conflicts, else the first parent's.
                old = str(row.olds[0] or "") * (row.is_placed and not conflicts)
                text = column.row(
                    ink, line, sign, old, str(row.place + 1) * (sign != "-"), row.signs
                )
                if is_inside and conflict and conflict.sides[row.signs.index("-")].is_edited:
                    lost[within - 1].append(text)
                else:
                    out.append([text])
    # Only now is each conflict drawn, with all that it lost.
    return "".join(chain.from_iterable(out)) + "\n"


def render_lines(section: Section, merge: Combined, view: ViewOptions) -> bytes:
    """A line out for each line in, in the terminal's own colours."""
    out, palette = list(header_of(section, view)), view.palette
    parents = [
        _Parent(FileDiff(merge.pair), x, view._replace(syntax_lines=0)) for x in merge.parents
    ]
    for number, (part, (_, rows)) in enumerate(zip(section.parts, merge.hunks, strict=True)):
        out.append(head_of(section, part.head, view))
        for row, sign, line, _ in _lines(rows, number, parents):
            signs = palette.paint(base_color(line, sign, palette), row.signs)
            out.append((signs + painted(line, sign, palette)).encode())
    return b"\n".join([*out, b""])


def _status(merge: Combined, conflicts: Sequence[Conflict]) -> list[str]:
    if conflicts:
        status = [plural(sum(len(conflict.marked) for conflict in conflicts), "conflict")]
    else:
        status = ["unmerged" if merge.is_unmerged else "merged"] * bool(merge.pair.new.mode)
    if merge.is_unmerged and not merge.hunks and not merge.remarks:
        status.append("each part is as one side has it")
    return [*status, *map(shown, merge.remarks)]


def _is_told(row: Row, conflict: Conflict) -> bool:
    """A side's last line differs from itself between the markers, if it had no newline."""
    side = conflict.sides[row.signs.index("-")]
    new, last = side.lines.new, side.hunk.new_end
    return row.place <= conflict.end and 0 < last == new.count and new.line(last - 1) == row.text


class _Parent:
    """Its lines and the result's, by number, with the marks that a plain diff gives them."""

    def __init__(self, diff: FileDiff, lines: LineDiff, view: ViewOptions) -> None:
        self.ink, self._hunks = Ink(diff, lines, view), lines.hunks
        self._details = details_of(diff, lines, view, Found())
        self.old: dict[int, Line] = {}
        self.new: dict[int, Line] = {}

    def cover(self, number: int) -> None:
        self.ink.cover(self._hunks[number])
        blocks = list(self._details.blocks(self._hunks[number]))
        self.old = {line.number: line for block in blocks for line in block.old}
        self.new = {line.number: line for block in blocks for line in block.new}


def _lines(
    rows: list[Row], number: int, parents: list[_Parent]
) -> Iterator[tuple[Row, str, Line, Ink]]:
    for parent in parents:
        parent.cover(number)
    for row in rows:
        if row.is_removed:
            first = row.signs.index("-")
            yield row, "-", parents[first].old[row.olds[first]], parents[first].ink
            continue
        lacking = [parent for parent, sign in zip(parents, row.signs, strict=True) if sign == "+"]
        line, *others = (parent.new[row.place + 1] for parent in lacking or parents[:1])
        for other in others:
            line.spans = _united(line.spans, other.spans)
            line.mark = other.mark if line.mark == WHITESPACE else line.mark
        yield row, "+" if lacking else " ", line, parents[0].ink


def _united(some: Sequence[Span], more: Sequence[Span]) -> list[Span]:
    united: list[Span] = []
    for start, end in sorted([*some, *more]):
        if united and start <= united[-1][1]:
            start, end = united[-1][0], max(end, united.pop()[1])
        united.append((start, end))
    return united


def _conflict(
    conflict: Conflict,
    lost: list[str],
    diff: FileDiff,
    inks: list[Ink],
    column: Column,
    view: ViewOptions,
) -> Iterator[str]:
    color = view.palette.meta + theme_for(view).title
    for name, corner, side, ink in zip(("ours", "theirs"), "┏┣", conflict.sides, inks, strict=True):
        label = f" ({shown(side.label).expandtabs(1)})" * bool(side.label)
        told = (
            "edited here, " * side.is_edited
            + ("against" if side.hunk.changes else "as in")
            + " the base"
        )
        yield column.note(f"{name}{label}, {told}", color, corner)
        ink.cover(side.hunk)
        for block in details_of(diff, side.lines, view, Found()).blocks(side.hunk):
            yield from column.block(ink, block, side.numbers)
    if lost:
        yield from (column.note("edited away", color, "┣"), *lost)
    places = ", ".join(f"{start}-{end}" for start, end in conflict.marked)
    yield column.note(f"markers at lines {places}", color, "┗")
