"""A replayed history as text or JSON."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from lcsdiff.policy.history import PASSING_PERCENT, Replay, authored, percentile, suggested_limits
from lcsdiff.policy.rules import Policy
from lcsdiff.text import json_text, one_line, plural

_PERCENTILES = (50, 75, 90, 95, 99, 100)
_BUCKET_TOPS = (10, 30, 100, 300, 1000, 3000, 10_000)
_BAR_WIDTH = 40
_STOPPED_SHOWN = 20


def history_text(replays: Sequence[Replay], policy: Policy, *, every_commit: bool) -> Iterator[str]:
    merges, replays = len(replays) - len(authored(replays)), authored(replays)
    besides = f", leaving out {plural(merges, 'clean merge')}" * bool(merges)
    yield f"Changed lines, as charged, in the last {plural(len(replays), 'commit')}{besides}:\n"
    buckets = _histogram(replays)
    tallest = max(count for _, _, count in buckets)
    for low, high, count in buckets:
        label = f"{low}-{high}" if high else f"over {low - 1}"
        yield f"  {label:>10}  {count:>5}  {'#' * -(-count * _BAR_WIDTH // tallest)}".rstrip()
    yield "\n  percentile" + "".join(f"{f'p{p}' if p < 100 else 'max':>8}" for p in _PERCENTILES)
    for measure, label in ("changed", "lines"), ("files", "files"):
        yield f"  {label:>10}" + "".join(
            f"{percentile(replays, measure, p):>8}" for p in _PERCENTILES
        )
    stopped = [replay for replay in replays if replay.violations]
    yield f"\nThis policy would have stopped {len(stopped)} of {len(replays)}."
    shown = stopped if every_commit else stopped[:_STOPPED_SHOWN]
    for replay in shown:
        yield f"  {replay.oid[:10]} {one_line(replay.title[:72])}\n    {replay.violations[0]}"
    if len(shown) < len(stopped):
        yield f"  and {len(stopped) - len(shown)} more (--verbose lists them)"
    besides = ", besides your rules" if policy.rules else ""
    yield f"\nLimits that pass at least {PASSING_PERCENT}%{besides}. Paste into .lcsdiff.toml:\n"
    yield from ["fold = true"] * ("fold" in policy.switches)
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
    replays = authored(replays)
    yield json.dumps(
        {
            "commits": commits,
            "histogram": [{"from": a, "to": b, "commits": n} for a, b, n in _histogram(replays)],
            "percentiles": {str(p): percentile(replays, "changed", p) for p in _PERCENTILES},
            "suggested": suggested_limits(replays, policy),
        }
    )


def _histogram(replays: Sequence[Replay]) -> list[tuple[int, int | None, int]]:
    places = [bisect_left(_BUCKET_TOPS, replay.sizes["changed"]) for replay in replays]
    bounds = zip((0, *(top + 1 for top in _BUCKET_TOPS)), (*_BUCKET_TOPS, None), strict=True)
    return [(low, high, places.count(place)) for place, (low, high) in enumerate(bounds)]
