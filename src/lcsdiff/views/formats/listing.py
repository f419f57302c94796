"""The whole file, each line marked `+`, `-` or unchanged."""

from lcsdiff.diff.files import FileDiff
from lcsdiff.views.formats.unified import hunk_body
from lcsdiff.views.header import banner
from lcsdiff.views.painting.details import Found
from lcsdiff.views.painting.marks import details_of
from lcsdiff.views.style import ViewOptions


def render(diff: FileDiff, view: ViewOptions, found: Found) -> str:
    if not (lines := diff.lines) or not lines.hunks:
        return banner(diff, view)
    details = details_of(diff, lines, view, found)
    return banner(diff, view) + "".join(hunk_body(lines.whole(), lines, details, view))
