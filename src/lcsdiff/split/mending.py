"""Rearrange a change's parts until each passes the user's command.

Invariant: a part is accepted only after a run of the very tree that it ends at.
Cost: one run a part. One that fails takes one more if it only came too early; else a few for each
way below, and the logarithm of the parts after it.

A part that fails waits while others can go ahead. Then the first of these that passes is taken:
    it gains what the command's output misses, if that fits
    it goes on without what the output blames, its tests, or all but what it adds; those come later
    it joins the first later part that mends it; if that is too large, what can be spared stays out
"""

import posixpath
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby

from lcsdiff.languages.plain.text import names_in
from lcsdiff.model import FilePair
from lcsdiff.split.pieces import NEW, OLD, Piece
from lcsdiff.split.work import Step, Work

# From all that is changed since the start, and what to call that; the output, if it failed.
Run = Callable[[Sequence[FilePair], str], bytes | None]

_HINTS_FOLLOWED = 3
_RUNS_TO_SHRINK = 12
_LINES_WORTH_A_PART = 40
_UNBLAMED = "without what is blamed"


class WholeFailsError(Exception):
    def __init__(self, output: bytes) -> None:
        self.output = output


def mended(work: Work, steps: Sequence[Step], run: Run) -> list[Step]:
    return list(_Mender(work, run).mend(list(steps)))


