"""Read a file by its changed lines alone, with no parser. Such a file is never cut."""

from typing import NamedTuple

from lcsdiff.diff.lines import Lines
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.languages.plain.text import names_in
from lcsdiff.languages.source import Source
from lcsdiff.model import Change
from lcsdiff.policy.counts import FileCount
from lcsdiff.split.pieces import File

_LAYOUT = b" \t\r\n,;()'\"\\"


class Excerpt(NamedTuple):
    old: bytes
    new: bytes
    kept_names: bytes  # of the lines that it leaves out, each once


def excerpt_of(diff: LineDiff | None) -> Excerpt | None:
    """None for what may only be formatted anew, as that takes the whole file to tell."""
    if not diff or not diff.changes:
        return None
    old = b"".join(diff.old.block(*change[:2]) for change in diff.changes)
    new = b"".join(diff.new.block(*change[2:]) for change in diff.changes)
    if old.translate(None, _LAYOUT) == new.translate(None, _LAYOUT):
        return None
    edges = [0, *(line for change in diff.changes for line in change[:2]), diff.old.count]
    kept = b"".join(map(diff.old.block, edges[::2], edges[1::2]))
    return Excerpt(old, new, b" ".join(dict.fromkeys(names_in(kept))))


def skimmed_file(count: FileCount, excerpt: Excerpt) -> File:
    old, new = Lines(excerpt.old), Lines(excerpt.new)
    diff = LineDiff(old, new, [Change(0, old.count, 0, new.count)], [], new.count, old.count, True)
    return File(
        count, diff, "", [Source(old, None), Source(new, None)], skimmed_names=excerpt.kept_names
    )
