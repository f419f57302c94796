"""One self-contained page for a whole change.

Each file is embedded as JSON and drawn by page.js when it scrolls near, so that a huge change
opens at once. The script sets only textContent, so no name or line can become markup.
"""

import json
from base64 import b64encode
from collections.abc import Iterator, Sequence
from hashlib import sha256
from pathlib import Path

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.model import Hunk
from lcsdiff.text import one_line, shown, shown_name, visible
from lcsdiff.views.header import hunk_ranges, hunk_titles, names, remarks, title
from lcsdiff.views.painting.details import Found
from lcsdiff.views.painting.lines import Block, Line
from lcsdiff.views.painting.marks import (
    CHANGED,
    abreast,
    details_of,
    ending_mark,
    move_note,
    tokens_and_parts,
)
from lcsdiff.views.style import ViewOptions
from lcsdiff.views.syntax.colors import Syntax

# Above this much content in all, the page leaves out the lines between hunks.
_WHOLE_FILE_BYTES = 1_500_000


def can_hold_whole(diffs: Sequence[FileDiff]) -> bool:
    texts = [diff.lines for diff in diffs if diff.lines]
    return sum(len(text.old.data) + len(text.new.data) for text in texts) <= _WHOLE_FILE_BYTES


def frame(title: str) -> tuple[bytes, bytes]:
    """What goes before and after the files."""
    page, style, script = (
        Path(__file__).with_name(f"page.{kind}").read_text("utf-8")
        for kind in ("html", "css", "js")
    )
    policy = f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}"
    for name, text in ("policy", policy), ("style", style), ("script", script):
        page = page.replace(f"@{name}@", text)
    before, _, after = page.encode().partition(b"@files@")
    return before + embedded("title", one_line(title)).encode(), after


def render(diff: FileDiff, view: ViewOptions, found: Found) -> str:
    sections = list(_sections(diff, diff.lines, view, found)) if diff.lines else []
    hunks = diff.lines.hunks if diff.lines else []
    summary = {
        "name": title(diff, view),
        "path": shown_name(names(diff.pair, view)[1]),
        "remarks": remarks(diff),
        "added": diff.counts.added,
        "removed": diff.counts.removed,
        "folded": sum(map(len, found.folded.folds)) if found.folded else 0,
        "rows": sum(hunk.new_end - hunk.new_start + 1 for hunk in hunks) + diff.counts.removed,
        "oneSided": not (diff.pair.old.mode and diff.pair.new.mode),
    }
    return embedded("summary", summary) + embedded("sections", sections)


def _sections(
    diff: FileDiff, lines: LineDiff, view: ViewOptions, found: Found
) -> Iterator[dict[str, object]]:
    """Hunks, which have a label, and between them the folded lines."""
    details = details_of(diff, lines, view, found)
    syntax = Syntax(diff, lines, view.syntax_lines)

    def blocks(hunk: Hunk) -> list[dict[str, object]]:
        syntax.cover(hunk)
        return [_block(block, syntax) for block in details.blocks(hunk)]

    def folded(gap: Hunk) -> Iterator[dict[str, object]]:
        size = gap.new_end - gap.new_start
        # The sizes differ where the gap holds an ignored change.
        if view.whole_files and 0 < size == gap.old_end - gap.old_start:
            yield {"folded": size, "blocks": blocks(gap)}

    old_at = new_at = 0
    titles = hunk_titles(diff, lines, view)
    for hunk, heading in zip(lines.hunks, titles, strict=True):
        yield from folded(Hunk(old_at, hunk.old_start, new_at, hunk.new_start, ()))
        yield {"label": f"{hunk_ranges(hunk)} {shown(heading)}", "blocks": blocks(hunk)}
        old_at, new_at = hunk.old_end, hunk.new_end
    if lines.hunks:
        yield from folded(Hunk(old_at, lines.old.count, new_at, lines.new.count, ()))


def _block(block: Block, syntax: Syntax) -> dict[str, object]:
    if not block.changed:
        return {"from": block.old[0].number, "same": [_line(x, " ", syntax) for x in block.new]}
    return {
        "rows": [
            (old and _line(old, "-", syntax), new and _line(new, "+", syntax))
            for old, new in abreast(block)
        ]
    }


def _line(line: Line, sign: str, syntax: Syntax) -> list[object]:
    """Its number, mark and fold, then the classes and the text of each piece in turn."""
    out: list[object] = [line.number, line.mark, line.fold or ""]
    tokens = (syntax.old if sign == "-" else syntax.new).get(line.number, ())
    for start, end, kind, name in tokens_and_parts(line, tokens):
        out += f"{name} {kind}".strip(), visible(line.text[start:end])
    if mark := ending_mark(line):
        out += CHANGED, mark
    if not line.ending:
        out += "remark", " (no newline)"
    if note := move_note(line, sign):
        out += "remark", f"  {note}"
    return out


def embedded(kind: str, value: object) -> str:
    # With no `<` left, nothing can end the element early.
    text = json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
    return f'<script type="application/json" class="{kind}">{text}</script>\n'


def _digest(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"
