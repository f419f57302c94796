"""A plan of smaller commits: as text for people, or as JSON."""

import json
from collections.abc import Iterator

from lcsdiff.git.history.waivers import TRAILER
from lcsdiff.reports.check_json import counted_fields
from lcsdiff.reports.check_text import file_table, size_in_words
from lcsdiff.split.planner import Plan, Split
from lcsdiff.split.waiving import is_stopped, reason_of
from lcsdiff.text import one_line, plural
from lcsdiff.views.style import Palette

_DOUBT = "it passes, but seems to need a later part; be sure that the command would tell"
_FITS = "it fits in one commit; to split it anyway, give a lower limit, such as --max-changed"


def plan_text(plan: Plan, palette: Palette, *, every_file: bool) -> Iterator[str]:
    parts = (
        (split, part, place in early)
        for split in plan.splits
        for early in [split.ahead_of_their_needs]
        for place, part in enumerate(split.parts)
    )
    for number, (split, part, is_early) in enumerate(parts, 1):
        title = palette.paint(palette.meta, f"{number}. {one_line(part.subject)}")
        yield title + (palette.paint(palette.faint, _origin(split)) if split.original else "")
        if part.deed:
            yield f"  {one_line(part.deed)}"
        if split.work or not part.verdict.ok:
            yield from file_table(part.verdict, palette, every_file=every_file)
        yield f"  {size_in_words(part.verdict)}"
        for found in part.verdict.violations:
            yield f"  {palette.paint(palette.old, 'still too large:')} {found.message}"
        if not part.verdict.ok and (knot := part.step.knot):
            yield f"  {palette.paint(palette.old, 'cannot be cut:')} {knot.why}"
        if is_early and plan.is_verified:
            yield f"  {_DOUBT}"
        elif is_early:
            yield f"  {palette.paint(palette.old, 'may not build:')} it seems to need a later part"
        yield ""
    yield f"lcsdiff: {_summary(plan)}"
    if not plan.ok:
        yield f"lcsdiff: {too_large_advice(plan)}"


def too_large_advice(plan: Plan) -> str:
    if reason := reason_of(plan):
        if any(is_stopped(part, plan) for part in plan.parts):
            return f"a merge is kept as it is, so add its {TRAILER} trailer yourself"
        return one_line(f"what is too large is waived by a trailer, such as {TRAILER}: {reason}")
    waive = ', or put LCSDIFF_ALLOW="why" before the command, for a trailer that waives it'
    if plan.allow:
        waive = one_line(f". LCSDIFF_ALLOW={plan.allow} is no reason, so it waives nothing")
    waive *= plan.allows_waivers
    if any(part.step.knot and not part.verdict.ok for part in plan.parts):
        return f"add --verify CMD, which may find that less passes; cut it yourself with -i{waive}"
    return f"break up what is too large by hand{waive}"


def _origin(split: Split) -> str:
    assert split.original
    kind = "a merge, kept:" if len(split.original.parents) > 1 else "kept:"
    return f"  ({kind if split.is_kept else 'from'} {split.original.oid[:10]})"


def _summary(plan: Plan) -> str:
    count, over = len(plan.parts), sum(not part.verdict.ok for part in plan.parts)
    if not count:
        return (
            "nothing is staged; git add what is to be split, or name a commit: lcsdiff split HEAD"
        )
    if count == 1 and over:
        if plan.parts[0].step.knot:
            return "no smaller part of it is likely to work"
        return (
            "no smaller part of it was found to pass"
            if plan.is_verified
            else "it is one block, which cannot be cut"
        )
    if count == 1:
        return _FITS
    if not over and all(split.is_kept for split in plan.splits):
        return "each commit fits. If a push is refused for their sum, push a few at a time"
    why = (
        "as nothing smaller was found to pass" if plan.is_verified else "with no safe place to cut"
    )
    state = f"{over} still too large, {why}" if over else "each within the limits"
    caveat = "A part may not build or pass its tests by itself; --verify CMD sees to that."
    caveat = "Each passes the command." if plan.is_verified else caveat
    return f"{plural(count, 'part')}, {state}. {caveat}"


def plan_json(plan: Plan) -> str:
    parts = [
        {"subject": one_line(part.subject), **counted_fields(part.verdict)}
        | ({"commit": split.original.oid} if split.original else {})
        for split in plan.splits
        for part in split.parts
    ]
    return json.dumps({"ok": plan.ok, "verified": plan.is_verified, "parts": parts})
