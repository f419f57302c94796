"""One change, cut into pieces; and any arrangement of those, counted as the check would."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from lcsdiff.model import FilePair
from lcsdiff.policy.verdict import Verdict
from lcsdiff.split.file_states import FileStates
from lcsdiff.split.grouping.knots import Knot
from lcsdiff.split.parsable import Parsable
from lcsdiff.split.pieces import File, Piece
from lcsdiff.split.reading import Reader


class Step(NamedTuple):
    """What is to be one part."""

    pieces: Sequence[Piece]
    subjects: Sequence[str] = ()  # of a mechanical one: from that which says most to the shortest
    message: str = ""  # the user's own
    knot: Knot | None = None


class Part(NamedTuple):
    step: Step  # with all that its pieces cannot do without
    pairs: Mapping[File, FilePair]
    verdict: Verdict  # the check's, of this part as a commit
    message: str = ""
    deed: str = ""  # what it does, where its subject has no room for that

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
        """`needs` has for each piece those that seem to have to come no later."""
        self.reader, self.pieces, self.needs = reader, pieces, needs
        self._parsable = cache(Parsable)

    def at_the_start(self) -> FileStates:
        return FileStates(self.pieces, self.reader.drafts, self._parsable)

    def parts(self, steps: Sequence[Step], *, may_halve: bool = False) -> Iterator[Part]:
        states, waiting = self.at_the_start(), list(reversed(steps))
        while waiting:
            part = self.part(step := waiting.pop(), states)
            # The loads were estimates: a line that seemed to move may be charged after all.
            may_be_less = may_halve and not part.verdict.ok and not step.knot
            if may_be_less and (first := self._first_half(step.pieces)):
                waiting += Step([p for p in step.pieces if p not in first]), Step(list(first))
                continue
            states.apply(part.step.pieces)
            if part.pairs:
                yield part

    def _first_half(self, pieces: Sequence[Piece]) -> dict[Piece, None]:
        """Or as near to it as needs allow; nothing, if they all need each other."""
        found: dict[Piece, None] = {}
        own = set(pieces)
        for start in (piece for piece in pieces if 2 * len(found) < len(own)):
            more, queue = {start: None}, [start]
            for piece in queue if start not in found else ():
                needs = (p for p in self.needs.get(piece, ()) if p in own and p not in found)
                queue += (fresh := dict.fromkeys(p for p in needs if p not in more))
                more |= fresh
            if len(found) + len(more) < len(own):
                found |= more
        return found

    def part(self, step: Step, states: FileStates) -> Part:
        pairs = states.pairs(pieces := states.pending(step.pieces))
        return Part(step._replace(pieces=pieces), pairs, self.reader.verdict(pairs.values()))
