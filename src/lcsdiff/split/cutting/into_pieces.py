"""Cut a file's diff into pieces.

Invariant: a file's pieces cover ranges that do not overlap, and all of them turn old into new.
Cost: a pass over the changed lines for each level of classes.

Changes with nothing of substance between them, or of which one opens a bracket and the next
closes it, are one block. A block is then cut at its seams:

    +def total():          one piece
    +    return sum(items)
    +
    +def log(text):        and another, which may be other work
    +    print(text)
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.model import Change
from lcsdiff.split.cutting.brackets import balanced
from lcsdiff.split.cutting.cut_points import (
    Seam,
    brackets_opened,
    indent_of,
    is_container,
    seams_in,
)
from lcsdiff.split.cutting.imports import with_imports_apart
from lcsdiff.split.names import names_in
from lcsdiff.split.pieces import File, Piece, size_of, span_of

_LINES_TO_CLOSE_A_BRACKET = 60
_NAMES_BETWEEN_BLOCKS = 1  # as `end` or `else`: with no more than that between, they are one
_DEEPEST_CUT = 8


def pieces_of(file: File, fits: Callable[[Piece], bool]) -> list[Piece]:
    if not (diff := file.diff) or not diff.changes:
        return [Piece(file, [])]
    pieces, prose = [], file.role == "prose"
    is_all = not diff.old.count or not diff.new.count
    for changes in _blocks(diff, prose=prose):
        whole, span = Piece(file, changes), span_of(changes)
        # Two pieces of work often add at the same place. They seldom rewrite the same lines.
        may_be_two = not (whole.old and whole.new) and len(changes) == 1 and not (is_all or prose)
        if may_be_two or not fits(whole):
            old = list(seams_in(diff.old, span.old_start, span.old_end, prose=prose))
            new = list(seams_in(diff.new, span.new_start, span.new_end, prose=prose))
            pieces += (cut := _cut(file, span, old, new, fits))
            # Text is read from the top, so it is to arrive in that order.
            for before, piece in pairwise(cut if prose else ()):
                piece.within = before
        else:
            pieces.append(whole)
    for piece in pieces[1:] if is_all else ():
        piece.within = piece.within or pieces[0]
    if len(pieces) > 1 and file.role in ("code", "test"):
        return with_imports_apart(balanced(pieces))
    return pieces


def _blocks(diff: LineDiff, *, prose: bool) -> list[list[Change]]:
    blocks: list[list[Change]] = []
    end = unclosed = 0
    for change in diff.changes:
        is_near = bool(blocks) and change.old_start - end <= _LINES_TO_CLOSE_A_BRACKET
        between = names_in(diff.old.block(end, change.old_start)) if is_near else []
        if is_near and (unclosed or len(between) <= _NAMES_BETWEEN_BLOCKS):
            blocks[-1].append(change)
        else:
            blocks.append([change])
            unclosed = 0
        if not prose:
            unclosed += sum(map(brackets_opened, diff.new.bare(change.new_start, change.new_end)))
            unclosed -= sum(map(brackets_opened, diff.old.bare(change.old_start, change.old_end)))
        end = change.old_end
    return blocks


def _cut(
    file: File,
    span: Change,
    old: Sequence[Seam],
    new: Sequence[Seam],
    fits: Callable[[Piece], bool],
    depth: int = 0,
) -> list[Piece]:
    """At the outermost seams, and then at the next ones in whatever is still too large."""
    old, new = _inside(old, *span[:2]), _inside(new, *span[2:])
    level = min((seam.indent for seam in (*old, *new) if not seam.closes), default=None)
    if level is None or depth > _DEEPEST_CUT:
        return [Piece(file, [span])]
    old_cuts, old_end = _members(old, level, span.old_end)
    new_cuts, new_end = _members(new, level, span.new_end)
    pieces = []
    for part in _paired(span._replace(old_end=old_end, new_end=new_end), old_cuts, new_cuts):
        piece = Piece(file, [part])
        pieces += [piece] if fits(piece) else _cut(file, part, old, new, fits, depth + 1)
    # A class's last brace goes with its head, so that each state of the file is whole.
    if size_of(tail := Change(old_end, span.old_end, new_end, span.new_end)):
        first, pieces[0] = pieces[0], Piece(file, [*pieces[0].changes, tail])
        for piece in pieces:
            piece.within = pieces[0] if piece.within is first else piece.within
    head, *members = pieces
    lines = (head.old + head.new).split(b"\n")
    if any(indent_of(line) < level and is_container(line) for line in lines):
        for member in members:
            member.within = member.within or head
    return pieces


def _inside(seams: Sequence[Seam], start: int, end: int) -> Sequence[Seam]:
    return seams[bisect_left(seams, (start + 1,)) : bisect_left(seams, (end,))]


def _members(seams: Sequence[Seam], level: int, end: int) -> tuple[list[Seam], int]:
    """The seams at that level, and where the container of the last member ends."""
    cuts = [seam for seam in seams if seam.indent == level and not seam.closes]
    last = cuts[-1].line if cuts else -1
    ends = (s.line for s in seams if s.closes and s.indent < level and s.line > last)
    return cuts, next(ends, end)


def _paired(span: Change, old: Sequence[Seam], new: Sequence[Seam]) -> Iterator[Change]:
    """A definition's old lines go with its new ones. Between two such, the rest pair in order."""
    olds = [span.old_start, *(seam.line for seam in old), span.old_end]
    news = [span.new_start, *(seam.line for seam in new), span.new_end]
    by_name = {seam.name: j for j, seam in reversed(list(enumerate(new, 1))) if seam.name}
    matches = [(0, 0)]
    for i, seam in enumerate(old, 1):
        if by_name.get(seam.name, 0) > matches[-1][1]:
            matches.append((i, by_name[seam.name]))
    for (i, j), (i_end, j_end) in pairwise([*matches, (len(olds) - 1, len(news) - 1)]):
        for step in range(max(i_end - i, j_end - j)):
            yield Change(
                olds[min(i + step, i_end)],
                olds[min(i + step + 1, i_end)],
                news[min(j + step, j_end)],
                news[min(j + step + 1, j_end)],
            )
