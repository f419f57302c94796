"""How likely two groups of pieces are to be the same work. Above 0, more likely than not.

For each kind of clue it takes the cosine between the two groups' clues, and adds these up by
weight. The weights were fitted to runs of real commits: see tests/tools/histories.md.
Cost: in proportion to the smaller group's clues.
"""

from collections.abc import Hashable, Mapping
from math import log, sqrt

from lcsdiff.split.grouping.clues import Clues, Strengths
from lcsdiff.split.pieces import Piece

_KINDS = len(Clues._fields)
_WEIGHTS = Clues(
    novelties=1.2,
    names=2.5,
    words=5.5,
    context=4.0,
    edit=0.6,
    function=0.5,
    topic=1.2,
    folder=1.0,
    history=3.0,
    role=-2.5,  # two tests are alike anyway; a test that is like some code is telling
)
# Large groups share much by chance, and each is the more likely to be a whole piece of work.
_SMALLER_SIZE, _LARGER_SIZE = -0.9, -0.2
_FULLER_ONE, _FULLNESS_OF_BOTH = 1.1, -1.7


class Profile:
    """A group's clues. Each is a number, whose remainder by _KINDS is its kind."""

    def __init__(self, strengths: dict[int, float], size: int) -> None:
        self.strengths = strengths
        self.size = size
        self.squares = [1e-9] * _KINDS
        for clue, strength in strengths.items():
            self.squares[clue % _KINDS] += strength * strength

    def add(self, other: "Profile") -> None:
        self.size += other.size
        for clue, more in other.strengths.items():
            had = self.strengths.get(clue, 0.0)
            self.strengths[clue] = had + more
            self.squares[clue % _KINDS] += more * (2 * had + more)


def profiles_of(clues: Mapping[Piece, Clues[Strengths]]) -> dict[Piece, Profile]:
    numbers: dict[Hashable, int] = {}
    numbered = {
        piece: {
            numbers.setdefault((kind, key), len(numbers) * _KINDS + kind): strength
            for kind, strengths in enumerate(own)
            for key, strength in strengths.items()
        }
        for piece, own in clues.items()
    }
    return {piece: Profile(own, piece.size) for piece, own in numbered.items()}


def likeness(a: Profile, b: Profile, a_fullness: float, b_fullness: float) -> float:
    shared, ours, theirs = [0.0] * _KINDS, a.strengths, b.strengths
    for clue in ours.keys() & theirs.keys():
        shared[clue % _KINDS] += ours[clue] * theirs[clue]
    kinds = zip(_WEIGHTS, shared, a.squares, b.squares, strict=True)
    return (
        sum([weight * sqrt(dot / sqrt(x * y)) for weight, dot, x, y in kinds if dot])
        + _SMALLER_SIZE * log(1 + min(a.size, b.size))
        + _LARGER_SIZE * log(1 + max(a.size, b.size))
        + _FULLER_ONE * sqrt(max(a_fullness, b_fullness))
        + _FULLNESS_OF_BOTH * (a_fullness + b_fullness)
    )
