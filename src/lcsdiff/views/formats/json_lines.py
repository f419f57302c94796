"""One line of JSON for each file. docs/views.md lists the fields."""

import json
from collections.abc import Iterator

from lcsdiff.diff.files import FileDiff
from lcsdiff.text import json_text
from lcsdiff.views.header import hunk_titles, names
from lcsdiff.views.painting.details import Found
from lcsdiff.views.painting.lines import Block
from lcsdiff.views.painting.marks import details_of, in_order
from lcsdiff.views.style import ViewOptions

_TYPES = {" ": "context", "-": "removed", "+": "added"}


def render(diff: FileDiff, view: ViewOptions, found: Found) -> str:
    hunks, modified = [], 0
    if lines := diff.lines:
        details = details_of(diff, lines, view, found)
        titles = hunk_titles(diff, lines, view)
        for hunk, heading in zip(lines.hunks, titles, strict=True):
            blocks = list(details.blocks(hunk))
            modified += sum(len(block.pairs) for block in blocks)
            old_count, new_count = hunk.old_end - hunk.old_start, hunk.new_end - hunk.new_start
            hunks.append(
                {
                    "old_start": hunk.old_start + (old_count > 0),
                    "old_count": old_count,
                    "new_start": hunk.new_start + (new_count > 0),
                    "new_count": new_count,
                    **json_text("heading", heading),
                    "lines": [line for block in blocks for line in _lines(block)],
                }
            )
    old, new = diff.pair.sides
    old_name, new_name = names(diff.pair, view)
    record = {
        **json_text("path", new_name),
        **json_text("old_path", old_name if old_name != new_name else None),
        "status": diff.pair.status,
        "old_mode": f"{old.mode:06o}" if old.mode else None,
        "new_mode": f"{new.mode:06o}" if new.mode else None,
        "binary": bool(diff.binary),
        "encoding_change": diff.encoding_change or None,
        "added": diff.counts.added,
        "removed": diff.counts.removed,
        "modified": modified,
        "moved": found.moved.total,
        "similarity": lines.similarity if lines else None,
        "exact": diff.counts.exact,
        "hunks": hunks,
    }
    return json.dumps(record) + "\n"


def _lines(block: Block) -> Iterator[dict[str, object]]:
    for sign, old, new in in_order(block):
        line = new or old
        assert line
        yield {
            "type": _TYPES[sign],
            "old": old and old.number,
            "new": new and new.number,
            **json_text("text", line.text.encode(errors="surrogateescape")),
            "ending": line.ending,
            "mark": line.mark or None,
            "spans": line.spans,
            "fold": line.fold,
        }
