"""Keep each file that a part leaves half way as valid as it is at both ends.

The cuts follow the parse, so this seldom has more to do than one look. But edits can each be sound
alone and not together: two may take the last methods out of a class, before a third adds one.
Cost: one parse for each part of a file; where that fails, a few dozen.
"""

from collections.abc import Collection, Sequence
from functools import cached_property

from lcsdiff.languages.parser.limits import Failure
from lcsdiff.languages.source import Source, faults_in
from lcsdiff.split.pieces import NEW, OLD, File, Piece, range_of

_TRIED_SINGLY = 8
_RUNS_TRIED_WITHOUT = 16


class Parsable:
    def __init__(self, file: File) -> None:
        self._file = file
        self._source = file.sources[NEW if file.pair.new.mode else OLD]

    def missing(
        self, applied: Collection[Piece], own: Sequence[Piece], rest: Sequence[Piece]
    ) -> list[Piece]:
        """Few of the rest, with which the file is valid after its own pieces."""

        def will_do(more: Sequence[Piece]) -> bool:
            return len(more) == len(rest) or self._is_valid([*applied, *own, *more])

        if not self._source.is_parsed or self._is_part_of_an_end([*applied, *own]) or will_do([]):
            return []
        starts = [change.new_start for piece in own for change in piece.changes]
        rest = sorted(rest, key=lambda p: min(abs(p.changes[0].new_start - n) for n in starts))
        for piece in rest[:_TRIED_SINGLY]:
            if will_do([piece]):
                return [piece]
        size = 2
        while not will_do(found := rest[:size]):
            size *= 2
        step = -(-len(found) // _RUNS_TRIED_WITHOUT)
        for start in reversed(range(0, len(found), step)):
            if will_do(fewer := found[:start] + found[start + step :]):
                found = fewer
        return found

    def _is_part_of_an_end(self, pieces: Sequence[Piece]) -> bool:
        """Some of a valid file's top-level statements are valid. That spares a large file a parse
        for each of its many parts."""
        for side, other in (NEW, OLD), (OLD, NEW):
            changes = self._file.diff.changes if self._file.diff else ()
            if all(len({*range_of(change, other)}) == 1 for change in changes):
                edges = (
                    (s, line) for p in pieces for s, *lines in p.ranges(side) for line in lines
                )
                return all(source.is_between_statements(line) for source, line in edges)
        return False

    def _is_valid(self, pieces: Sequence[Piece]) -> bool:
        faults = _faults_in(self._file.content(pieces), self._source)
        return not faults or faults <= self._faults_at_the_ends

    @cached_property
    def _faults_at_the_ends(self) -> set[bytes]:
        ends = zip(self._file.pair.sides, self._file.sources, strict=True)
        return set().union(*(_faults_in(s.lines.data, s) for side, s in ends if side.mode))


def _faults_in(data: bytes, like: Source) -> set[bytes]:
    """A rename may change the language, so each end is read in its own."""
    found = faults_in(data, like.language) if like.language else set()
    return {found.reason.encode()} if isinstance(found, Failure) else found