class _Mender:
    def __init__(self, work: Work, run: Run) -> None:
        self._work, self._run, self._states = work, run, work.at_the_start()
        self._done: list[FilePair] = []
        self._failed: set[Piece] = set()
        self._label = ""

    def mend(self, waiting: list[Step]) -> Iterator[Step]:
        number = 0
        while waiting:
            number += 1
            self._label = f"part {number} of {number + len(waiting) - 1}"
            part = self._work.part(self._next(waiting), self._states)
            self._states.apply(part.step.pieces)
            self._done += part.pairs.values()
            yield part.step
            waiting = self._left(waiting, set(part.step.pieces))

    def _next(self, waiting: list[Step]) -> Step:
        first = waiting[0]
        for step in waiting:
            if self._failed.isdisjoint(step.pieces) and (
                step is first or self._is_ready(step, waiting)
            ):
                if self._passes(
                    step.pieces, "" if step is first else "with a later one in its place"
                ):
                    return step
                self._failed.update(step.pieces)
                if (output := self._output(_pieces(waiting), "with all the rest")) is not None:
                    raise WholeFailsError(output)
        if (output := self._output(first.pieces, "again")) is None:
            return first
        pieces = self._completed(first, output, waiting)
        if pieces := pieces or ([] if first.subjects else self._cut_down(first.pieces, output)):
            return Step(pieces, (), first.message)
        pieces = _pieces(joined := self._joined(waiting))
        if not self._fits(pieces):
            pieces = self._shrunk(self._only_what_it_adds(pieces) or pieces)
        return Step(pieces, (), "\n\n".join(step.message for step in joined if step.message))

    def _completed(self, step: Step, output: bytes | None, waiting: list[Step]) -> list[Piece]:
        pieces, every = list(step.pieces), _pieces(waiting)
        for _ in range(_HINTS_FOLLOWED):
            more = self._with_needs([*pieces, *_missed(every, output or b"")], set(every))
            if len(more) == len(pieces) or not self._fits(pieces := more):
                break
            if (output := self._output(pieces, "with what it misses")) is None:
                return pieces
        return []

    def _cut_down(self, pieces: Sequence[Piece], output: bytes) -> list[Piece]:
        tests = {piece for piece in pieces if piece.file.role == "test"}
        gone, how = (
            (tests, "without its tests")
            if 0 < len(tests) < len(pieces)
            else (_blamed(pieces, output), _UNBLAMED)
        )
        return self._passing_without(pieces, gone, how) or self._only_what_it_adds(pieces)

    def _only_what_it_adds(self, pieces: Sequence[Piece]) -> list[Piece]:
        """New code that nothing calls yet seldom fails."""
        active = {p for p in pieces if p.alters or p.old.strip() or p.file.role != "code"}
        return self._passing_without(pieces, active, "only what it adds")

    def _passing_without(self, pieces: Sequence[Piece], gone: set[Piece], how: str) -> list[Piece]:
        """And without what is then blamed; but no scrap that is not worth a commit."""
        least = min(sum(piece.size for piece in pieces) / 8, _LINES_WORTH_A_PART)
        for _ in range(1 + _HINTS_FOLLOWED):
            fewer = self._without(pieces, gone)
            if len(fewer) >= len(pieces) or sum(piece.size for piece in fewer) <= least:
                break
            if (output := self._output(fewer, how)) is None:
                return fewer
            pieces, gone, how = fewer, _blamed(fewer, output), _UNBLAMED
        return []

    def _joined(self, waiting: list[Step]) -> list[Step]:
        low, high = 1, len(waiting)  # so many fail, and so many pass
        while high - low > 1:
            count = min(2 * low, (low + high) // 2)
            if self._passes(_pieces(waiting[:count]), f"joined with the next {count - 1}"):
                high = count
            else:
                low = count
        ends = [waiting[0], waiting[high - 1]]
        is_enough = high > 2 and self._passes(_pieces(ends), "joined with one other")
        return ends if is_enough else waiting[:high]

    def _shrunk(self, pieces: list[Piece]) -> list[Piece]:
        """Leave out ever smaller runs of definitions, for as long as the rest passes.

        What seems to need them goes too. But that is only read, so spare runs try without it.
        """
        runs = 0
        for without in self._without, self._without_only:
            count = 2
            while count < 2 * len(units := _units(pieces)):
                count *= 2
                size = -(-len(units) // count)
                for start in reversed(range(0, len(units), size)):
                    if runs == _RUNS_TO_SHRINK or self._fits(pieces):
                        return pieces
                    fewer = without(pieces, {p for u in units[start : start + size] for p in u})
                    if 0 < len(fewer) < len(pieces):
                        runs += 1
                        pieces = fewer if self._passes(fewer, "made smaller") else pieces
        return pieces

    def _left(self, waiting: list[Step], taken: set[Piece]) -> list[Step]:
        """What is left of a part goes into the next, if there is room."""
        found: list[Step] = []
        is_scrap = False
        for step in waiting:
            if not (own := [piece for piece in step.pieces if piece not in taken]):
                continue
            is_cut = len(own) < len(step.pieces)
            if is_scrap and not step.subjects and self._fits(both := [*found[-1].pieces, *own]):
                found[-1] = step._replace(pieces=both)
                self._failed.difference_update(both)
            else:
                found.append(
                    Step(own) if is_cut and not step.subjects else step._replace(pieces=own)
                )
            is_scrap = is_cut
        return found

    def _is_ready(self, step: Step, waiting: Sequence[Step]) -> bool:
        return len(self._with_needs(step.pieces, set(_pieces(waiting)))) == len(step.pieces)

    def _with_needs(self, pieces: Iterable[Piece], waiting: set[Piece]) -> list[Piece]:
        found = list(seen := dict.fromkeys(pieces))
        for piece in found:
            found += (fresh := [p for p in self._needs(piece) if p in waiting and p not in seen])
            seen.update(dict.fromkeys(fresh))
        return self._states.pending(found)

    def _without(self, pieces: Sequence[Piece], gone: set[Piece]) -> list[Piece]:
        """Nor with those that need them, or are of the same function."""
        gone = _with_their_functions(gone, pieces)
        while more := {p for p in pieces if p not in gone and not gone.isdisjoint(self._needs(p))}:
            gone |= more
        return self._states.pending(piece for piece in pieces if piece not in gone)

    def _without_only(self, pieces: Sequence[Piece], gone: set[Piece]) -> list[Piece]:
        gone = _with_their_functions(gone, pieces)
        return self._states.pending(piece for piece in pieces if piece not in gone)

    def _needs(self, piece: Piece) -> Sequence[Piece]:
        return self._work.needs.get(piece, ())

    def _fits(self, pieces: Sequence[Piece]) -> bool:
        return self._work.part(Step(pieces), self._states).verdict.ok

    def _passes(self, pieces: Sequence[Piece], how: str) -> bool:
        return self._output(pieces, how) is None

    def _output(self, pieces: Sequence[Piece], how: str) -> bytes | None:
        pairs = self._states.pairs(self._states.pending(pieces))
        label = ", ".join(filter(None, [self._label, how]))
        return self._run([*self._done, *pairs.values()], label)


def _pieces(steps: Iterable[Step]) -> list[Piece]:
    return [piece for step in steps for piece in step.pieces]


def _with_their_functions(some: set[Piece], pieces: Sequence[Piece]) -> set[Piece]:
    functions = {(piece.file, each) for piece in some for each in piece.functions}
    return some | {p for p in pieces if any((p.file, f) in functions for f in p.functions)}


def _missed(pieces: Sequence[Piece], output: bytes) -> list[Piece]:
    """Those that define what it names, and the edits to the files that it names."""
    named = set(names_in(output))
    found = [
        p for p in pieces if not named.isdisjoint(p.definitions[NEW]) and p.file.role != "test"
    ]
    blamed = _blamed(pieces, output)
    return found + [piece for piece in pieces if piece in blamed and piece.old.strip()]


def _blamed(pieces: Sequence[Piece], output: bytes) -> set[Piece]:
    """Those in the files that it names, and those that end what it names."""
    named = set(names_in(output))
    files = {p.file for p in pieces}
    files = {file for file in files if posixpath.basename(file.path) + b":" in output}
    return {p for p in pieces if p.file in files or not named.isdisjoint(p.definitions[OLD])}


def _units(pieces: Sequence[Piece]) -> list[list[Piece]]:
    runs = groupby(pieces, lambda piece: (piece.file, piece.functions[:1] or piece))
    return [list(run) for _, run in runs]
