"""Settle up the files of one change, whose charges depend on each other."""

from collections.abc import Iterable

from lcsdiff.diff.pipeline import Counts
from lcsdiff.policy.counts import FileCount, folded_in
from lcsdiff.policy.exemptions import BINARY
from lcsdiff.policy.moves import find_moves


def settled(counts: Iterable[FileCount]) -> list[FileCount]:
    """One count a path, less what moved or folds. A path repeats where commits are added up."""
    by_path: dict[bytes, FileCount] = {}
    counts = _without_moves(counts)
    if any(count.to_fold for count in counts):
        from lcsdiff.policy.folding import with_folds

        counts = with_folds(counts)
    for count in counts:
        if earlier := by_path.get(count.pair.path):
            sizes = earlier.added_bytes, count.added_bytes
            count = count._replace(
                raw=_sum(earlier.raw, count.raw),
                charged=_sum(earlier.charged, count.charged),
                exempt=earlier.exempt and count.exempt,
                added_bytes=max(sizes) if count.exempt == BINARY else sum(sizes),
                doubt=count.doubt or earlier.doubt,
                folded=folded_in([earlier, count]),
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
