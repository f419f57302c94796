"""The view for people: one numbered column, with syntax colours on tinted lines."""

from lcsdiff.diff.files import FileDiff
from lcsdiff.views.header import hunk_titles
from lcsdiff.views.painting.column import Column
from lcsdiff.views.painting.details import Found
from lcsdiff.views.painting.frame import banner, heading_of
from lcsdiff.views.painting.marks import details_of
from lcsdiff.views.painting.tinted_lines import Ink
from lcsdiff.views.style import ViewOptions


def render(diff: FileDiff, view: ViewOptions, found: Found) -> str:
    out = [banner(diff, view)]
    if lines := diff.lines:
        column = Column(diff, view, max(lines.old.last_number, lines.new.last_number))
        ink, details = Ink(diff, lines, view), details_of(diff, lines, view, found)
        for hunk, written in zip(lines.hunks, hunk_titles(diff, lines, view), strict=True):
            if (heading := heading_of(diff, lines, hunk, written)) or hunk is not lines.hunks[0]:
                out.append(column.heading(heading))
            ink.cover(hunk)
            for block in details.blocks(hunk):
                out += column.block(ink, block)
    return "".join(out) + "\n"
