"""The unified view for programs: git's format, with the content's exact bytes."""

import re

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.lines import Lines
from lcsdiff.model import Hunk
from lcsdiff.text import to_os
from lcsdiff.views.header import NO_NEWLINE, git_header, hunk_ranges, hunk_titles
from lcsdiff.views.style import ViewOptions

_UNENDED = f"\n{NO_NEWLINE}".encode()


def render_patch(diff: FileDiff, view: ViewOptions) -> bytes:
    out = [line + b"\n" for line in git_header(diff, view)]
    if not diff.lines:
        return b"".join(out)
    old, new, hunks = diff.lines.old, diff.lines.new, diff.lines.hunks

    for hunk, heading in zip(hunks, hunk_titles(diff, diff.lines, view), strict=True):
        out += hunk_head(hunk, heading), _body(hunk, old, new, view)
    return b"".join(out)


def hunk_head(hunk: Hunk, heading: bytes) -> bytes:
    return hunk_ranges(hunk).encode() + (b" " + _whole_utf8(heading) if heading else b"") + b"\n"


def _body(hunk: Hunk, old: Lines, new: Lines, view: ViewOptions) -> bytes:
    # Context is the new side's, as in git: where whitespace is ignored, the two can differ.
    kept, removed, added = (b"\n" + to_os(view.signs[sign]) for sign in " -+")
    blocks = []
    at = hunk.new_start
    for old_start, old_end, new_start, new_end in hunk.changes:
        if at < new_start:
            blocks.append((kept, new.block(at, new_start)))
        if old_start < old_end:
            blocks.append((removed, old.block(old_start, old_end)))
        if new_start < new_end:
            blocks.append((added, new.block(new_start, new_end)))
        at = new_end
    if at < hunk.new_end:
        blocks.append((kept, new.block(at, hunk.new_end)))
    out: list[bytes] = []
    for mark, block in blocks:
        lines = block.removesuffix(b"\n")
        out += mark, lines.replace(b"\n", mark), _UNENDED if len(lines) == len(block) else b""
    body = b"".join(out) + b"\n"
    return (
        re.sub(re.escape(kept) + b"(?=\n)", b"\n", body) if view.suppress_blank_empty else body
    )[1:]


def _whole_utf8(heading: bytes) -> bytes:
    """Git ends a heading at the first byte that is not UTF-8."""
    try:
        heading.decode()
    except UnicodeDecodeError as error:
        return heading[: error.start]
    return heading
