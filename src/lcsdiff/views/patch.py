"""The unified view for programs: git's format, with the content's exact bytes."""

import re

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.headings import headings
from lcsdiff.diff.lines import Lines
from lcsdiff.model import Hunk
from lcsdiff.views.header import NO_NEWLINE, git_header, hunk_ranges
from lcsdiff.views.style import ViewOptions

_UNENDED = f"\n{NO_NEWLINE}".encode()


def render_patch(diff: FileDiff, view: ViewOptions) -> bytes:
    out = [b"\n".join(git_header(diff, view)), b"\n"]
    if not diff.lines:
        return b"".join(out)
    old, new, hunks = diff.lines.old, diff.lines.new, diff.lines.hunks

    for hunk, heading in zip(hunks, headings(old, hunks, diff.heading), strict=True):
        out += hunk_ranges(hunk).encode(), b" " + _whole_utf8(heading) if heading else b"", b"\n"
        body = _body(hunk, old, new)
        out.append(re.sub(rb"(?m)^ \n", b"\n", body) if view.suppress_blank_empty else body)
    return b"".join(out)


def _body(hunk: Hunk, old: Lines, new: Lines) -> bytes:
    # Context is the new side's, as in git: where whitespace is ignored, the two can differ.
    blocks = []
    at = hunk.new_start
    for old_start, old_end, new_start, new_end in hunk.changes:
        if at < new_start:
            blocks.append((b"\n ", new.block(at, new_start)))
        if old_start < old_end:
            blocks.append((b"\n-", old.block(old_start, old_end)))
        if new_start < new_end:
            blocks.append((b"\n+", new.block(new_start, new_end)))
        at = new_end
    if at < hunk.new_end:
        blocks.append((b"\n ", new.block(at, hunk.new_end)))
    out: list[bytes] = []
    for mark, block in blocks:
        lines = block.removesuffix(b"\n")
        out += mark, lines.replace(b"\n", mark), _UNENDED if len(lines) == len(block) else b""
    return b"".join(out)[1:] + b"\n"


def _whole_utf8(heading: bytes) -> bytes:
    """Git ends a heading at the first byte that is not UTF-8."""
    try:
        heading.decode()
    except UnicodeDecodeError as error:
        return heading[: error.start]
    return heading
