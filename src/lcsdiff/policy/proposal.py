"""A policy that fits a history: what to leave out, and then what limits to set."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from lcsdiff.diff.pipeline import Counts
from lcsdiff.git.contents.snapshots import Snapshot
from lcsdiff.git.history.commits import Commit
from lcsdiff.policy.counts import FileCount
from lcsdiff.policy.exemptions import EXCLUDED
from lcsdiff.policy.history import Counted, authored, replay_of, round_up, suggested_limits
from lcsdiff.policy.patterns import matches
from lcsdiff.policy.rules import Choices, Policy
from lcsdiff.policy.unread import Exclusion, find_unread

# A short or quiet history would suggest limits that stop the first ordinary feature.
ENOUGH_COMMITS = 30
_LOWEST = {"max-changed": 300, "warn-changed": 100}


class Proposal(NamedTuple):
    exclusions: Sequence[Exclusion]
    limits: dict[str, int]
    commits: int
    stopped_by_defaults: int
    stopped_with_exclusions: int
    stopped: int


def propose(
    history: Counted, newest: Snapshot, count_again: Callable[[list[Commit], Policy], Counted]
) -> Proposal:
    """`history` is as counted under the defaults."""
    defaults = Policy()
    before = authored([replay_of(commit, files, defaults) for commit, files in history])
    own = {replay.oid for replay in before}
    history = [(commit, files) for commit, files in history if commit.oid in own]
    exclusions = unread_in([files for _, files in history], newest)
    patterns = tuple(exclusion.pattern for exclusion in exclusions)
    history = [(commit, excluding(patterns, files)) for commit, files in history]
    after = [replay_of(commit, files, defaults) for commit, files in history]
    limits = {key: defaults.limits[key].value or 0 for key in _LOWEST}
    if len(after) >= ENOUGH_COMMITS:
        suggested = suggested_limits(after, defaults)
        limits = {key: max(suggested[key], lowest) for key, lowest in _LOWEST.items()}
        # A team that adopts this must not find it stricter on their own past than no policy.
        passed = max((r.sizes["changed"] for r in after if not r.violations), default=0)
        limits["max-changed"] = max(limits["max-changed"], round_up(passed))
    policy = defaults.updated(Choices(limits, {"fold": True}, patterns), "")
    # A fold only lowers a count, so only what is still stopped need be read for it.
    large = [commit for commit, files in history if replay_of(commit, files, policy).violations]
    final = [replay_of(commit, files, policy) for commit, files in count_again(large, policy)]
    stopped = (sum(bool(r.violations) for r in replays) for replays in (before, after, final))
    return Proposal(exclusions, limits, len(after), *stopped)


def unread_in(changes: Sequence[Sequence[FileCount]], newest: Snapshot) -> list[Exclusion]:
    tree = {file.path: file.oid for file in newest.files() if file.is_regular}
    return find_unread(changes, tree, newest.objects.read)


def excluding(patterns: tuple[str, ...], files: Sequence[FileCount]) -> list[FileCount]:
    return [
        file._replace(charged=Counts(), exempt=EXCLUDED, added_bytes=0)
        if matches(patterns, file.pair.path)
        else file
        for file in files
    ]
