"""What a policy would have done to past commits, and the limits that they suggest."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from lcsdiff.policy.rules import FILE_MEASURES, MEASURES, Policy
from lcsdiff.policy.verdict import Verdict, totals_of
from lcsdiff.views.text import json_text, one_line, plural

_PASSING_PERCENT = 95
_WARNING_PERCENTILE = 80
_PERCENTILES = (50, 75, 90, 95, 99, 100)
_BUCKET_TOPS = (10, 30, 100, 300, 1000, 3000, 10_000)
_BAR_WIDTH = 40
_STOPPED_SHOWN = 20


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
    for percent in range(_PASSING_PERCENT, 101):
        limits = {name: _round_up(_percentile(replays, name, percent)) for name in measures}
        passing = sum(all(r.sizes[name] <= limits[name] for name in limits) for r in replays)
        if 100 * passing >= _PASSING_PERCENT * len(replays):
            break
    warning = _round_up(_percentile(replays, "changed", _WARNING_PERCENTILE))
    return {f"max-{name}": value for name, value in limits.items()} | {"warn-changed": warning}


def history_text(replays: Sequence[Replay], policy: Policy, *, every_commit: bool) -> Iterator[str]:
    yield f"Changed lines, as charged, in the last {plural(len(replays), 'commit')}:\n"
    buckets = _histogram(replays)
    tallest = max(count for _, _, count in buckets)
    for low, high, count in buckets:
        label = f"{low}-{high}" if high else f"over {low - 1}"
        yield f"  {label:>10}  {count:>5}  {'#' * -(-count * _BAR_WIDTH // tallest)}".rstrip()
    yield "\n  percentile" + "".join(f"{f'p{p}' if p < 100 else 'max':>8}" for p in _PERCENTILES)
    for measure, label in ("changed", "lines"), ("files", "files"):
        yield f"  {label:>10}" + "".join(
            f"{_percentile(replays, measure, p):>8}" for p in _PERCENTILES
        )
    stopped = [replay for replay in replays if replay.violations]
    yield f"\nThis policy would have stopped {len(stopped)} of {len(replays)}."
    shown = stopped if every_commit else stopped[:_STOPPED_SHOWN]
    for replay in shown:
        yield f"  {replay.oid[:10]} {one_line(replay.title[:72])}\n    {replay.violations[0]}"
    if len(shown) < len(stopped):
        yield f"  and {len(stopped) - len(shown)} more (--verbose lists them)"
    besides = ", besides your rules" if policy.rules else ""
    yield f"\nLimits that pass at least {_PASSING_PERCENT}%{besides}. Paste into .lcsdiff.toml:\n"
    yield from (f"{key} = {value}" for key, value in suggested_limits(replays, policy).items())


def history_json(replays: Sequence[Replay], policy: Policy) -> Iterator[str]:
    import json

    commits = [
        {
            "id": replay.oid,
            **json_text("title", replay.title.encode(errors="surrogateescape")),
            **{
                measure: replay.sizes[measure]
                for measure in ("added", "removed", "changed", "files")
            },
            "violations": replay.violations,
        }
        for replay in replays
    ]
    yield json.dumps(
        {
            "commits": commits,
            "histogram": [{"from": a, "to": b, "commits": n} for a, b, n in _histogram(replays)],
            "percentiles": {str(p): _percentile(replays, "changed", p) for p in _PERCENTILES},
            "suggested": suggested_limits(replays, policy),
        }
    )


def _histogram(replays: Sequence[Replay]) -> list[tuple[int, int | None, int]]:
    places = [bisect_left(_BUCKET_TOPS, replay.sizes["changed"]) for replay in replays]
    bounds = zip((0, *(top + 1 for top in _BUCKET_TOPS)), (*_BUCKET_TOPS, None), strict=True)
    return [(low, high, places.count(place)) for place, (low, high) in enumerate(bounds)]


def _percentile(replays: Sequence[Replay], measure: str, percent: int) -> int:
    """The least size that at least `percent` of the commits do not exceed."""
    sizes = sorted(replay.sizes[measure] for replay in replays)
    return sizes[-(-percent * len(sizes) // 100) - 1]


def _round_up(size: int) -> int:
    """To two significant digits."""
    step: int = 10 ** max(len(str(size)) - 2, 0)
    return -(-size // step) * step
