"""How likely two groups of pieces are to be the same work."""

from collections.abc import Hashable, Mapping
from math import log, sqrt

from lcsdiff.split.clues import Clues, Strengths
from lcsdiff.split.pieces import Piece

_KINDS = len(Clues._fields)
WEIGHTS = [1.5] * _KINDS + [0, 0, -5]


class Profile:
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


def features(a: Profile, b: Profile) -> list[float]:
    shared, ours, theirs = [0.0] * _KINDS, a.strengths, b.strengths
    for clue in ours.keys() & theirs.keys():
        shared[clue % _KINDS] += ours[clue] * theirs[clue]
    small, large = sorted((a.size, b.size))
    return [
        sqrt(d / sqrt(x * y)) if d else 0.0
        for d, x, y in zip(shared, a.squares, b.squares, strict=False)
    ] + [log(1 + small), log(1 + large), 1]


def likeness(a: Profile, b: Profile) -> float:
    return sum(w * f for w, f in zip(WEIGHTS, features(a, b), strict=False))
