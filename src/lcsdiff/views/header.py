"""What is said about a file before its lines: git's header, or a title for people."""

from collections.abc import Iterator

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.headings import headings
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.model import EXECUTABLE, SUBMODULE, SYMLINK, FilePair, Hunk
from lcsdiff.text import quote, shown_name
from lcsdiff.views.style import ViewOptions

NO_NEWLINE = "\\ No newline at end of file"
_KINDS = {EXECUTABLE: "executable", SYMLINK: "symlink", SUBMODULE: "submodule"}


def names(pair: FilePair, view: ViewOptions) -> tuple[bytes, bytes]:
    """An absent side borrows the other's name."""
    old, new = pair.old.path if pair.old.mode else pair.path, pair.path
    return old.removeprefix(view.folder), new.removeprefix(view.folder)


def git_header(diff: FileDiff, view: ViewOptions) -> Iterator[bytes]:
    """The lines up to the first `@@`, without their LF."""
    if not view.has_header:
        return
    if view.labels:
        yield from _labelled_header(diff, view)
        return
    (old, new, relation, score), quoting = diff.pair, view.quote_path
    old_name, new_name = names(diff.pair, view)
    if relation == "unmerged":
        yield b"* Unmerged path " + old_name
        return
    old_label = quote(view.src_prefix + old_name.removeprefix(b"/"), non_ascii=quoting)
    new_label = quote(view.dst_prefix + new_name.removeprefix(b"/"), non_ascii=quoting)
    yield b"diff --git %s %s" % (old_label, new_label)
    if not old.mode:
        yield b"new file mode %06o" % new.mode
    elif not new.mode:
        yield b"deleted file mode %06o" % old.mode
    elif old.mode != new.mode:
        yield b"old mode %06o" % old.mode
        yield b"new mode %06o" % new.mode
    if relation:
        verb = b"rename" if relation == "renamed" else b"copy"
        yield b"similarity index %d%%" % score
        yield b"%s from %s" % (verb, quote(old_name, non_ascii=quoting))
        yield b"%s to %s" % (verb, quote(new_name, non_ascii=quoting))
    if diff.ids:
        mode = b" %06o" % old.mode if old.mode == new.mode else b""
        yield b"index %s%s" % ("..".join(diff.ids).encode(), mode)
    # A patch of the file's own bytes carries such a change by itself, and must stay git's.
    if diff.encoding_change and (any(diff.decoded_from) or not view.is_patch):
        yield diff.encoding_change.encode()
    labels = old_label if old.mode else b"/dev/null", new_label if new.mode else b"/dev/null"
    if diff.lines and diff.lines.hunks:
        for mark, label in zip((b"--- ", b"+++ "), labels, strict=True):
            yield mark + label + (b"\t" if b" " in label else b"")
    elif diff.binary and diff.binary[0] != diff.binary[1]:
        if view.binary:
            from lcsdiff.views.binary_patch import binary_patch

            yield from binary_patch(*diff.binary)
        else:
            yield b"Binary files %s and %s differ" % labels


def _labelled_header(diff: FileDiff, view: ViewOptions) -> Iterator[bytes]:
    """As GNU diff's, since a program that gives labels writes the rest itself."""
    labels = (*view.labels, diff.pair.new.path)[:2]
    if diff.encoding_change and any(diff.decoded_from):
        yield diff.encoding_change.encode()
    if diff.binary:
        yield b"Binary files %s and %s differ" % labels
    elif diff.lines and diff.lines.hunks:
        yield from (b"--- " + labels[0], b"+++ " + labels[1])


def hunk_titles(diff: FileDiff, lines: LineDiff, view: ViewOptions) -> Iterator[bytes]:
    if not view.headings:
        return (b"" for _ in lines.hunks)
    written = diff.written_as
    if all(hunk in written for hunk in lines.hunks):
        return (written[hunk][1] for hunk in lines.hunks)
    found = zip(lines.hunks, headings(lines.old, lines.hunks, diff.heading), strict=True)
    return (written[hunk][1] if hunk in written else title for hunk, title in found)


def hunk_ranges(hunk: Hunk) -> str:
    return f"@@ -{_range(hunk.old_start, hunk.old_end)} +{_range(hunk.new_start, hunk.new_end)} @@"


def title(diff: FileDiff, view: ViewOptions) -> str:
    old, new = map(shown_name, (*view.labels, *names(diff.pair, view)[len(view.labels) :]))
    return new if old == new else f"{old} => {new}"


def remarks(diff: FileDiff) -> list[str]:
    """All that the lines themselves will not show."""
    old, new, relation, score = diff.pair
    said = []
    if relation in ("renamed", "copied"):
        said.append(f"{relation}, {score}% alike")
    elif diff.pair.status != "modified":
        said.append(diff.pair.status)
    if old.mode and new.mode and old.mode != new.mode:
        said.append(f"mode {old.mode:06o} => {new.mode:06o}")
    elif (mode := old.mode or new.mode) in _KINDS and (mode != EXECUTABLE or old.mode != new.mode):
        said.append(f"{_KINDS[mode]}, mode {mode:06o}")
    if diff.binary:
        sizes = ", {:,} => {:,} bytes".format(*map(len, diff.binary))
        said.append("binary" + sizes * any(diff.binary))  # a patch does not tell them
    if diff.encoding_change:
        said.append(diff.encoding_change)
    if diff.folded:
        said.append(f"{diff.folded:,} folded")
    return [*said, *diff.said]


def banner(diff: FileDiff, view: ViewOptions) -> str:
    palette, (added, removed, _) = view.palette, diff.counts
    parts = [palette.paint(palette.meta, f"=== {title(diff, view)}")]
    if added or removed:
        parts.append(palette.paint(palette.new, f"+{added}"))
        parts.append(palette.paint(palette.old, f"-{removed}"))
    if said := remarks(diff):
        parts.append(f"({'; '.join(said)})")
    return " ".join(parts) + "\n"


def _range(start: int, end: int) -> str:
    """An empty range is named by the line before it."""
    if end - start == 1:
        return str(end)
    return f"{start + (start < end)},{end - start}"
