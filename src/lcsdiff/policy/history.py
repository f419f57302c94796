"""What a policy would have done to past commits, and the limits that they suggest."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.contents.snapshots import Snapshot
from lcsdiff.git.history.commits import (
    Commit,
    Record,
    is_cut_off,
    list_commits,
    quick_records,
    versions_in,
)
from lcsdiff.git.process import GitError
from lcsdiff.parallel import ordered_map
from lcsdiff.policy.attributes import TeamAttributes
from lcsdiff.policy.counting import Counter
from lcsdiff.policy.counts import FileCount
from lcsdiff.policy.inspection import Progress
from lcsdiff.policy.rules import LINE_MEASURES, Policy
from lcsdiff.policy.settling import settled
from lcsdiff.policy.verdict import judge
from lcsdiff.text import plural

PASSING_PERCENT = 95
_WARNING_PERCENTILE = 80
_MOST_UNREADABLE = 50  # each may cost a failed fetch

Counted = list[tuple[Commit, list[FileCount]]]


class Replay(NamedTuple):
    oid: str
    title: str
    sizes: Mapping[str, int]  # by measure; for a file measure, the largest file's
    violations: Sequence[str]
    is_clean_merge: bool


def recent_commits(repository: Repository, end: str, count: int) -> tuple[list[Commit], list[str]]:
    """Newest first; and a note if the history breaks off."""
    commits, notes = _reachable(end, min(count, 1 << 30))
    return [commit for commit in commits if not is_cut_off(repository, commit)], notes


def count_history(
    repository: Repository,
    commits: Sequence[Commit],
    policy: Policy,
    attributes: Snapshot,
    progress: Progress,
) -> tuple[Counted, list[str]]:
    """With a note if commits were left out, as a damaged history is still a guide."""
    faults: list[str] = []

    def leave_out(commit: Commit, cause: object) -> None:
        faults.append(f"{commit.oid[:10]}: {cause}")
        if len(faults) == min(len(commits), _MOST_UNREADABLE + 1):
            raise LcsdiffError(f"too many commits cannot be read, such as {faults[0]}")

    by_commit = _records_of(commits, leave_out)
    repository.prefetch(side for records in by_commit.values() for side in versions_in(records))
    counter = Counter(repository.objects, policy, TeamAttributes(attributes), raw=False)

    def count_one(commit: Commit) -> list[FileCount] | str:
        try:
            return settled(map(counter.count, by_commit[commit.oid]))
        except LcsdiffError as error:
            return str(error)

    listed, counted = [commit for commit in commits if commit.oid in by_commit], []
    counts = progress(ordered_map(count_one, listed), len(listed), "Replaying commits")
    for commit, files in zip(listed, counts, strict=True):
        if isinstance(files, str):
            leave_out(commit, files)
        else:
            counted.append((commit, files))
    left_out = f"left out {plural(len(faults), 'commit')} that cannot be read, such as"
    return counted, [f"{left_out} {fault}" for fault in faults[:1]]


def _reachable(end: str, count: int) -> tuple[list[Commit], list[str]]:
    """Nothing can be listed past a commit that is missing."""
    notes: list[str] = []
    while True:
        try:
            return list_commits(f"--max-count={count}", end), notes
        except GitError as error:
            if not (count := count * 3 // 4):
                raise
            notes = [f"only the last {plural(count, 'commit')} are replayed, after {error}"]


def _records_of(
    commits: Sequence[Commit], leave_out: Callable[[Commit, object], None]
) -> dict[str, list[Record]]:
    """Git gives up on all of them for one object that is missing, so halve to find which."""
    try:
        return quick_records(commits)
    except GitError as error:
        if len(commits) == 1:
            leave_out(commits[0], error)
            return {}
    half = len(commits) // 2
    return _records_of(commits[:half], leave_out) | _records_of(commits[half:], leave_out)


def replay_of(commit: Commit, files: Sequence[FileCount], policy: Policy) -> Replay:
    verdict = judge(files, policy)
    largest = {
        "file-added": max((file.charged.added for file in files), default=0),
        "file-removed": max((file.charged.removed for file in files), default=0),
        "file-changed": max((file.size for file in files), default=0),
    }
    messages = [finding.message for finding in verdict.violations]
    is_clean_merge = len(commit.parents) > 1 and not verdict.totals["files"] and not messages
    return Replay(commit.oid, commit.title, {**verdict.totals, **largest}, messages, is_clean_merge)


def authored(replays: Sequence[Replay]) -> Sequence[Replay]:
    """A clean merge is nobody's work, and as a zero it would drag every percentile down."""
    return [replay for replay in replays if not replay.is_clean_merge] or replays


def suggested_limits(replays: Sequence[Replay], policy: Policy) -> dict[str, int]:
    """New values for the limits in use, which all together pass 95% of the commits."""
    in_use = {key for key, limit in policy.limits.items() if limit.value is not None}
    measures = [name for name in LINE_MEASURES if name == "changed" or f"max-{name}" in in_use]
    for percent in range(PASSING_PERCENT, 101):
        limits = {name: round_up(percentile(replays, name, percent)) for name in measures}
        passing = sum(all(r.sizes[name] <= limits[name] for name in limits) for r in replays)
        if 100 * passing >= PASSING_PERCENT * len(replays):
            break
    warning = round_up(percentile(replays, "changed", _WARNING_PERCENTILE))
    return {f"max-{name}": value for name, value in limits.items()} | {"warn-changed": warning}


def percentile(replays: Sequence[Replay], measure: str, percent: int) -> int:
    """The least size that at least `percent` of the commits do not exceed."""
    sizes = sorted(replay.sizes[measure] for replay in replays)
    return sizes[-(-percent * len(sizes) // 100) - 1]


def round_up(size: int) -> int:
    """To two significant digits."""
    step: int = 10 ** max(len(str(size)) - 2, 0)
    return -(-size // step) * step
