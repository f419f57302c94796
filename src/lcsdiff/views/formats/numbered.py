"""The edit script: copy, delete or insert, with each line's old and new number."""

from lcsdiff.diff.files import FileDiff
from lcsdiff.views.header import NO_NEWLINE, banner
from lcsdiff.views.painting.details import Found
from lcsdiff.views.painting.marks import base_color, details_of, in_order, painted
from lcsdiff.views.style import ViewOptions

_ACTIONS = {" ": "copy  ", "-": "delete", "+": "insert"}


def render(diff: FileDiff, view: ViewOptions, found: Found) -> str:
    out, palette = [banner(diff, view)], view.palette
    if (lines := diff.lines) and lines.hunks:
        digits = len(str(max(lines.old.last_number, lines.new.last_number)))
        for block in details_of(diff, lines, view, found).blocks(lines.whole()):
            for sign, old, new in in_order(block):
                line = new or old
                assert line
                action = palette.paint(base_color(line, sign, palette), _ACTIONS[sign])
                numbers = (
                    f"{old.number if old else '':>{digits}} {new.number if new else '':>{digits}}"
                )
                margin = palette.paint(palette.faint, f"{numbers} |")
                out.append(f"{action} {margin} {painted(line, sign, palette)}\n")
                if not line.ending:
                    out.append(NO_NEWLINE + "\n")
    return "".join(out)
