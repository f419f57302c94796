"""From one pair of files to its output. A failure becomes a note, and the diff goes on."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from lcsdiff.cli.diffing.settings import Setup
from lcsdiff.diff.content import SAME_TEXT
from lcsdiff.diff.files import FileDiff, Source, diff_file
from lcsdiff.errors import TooLargeError, describe
from lcsdiff.model import FilePair
from lcsdiff.text import from_os
from lcsdiff.views.render import prepared, render
from lcsdiff.views.style import ViewOptions

if TYPE_CHECKING:
    from lcsdiff.views.painting.details import Found

Result = TypeVar("Result")


class Rendered(NamedTuple):
    output: bytes = b""
    notes: Sequence[str] = ()
    differs: bool = False
    failed: bool = False
    status: int = 0  # a driver's exit code


def attempt(pair: FilePair, work: Callable[[], Result]) -> Result | Rendered:
    try:
        return work()
    except Exception as error:
        names_file = isinstance(error, OSError) and error.filename
        path = (isinstance(error, TooLargeError) and error.path) or pair.path
        name = "" if names_file else f"{from_os(path)}: "
        return Rendered(notes=[name + describe(error)], failed=True)


def diffs_of(pair: FilePair, source: Source, setup: Setup) -> list[FileDiff]:
    parts = pair.parts() if setup.view.format == "unified" else [pair]
    diffs = (diff_file(part, source, setup.diff, full_ids=setup.view.full_index) for part in parts)
    return [diff for diff in diffs if diff.differs]


def draw(diffs: Sequence[FileDiff], view: ViewOptions, found: "Found | None" = None) -> Rendered:
    output = [render(diff, view, found) for diff in diffs]
    notes = [note for diff in diffs for note in notes_on(diff, view)]
    return Rendered(view.prefixed(b"".join(output)), notes, bool(diffs))


def render_pair(pair: FilePair, source: Source, setup: Setup) -> Rendered:
    return attempt(pair, lambda: _by_itself(diffs_of(pair, source, setup), setup.view))


def _by_itself(diffs: Sequence[FileDiff], view: ViewOptions) -> Rendered:
    if not view.folds or not diffs:
        return draw(diffs, view)
    [(view, found)], summary, notes = prepared(diffs, [view])
    drawn = draw(diffs, view, found)
    return drawn._replace(
        output=view.prefixed(summary) + drawn.output, notes=[*notes, *drawn.notes]
    )


def notes_on(diff: FileDiff, view: ViewOptions) -> list[str]:
    notes = []
    if not diff.counts.exact:
        notes.append("past the work limit, so the diff may not be the shortest; raise --work-limit")
    if view.is_patch and diff.lines:
        if not any(diff.decoded_from) and diff.encoding_change.endswith(SAME_TEXT):
            notes.append(diff.encoding_change)
        # Applied, this patch would quietly make a file in the wrong encoding.
        if diff.decoded_from[1] and not diff.pair.old.mode:
            notes.append(f"decoded from {diff.decoded_from[1]}; use --binary for a patch to apply")
    return [f"{from_os(diff.pair.path)}: {note}" for note in notes]
