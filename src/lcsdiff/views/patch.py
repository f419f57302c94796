"""The unified view for programs: git's format, with the content's exact bytes."""

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.headings import headings
from lcsdiff.views.header import NO_NEWLINE, git_header, hunk_ranges
from lcsdiff.views.style import ViewOptions

_UNENDED = f"\n{NO_NEWLINE}\n".encode()


def render_patch(diff: FileDiff, view: ViewOptions) -> bytes:
    out = [b"\n".join(git_header(diff, view)), b"\n"]
    if not diff.lines:
        return b"".join(out)
    old, new, hunks = diff.lines.old, diff.lines.new, diff.lines.hunks

    def context(start: int, end: int) -> bytes:
        # Where whitespace is ignored the sides can differ, and git shows the new one.
        marked = _marked(b" ", new.block(start, end))
        if view.suppress_blank_empty:
            return b"\n".join([b"" if line == b" " else line for line in marked.split(b"\n")])
        return marked

    for hunk, heading in zip(hunks, headings(old, hunks, diff.heading), strict=True):
        out += hunk_ranges(hunk).encode(), b" " + _whole_utf8(heading) if heading else b"", b"\n"
        at = hunk.new_start
        for old_start, old_end, new_start, new_end in hunk.changes:
            out.append(context(at, new_start))
            out.append(_marked(b"-", old.block(old_start, old_end)))
            out.append(_marked(b"+", new.block(new_start, new_end)))
            at = new_end
        out.append(context(at, hunk.new_end))
    return b"".join(out)


def _marked(mark: bytes, block: bytes) -> bytes:
    if not block:
        return b""
    marked = mark + block.replace(b"\n", b"\n" + mark)
    return marked[:-1] if block[-1] == 10 else marked + _UNENDED


def _whole_utf8(heading: bytes) -> bytes:
    """Git ends a heading at the first byte that is not UTF-8."""
    try:
        heading.decode()
    except UnicodeDecodeError as error:
        return heading[: error.start]
    return heading
