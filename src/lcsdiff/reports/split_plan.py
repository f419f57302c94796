"""A plan of smaller commits: as text for people, as JSON, or as patches."""

import json
import re
from collections.abc import Iterator

from lcsdiff.diff.files import diff_file
from lcsdiff.diff.options import DiffOptions
from lcsdiff.git.contents.drafts import ExactSource
from lcsdiff.reports.check_json import counted_fields
from lcsdiff.reports.check_text import file_table, size_in_words
from lcsdiff.split.planner import Plan
from lcsdiff.text import plural
from lcsdiff.views.formats.patch import render_patch
from lcsdiff.views.style import Palette, ViewOptions

_NAME_CHARACTERS = 52
_FITS = "it fits in one commit; to split it anyway, give a lower limit, such as --max-changed"


def plan_text(plan: Plan, palette: Palette, *, every_file: bool) -> Iterator[str]:
    for number, (subject, verdict) in enumerate(plan.parts, 1):
        yield f"{palette.paint(palette.meta, f'{number}. {subject}')}"
        yield from file_table(verdict, palette, every_file=every_file)
        yield f"  {size_in_words(verdict)}"
        for found in verdict.violations:
            yield f"  {palette.paint(palette.old, 'still too large:')} {found.message}"
        yield ""
    yield f"lcsdiff: {_summary(plan)}"
    if not plan.ok:
        yield f"lcsdiff: {too_large_advice(plan)}"


def too_large_advice(plan: Plan) -> str:
    waive = ', or put LCSDIFF_ALLOW="why" before the command, for a trailer that waives it'
    return f"break up what is too large by hand{waive * plan.allows_waivers}"


def _summary(plan: Plan) -> str:
    count, over = len(plan.parts), sum(not part.verdict.ok for part in plan.parts)
    if not count:
        return "nothing is staged; git add what is to be split"
    if count == 1:
        return "it is one block, which cannot be cut" if over else _FITS
    state = (
        f"{over} still too large, with no safe place to cut" if over else "each within the limits"
    )
    return f"{plural(count, 'part')}, {state}. A part may not build or pass its tests by itself."


def plan_json(plan: Plan) -> str:
    parts = [{"subject": subject, **counted_fields(verdict)} for subject, verdict in plan.parts]
    return json.dumps({"ok": plan.ok, "parts": parts})


def plan_patches(plan: Plan) -> Iterator[tuple[str, bytes]]:
    """Each with a file name. Git takes the subject, above the first header, for a comment."""
    source, options = ExactSource(plan.drafts), DiffOptions(binary=True, textconv=False)
    for number, part in enumerate(plan.parts, 1):
        words = "-".join(re.findall("[A-Za-z0-9_]+", part.subject))[:_NAME_CHARACTERS]
        pairs = (each for pair in part.pairs for each in pair.parts())
        diffs = (diff_file(pair, source, options, full_ids=True) for pair in pairs)
        body = b"".join(render_patch(diff, ViewOptions(binary=True)) for diff in diffs)
        yield f"{number:04}-{words.rstrip('-')}.patch", f"{part.subject}\n\n".encode() + body
