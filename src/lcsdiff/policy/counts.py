"""What one file of a change comes to, and how the files of a change settle up."""

from collections.abc import Iterable
from typing import NamedTuple

from lcsdiff.diff.pipeline import Counts
from lcsdiff.model import FilePair
from lcsdiff.policy.exemptions import BINARY
from lcsdiff.policy.moves import Edits, find_moves


class FileCount(NamedTuple):
    pair: FilePair
    raw: Counts = Counts()
    charged: Counts = Counts()
    exempt: str | None = None
    remark: str = ""
    edits: tuple[Edits, Edits] | None = None  # kept only until moves have been found
    added_bytes: int = 0  # left at 0 where the whole file is under every limit in bytes
    doubt: str = ""  # why the count may be far too low

    @property
    def size(self) -> int:
        return self.charged.added + self.charged.removed


def settled(counts: Iterable[FileCount]) -> list[FileCount]:
    """One count for each path, less what moved. A path repeats where commits are added up."""
    by_path: dict[bytes, FileCount] = {}
    for count in _without_moves(counts):
        if earlier := by_path.get(count.pair.path):
            sizes = earlier.added_bytes, count.added_bytes
            count = count._replace(
                raw=_sum(earlier.raw, count.raw),
                charged=_sum(earlier.charged, count.charged),
                exempt=earlier.exempt and count.exempt,
                added_bytes=max(sizes) if count.exempt == BINARY else sum(sizes),
                doubt=count.doubt or earlier.doubt,
            )
        by_path[count.pair.path] = count
    return list(by_path.values())


def _sum(a: Counts, b: Counts) -> Counts:
    return Counts(a.added + b.added, a.removed + b.removed, a.exact and b.exact)


def _without_moves(counts: Iterable[FileCount]) -> list[FileCount]:
    """Take moved lines off the charge, where the policy had their edits kept."""
    counts = list(counts)
    edits = {index: count.edits for index, count in enumerate(counts) if count.edits}
    moves = find_moves([old for old, _ in edits.values()], [new for _, new in edits.values()])
    for index, moved in zip(edits, moves, strict=True):
        count = counts[index]
        added, removed, exact = count.charged
        left = Counts(added - len(moved.new), removed - len(moved.old), exact)
        counts[index] = count._replace(charged=Counts() if count.exempt else left, edits=None)
    return counts
