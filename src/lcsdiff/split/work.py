"""One change, cut into pieces; and any arrangement of those, counted as the check would."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from lcsdiff.model import FilePair
from lcsdiff.policy.verdict import Verdict
from lcsdiff.split.file_states import FileStates
from lcsdiff.split.parsable import Parsable
from lcsdiff.split.pieces import File, Piece
from lcsdiff.split.reading import Reader


class Step(NamedTuple):
    """What is to be one part."""

    pieces: Sequence[Piece]
    subjects: Sequence[str] = ()  # of a mechanical one: from that which says most to the shortest
    message: str = ""  # the user's own


class Part(NamedTuple):
    step: Step  # with all that its pieces cannot do without
    pairs: Mapping[File, FilePair]
    verdict: Verdict  # the check's, of this part as a commit
    message: str = ""

    @property
    def subject(self) -> str:
        return self.message.partition("\n")[0]

    @property
    def changes(self) -> list[FilePair]:
        return [file.pair for file in self.verdict.files]


class Work:
    def __init__(
        self, reader: Reader, pieces: Sequence[Piece], needs: Mapping[Piece, Sequence[Piece]]
    ) -> None:
        """`needs` has for each piece those that seem to have to come first."""
        self.reader, self.pieces, self.needs = reader, pieces, needs
        self._parsable = cache(Parsable)

    def at_the_start(self) -> FileStates:
        return FileStates(self.pieces, self.reader.drafts, self._parsable)

    def parts(self, steps: Sequence[Step], *, may_halve: bool = False) -> Iterator[Part]:
        states, waiting = self.at_the_start(), list(reversed(steps))
        while waiting:
            part, own = self.part(step := waiting.pop(), states), step.pieces
            # The loads were estimates: a line that seemed to move may be charged after all.
            if may_halve and not part.verdict.ok and len(own) > 1:
                own = self._needed_first(own)
                waiting += Step(own[len(own) // 2 :]), Step(own[: len(own) // 2])
                continue
            states.apply(part.step.pieces)
            if part.pairs:
                yield part

    def _needed_first(self, pieces: Sequence[Piece]) -> list[Piece]:
        found: dict[Piece, None] = {}
        unseen, stack = set(pieces), [(piece, False) for piece in reversed(pieces)]
        while stack:
            piece, is_ready = stack.pop()
            if is_ready:
                found[piece] = None
            elif piece in unseen:
                unseen.remove(piece)
                stack += (piece, True), *((need, False) for need in self.needs.get(piece, ()))
        return list(found)

    def part(self, step: Step, states: FileStates) -> Part:
        pairs = states.pairs(pieces := states.pending(step.pieces))
        return Part(step._replace(pieces=pieces), pairs, self.reader.verdict(pairs.values()))
