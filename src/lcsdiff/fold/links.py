"""What the views say of each moved line: where its other end is, and whether it was edited."""

from collections.abc import Iterator, Mapping
from itertools import groupby, pairwise
from typing import NamedTuple

from lcsdiff.diff.lines import letters
from lcsdiff.fold.pools import Pool

ENOUGH_LETTERS = 20

# The places of a moved line in the two pools; 0 for a side on which the LCS kept it.
Step = tuple[int, int]


class Link(NamedTuple):
    """Where a moved line's other end is."""

    path: bytes  # empty in the same file
    number: int
    size: int  # of the whole move, on the move's first line; else 0
    text: bytes | None = None  # where that is not the same
    is_copy: bool = False
    is_shifted: bool = False  # against the line above it, so it may have left or entered a block
    has_edits: bool = False  # anywhere in the move
    are_imports: bool = False  # that only changed places among themselves


class Moved(NamedTuple):
    """One file's moved lines, by their indexes."""

    old: Mapping[int, Link] = {}
    new: Mapping[int, Link] = {}

    @property
    def total(self) -> int:
        return max(len(self.old), sum(not link.is_copy for link in self.new.values()))


def links_of(
    moves: list[list[Step]], pool: Pool, other: Pool, paths: list[bytes], first_copy: int = -1
) -> list[dict[int, Link]]:
    """For one side, by file."""
    shown = _without_scraps(sorted(i for move in moves for i, _ in move if i), pool)
    links: list[dict[int, Link]] = [{} for _ in paths]
    for number, move in enumerate(moves):
        is_copy = 0 <= first_copy <= number
        steps = [(i, j) for i, j in move if i in shown]
        size, partner = len(steps), next(j for _, j in move if j)
        ends = [(i, j) for i, j in move if i and j]
        shifted = set(_shifted(ends, pool, other))
        has_edits = bool(shifted) or _has_edits(ends, pool, other)
        for i, j in steps:
            (file, _, index), (their_file, _, theirs) = pool.origin(i), other.origin(j or partner)
            lines, is_edited = other.lines[their_file], j and pool.keys[i] != other.keys[j]
            path = paths[their_file] if their_file != file else b""
            text = lines.line(theirs) if is_edited else None
            link = Link(path, lines.numbers[theirs], size, text, is_copy, i in shifted, has_edits)
            links[file][index], size = link, 0
    return links


def _shifted(ends: list[Step], pool: Pool, other: Pool) -> Iterator[int]:
    """The lines that are deeper than the one before, or less deep, at one end and not the other."""
    indents = [(i, pool.indent(i), other.indent(j)) for i, j in ends if pool.keys[i]]
    for (_, a, b), (place, c, d) in pairwise(indents):
        if (a < c, a > c) != (b < d, b > d):
            yield place


def _has_edits(ends: list[Step], pool: Pool, other: Pool) -> bool:
    """Whether a line was changed, added or dropped on the way."""
    distances = {pool.origin(i)[2] - other.origin(j)[2] for i, j in ends}
    return len(distances) > 1 or any(pool.keys[i] != other.keys[j] for i, j in ends)


def _without_scraps(places: list[int], pool: Pool) -> set[int]:
    shown = set()
    for _, entries in groupby(enumerate(places), lambda entry: entry[1] - entry[0]):
        run = [place for _, place in entries]
        text = b"".join(filter(None, pool.keys[run[0] : run[-1] + 1]))
        if letters(text) >= ENOUGH_LETTERS or pool.is_whole_change(run[0], run[-1] + 1):
            shown.update(run)
    return shown
