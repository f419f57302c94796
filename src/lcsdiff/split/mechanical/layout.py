"""All the layout, in one commit: the new text, with its real edits taken back.

Invariant: the fold takes all of that commit for layout, so it changes no meaning.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence

from lcsdiff.diff.pipeline import LineDiff, diff_lines
from lcsdiff.fold import files as fold
from lcsdiff.fold.passages import Edit
from lcsdiff.fold.reading import read as read_folds
from lcsdiff.languages.outline import Span
from lcsdiff.model import Change, FilePair
from lcsdiff.split.grouping.into_parts import FORMATTING_WORTH_A_PART
from lcsdiff.split.mechanical.stage import Stage, version_of
from lcsdiff.split.messages.subjects import ways_to_name
from lcsdiff.split.pieces import NEW, OLD, File, Piece
from lcsdiff.split.reading import Read, Reader


def reformatting(read: Read, reader: Reader) -> Iterator[Stage]:
    sizes = {f: sum([*side.values()].count("layout") for side in f.folds) for f in read.files}
    if sum(sizes.values()) < FORMATTING_WORTH_A_PART:
        return
    edits: dict[File, list[Edit]] = defaultdict(list)
    for files, edit in read.fold.shown:
        edits[read.of[files[NEW]]] += [edit] * (files[OLD] is files[NEW])
    versions = {}
    for file in (file for file, size in sizes.items() if size):
        tries = _tries(file, sorted(edits[file], key=lambda edit: edit.spans[NEW]))
        if data := next((each for each in tries if _is_only_layout(file, each, reader)), None):
            versions[file] = version_of(file, data, reader.drafts)
    if versions:
        named = ways_to_name([file.pair.old.path for file in versions])
        yield Stage([f"Reformat {files}" for files in named], versions)


def _tries(file: File, edits: Sequence[Edit]) -> Iterator[bytes]:
    """From the one that takes most of the layout."""
    assert file.diff
    diff = file.diff
    pure, mixed = [], []
    for change in diff.changes:
        kinds = {kind for side in (OLD, NEW) for kind in Piece(file, [change]).folds(side)}
        pure += [change] * (kinds == {"layout"})
        mixed += [change] * (kinds == {"layout", None})
    yield _reverted(diff, diff.changes, edits)
    yield _reverted(diff, sorted(pure + mixed), edits)
    yield _reverted(diff, pure, ())


def _reverted(diff: LineDiff, changes: Sequence[Change], edits: Sequence[Edit]) -> bytes:
    """The old text with these changes, less the edits in them."""
    old, new, done, blocks = diff.old, diff.new, 0, list[bytes]()
    starts = [edit.spans[NEW][0] for edit in edits]
    for change in changes:
        at, end = new.starts[change.new_start], new.starts[change.new_end]
        blocks.append(old.block(done, change.old_start))
        for edit in edits[bisect_left(starts, at) : bisect_left(starts, end + (at == end))]:
            was, now = _widened(edit, old.data, new.data)
            blocks += new.data[at : now[0]], old.data[slice(*was)]
            at = max(at, now[1])
        blocks.append(new.data[at:end])
        done = change.old_end
    return b"".join([*blocks, old.block(done, old.count)])


def _widened(edit: Edit, old: bytes, new: bytes) -> list[Span]:
    """Lines that only come or go take their margins with them; words, the space before them."""
    if all(start < end for start, end in edit.spans):
        return list(edit.spans)
    found = []
    for data, (start, end) in zip((old, new), edit.spans, strict=True):
        low = data.rfind(b"\n", 0, start) + 1
        high = data.find(b"\n", max(end - 1, start)) + 1 or len(data)
        if before := data[low:start].rstrip():
            found.append((low + len(before), end))
        elif start == end:
            found.append((low, low))
        else:
            found.append((start, end) if data[end:high].strip() else (low, high))
    return found


def _is_only_layout(file: File, data: bytes, reader: Reader) -> bool:
    assert file.diff
    diff = diff_lines(file.diff.old.data, data, reader.policy.engine)
    trial = fold.File(FilePair(file.pair.old, file.pair.old), diff, file.language)
    folds = read_folds([trial]).folds.get(trial, ({}, {}))
    return bool(diff.changes) and [kind for side in folds for kind in side.values()] == [
        "layout"
    ] * (diff.added + diff.removed)
