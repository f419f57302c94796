"""What stands round the lines of a tinted view: a file's banner, a hunk's heading, and links."""

import os
import re
from collections.abc import Sequence

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.lines import Lines
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.languages.guesses.enclosing import enclosing
from lcsdiff.model import Hunk
from lcsdiff.regexes import compiled_later
from lcsdiff.text import cells, shown, with_slashes
from lcsdiff.views.header import remarks, title
from lcsdiff.views.painting.themes import theme_for
from lcsdiff.views.painting.wrapping import NO_WRAPPING, clipped, wrapped
from lcsdiff.views.style import ViewOptions

_USUAL_WIDTH = 80
_MIN_CELLS = 8
_INSIDE = " › "
_NOT_IN_URLS = compiled_later(rb"[^\w./~-]")
_ARGUMENTS = compiled_later(rb"<[^<>]*>|[({].*")


def banner(diff: FileDiff, view: ViewOptions, said: Sequence[str] = ()) -> str:
    """`said` takes the place of its status."""
    palette, theme = view.palette, theme_for(view)
    said = [*(said or ["modified"] * (diff.pair.status == "modified")), *remarks(diff)]
    pieces = [(theme.margin[" "], "; ".join(said))]
    if any(diff.counts[:2]):
        pieces += ("", " "), (theme.margin["+"], f"+{diff.counts.added}")
        pieces += ("", " "), (theme.margin["-"], f"-{diff.counts.removed}")
    width = max((view.columns or _USUAL_WIDTH) - len("▌ "), _MIN_CELLS)
    room, url = width if view.columns else NO_WRAPPING, url_of(diff.pair.new.path, view)
    name = wrapped([(palette.meta, title(diff, view))], room, palette.reset)
    rows = [(linked(row, url if diff.pair.new.mode else ""), used) for row, used in name]
    rest = wrapped(pieces, room, palette.reset)
    if (both := rows[-1][1] + len("  ") + rest[0][1]) <= room and len(rest) == 1:
        rest = [(f"{rows.pop()[0]}  {rest[0][0]}", both)]
    rule = palette.paint(theme.rule, "━" * (width - rest[-1][1] - 2))
    text = "\n  ".join([row for row, _ in rows + rest])
    return f"{palette.paint(theme.title, '▌')} {text}{' ' + rule if rule else ''}\n"


def heading_of(diff: FileDiff, lines: LineDiff, hunk: Hunk, written: bytes) -> str:
    old_start, _, new_start, new_end = hunk.changes[0]
    place = (lines.new, new_start) if new_start < new_end else (lines.old, old_start)
    return heading_at(diff, *place, written)


def heading_at(diff: FileDiff, lines: Lines, index: int, written: bytes) -> str:
    if (found := enclosing(diff.pair.path, diff.heading, lines, index)) is None:
        found = [written.strip()]
    # The outer ones are named; only the innermost keeps its arguments.
    names = [_ARGUMENTS.sub(b"", line).strip(b" :") for line in found[:-1]]
    names += [line.rstrip(b" :{(") for line in found[-1:]]
    return _INSIDE.join([shown(name).replace("\t", " ") for name in names])


def ruled(start: str, heading: str, view: ViewOptions) -> str:
    """A dotted line across the view, with a heading in it."""
    paint, theme = view.palette.paint, theme_for(view)
    room = max((view.columns or _USUAL_WIDTH) - len(start) - 1, _MIN_CELLS)
    while cells(heading) > room - 3 and _INSIDE in heading:  # the innermost says the most
        heading = heading.partition(_INSIDE)[2]
    said = f" {clipped(heading, room - 3)} " if heading else ""
    end = "┄" * (room - cells(said))
    return f"{paint(theme.rule, start)}{paint(theme.title, said)}{paint(theme.rule, end)}\n"


def url_of(path: bytes, view: ViewOptions) -> str:
    if not view.link_start:
        return ""
    drive, rest = os.path.splitdrive(os.path.normpath(os.path.join(view.link_folder, path)))
    start = (
        b"/" + drive if drive.endswith(b":") else _NOT_IN_URLS.sub(_escaped, with_slashes(drive))
    )
    return view.link_start + (start + _NOT_IN_URLS.sub(_escaped, with_slashes(rest))).decode()


def linked(text: str, url: str) -> str:
    return f"\x1b]8;;{url}\x1b\\{text}\x1b]8;;\x1b\\" if url else text


def _escaped(match: re.Match[bytes]) -> bytes:
    return b"%%%02X" % match[0][0]
