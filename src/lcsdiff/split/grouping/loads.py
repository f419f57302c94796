"""How much of each limit some pieces take up, in a form that is quick to add and to test.

It is an estimate for planning. Each finished part is counted again by the check itself.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from lcsdiff.diff.pipeline import Counts, count_lines, diff_lines
from lcsdiff.policy.charge import beyond_parents, chargeable
from lcsdiff.policy.counts import FileCount
from lcsdiff.policy.moves import find_moves
from lcsdiff.policy.patterns import matches
from lcsdiff.policy.rules import TOTAL_MEASURES, Limit, Policy
from lcsdiff.split.pieces import NEW, OLD, File, Piece


@dataclass(frozen=True, eq=False)
class Gauge:
    """One limit: for the whole part, for a rule's files, or for one file."""

    measure: str
    limit: int


@dataclass
class Load:
    used: Counter[Gauge] = field(default_factory=Counter)
    files: dict[File, Sequence[Gauge]] = field(default_factory=dict)  # and those that count each
    fits: bool = True
    fullness: float = 0.0  # of the fullest gauge

    @property
    def fewest_parts(self) -> int:
        return max([1, *(-(-amount // (gauge.limit or 1)) for gauge, amount in self.used.items())])

    def has_room_for(self, other: "Load") -> bool:
        if len(other.files) > len(self.files):
            return other.has_room_for(self)
        if not self.fits or not other.fits:
            return False
        for gauge, amount in self._brought_by(other).items():
            if self.used[gauge] + amount > gauge.limit:
                return False
        return True

    def add(self, other: "Load") -> None:
        self.fits = self.has_room_for(other)
        for gauge, amount in self._brought_by(other).items():
            self.used[gauge] += amount
            self.fullness = max(self.fullness, self.used[gauge] / (gauge.limit or 1))
        self.files.update(other.files)

    def _brought_by(self, other: "Load") -> Mapping[Gauge, int]:
        """A file that both have is still one file."""
        twice = [g for file, gauges in other.files.items() if file in self.files for g in gauges]
        return other.used - Counter(twice) if twice else other.used


def total(loads: Iterable[Load]) -> Load:
    whole = Load()
    for load in loads:
        whole.add(load)
    return whole


def all_fit(loads: Iterable[Load]) -> bool:
    whole = Load()
    for load in loads:
        whole.add(load)
        if not whole.fits:
            return False
    return True


class Limits:
    def __init__(self, policy: Policy) -> None:
        self._policy = policy
        self._whole = _gauges(policy.limits, "max-")
        self._rules = [(rule.paths, _gauges(rule.limits, "max-")) for rule in policy.rules]
        self._by_file: dict[File, list[Gauge]] = {}

    def fits(self, piece: Piece) -> bool:
        return self._load(piece, self._charge(piece)).fits

    def is_small(self, count: FileCount) -> bool:
        """Whether all of that file takes at most half of a part."""
        return all_fit([self._load(Piece(File(count), []), count.charged)] * 2)

    def loads(self, pieces: Sequence[Piece]) -> dict[Piece, Load]:
        """What moved is free here if the policy says so, so both its ends must stay together."""
        charges = list(map(self._charge, pieces))
        if "ignore-moved" in self._policy.switches:
            texts = (self._chargeable(piece.old, piece.new) for piece in pieces)
            diffs = (diff_lines(*sides, self._policy.engine) for sides in texts)
            edits = [beyond_parents([diff]) for diff in diffs]
            moves = find_moves([old for old, _ in edits], [new for _, new in edits])
            charges = [
                Counts(charge.added - len(moved.new), charge.removed - len(moved.old))
                for charge, moved in zip(charges, moves, strict=True)
            ]
        return {piece: self._load(piece, c) for piece, c in zip(pieces, charges, strict=True)}

    def _chargeable(self, old: bytes, new: bytes) -> tuple[bytes, bytes]:
        switches = self._policy.switches
        return chargeable(old, switches), chargeable(new, switches)

    def _charge(self, piece: Piece) -> Counts:
        """Change by change: put together, lines that moved would seem to have stayed."""
        if not (diff := piece.file.diff) or not piece.changes or piece.file.is_skimmed:
            return piece.file.count.charged
        texts = ((diff.old.block(*c[:2]), diff.new.block(*c[2:])) for c in piece.changes)
        counts = [count_lines(*self._chargeable(*sides), self._policy.engine) for sides in texts]
        added, removed = sum(each.added for each in counts), sum(each.removed for each in counts)
        if "fold" in self._policy.switches:
            return Counts(
                min(added, piece.folds(NEW).count(None)), min(removed, piece.folds(OLD).count(None))
            )
        return Counts(added, removed)

    def _load(self, piece: Piece, charge: Counts) -> Load:
        file, (added, removed, _) = piece.file, charge
        amounts = {"bytes": len(piece.new) if piece.changes else file.count.added_bytes}
        if not file.count.exempt:
            amounts |= {"added": added, "removed": removed, "changed": added + removed, "files": 1}
        gauges = [gauge for gauge in self._gauges_of(file) if gauge.measure in amounts]
        used = Counter({gauge: amounts[gauge.measure] for gauge in gauges})
        fits = all(amount <= gauge.limit for gauge, amount in used.items())
        return Load(used, {file: [gauge for gauge in gauges if gauge.measure == "files"]}, fits)

    def _gauges_of(self, file: File) -> list[Gauge]:
        if file not in self._by_file:
            ruled = (g for paths, own in self._rules if matches(paths, file.path) for g in own)
            own = _gauges(self._policy.limits_for(file.path), "max-file-")
            self._by_file[file] = [*self._whole, *ruled, *own]
        return self._by_file[file]


def _gauges(limits: Mapping[str, Limit], prefix: str) -> list[Gauge]:
    found = ((measure, limits.get(prefix + measure)) for measure in (*TOTAL_MEASURES, "bytes"))
    return [Gauge(name, limit.value) for name, limit in found if limit and limit.value is not None]
