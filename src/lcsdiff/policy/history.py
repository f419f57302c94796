"""What a policy would have done to past commits, and the limits that they suggest."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lcsdiff.policy.rules import FILE_MEASURES, MEASURES, Policy
from lcsdiff.policy.verdict import Verdict, totals_of

PASSING_PERCENT = 95
_WARNING_PERCENTILE = 80


class Replay(NamedTuple):
    oid: str
    title: str
    sizes: Mapping[str, int]  # by measure; for a file measure, the largest file's
    violations: Sequence[str]


def replay_of(oid: str, title: str, verdict: Verdict) -> Replay:
    each = [totals_of([file]) for file in verdict.files]
    largest = {
        measure: max((totals[measure.removeprefix("file-")] for totals in each), default=0)
        for measure in FILE_MEASURES
    }
    messages = [finding.message for finding in verdict.violations]
    return Replay(oid, title, {**verdict.totals, **largest}, messages)


def suggested_limits(replays: Sequence[Replay], policy: Policy) -> dict[str, int]:
    """New values for the limits in use, which all together pass 95% of the commits."""
    in_use = {key for key, limit in policy.limits.items() if limit.value is not None}
    measures = [name for name in MEASURES if name == "changed" or f"max-{name}" in in_use]
    for percent in range(PASSING_PERCENT, 101):
        limits = {name: _round_up(percentile(replays, name, percent)) for name in measures}
        passing = sum(all(r.sizes[name] <= limits[name] for name in limits) for r in replays)
        if 100 * passing >= PASSING_PERCENT * len(replays):
            break
    warning = _round_up(percentile(replays, "changed", _WARNING_PERCENTILE))
    return {f"max-{name}": value for name, value in limits.items()} | {"warn-changed": warning}


def percentile(replays: Sequence[Replay], measure: str, percent: int) -> int:
    """The least size that at least `percent` of the commits do not exceed."""
    sizes = sorted(replay.sizes[measure] for replay in replays)
    return sizes[-(-percent * len(sizes) // 100) - 1]


def _round_up(size: int) -> int:
    """To two significant digits."""
    step: int = 10 ** max(len(str(size)) - 2, 0)
    return -(-size // step) * step
