"""Sort each changed line of a whole change into layout, a repeat, a move, or new.

    each file's changes -> tokens, in a normal form -> LCS -> edits
    the lines that are left -> moves -> each move's edits; and again what the moves have left
    all the edits -> repeats

Invariant: a token is matched with at most one other, so a second copy of anything is new.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.errors import describe
from lcsdiff.fold.files import NEW, OLD, File, lines_of
from lcsdiff.fold.imports import sorted_imports
from lcsdiff.fold.in_moves import End, tokens_of, unlike_in
from lcsdiff.fold.in_place import read_in_place
from lcsdiff.fold.keys import Rename
from lcsdiff.fold.moves import Move, search_among
from lcsdiff.fold.passages import Findings, Passage
from lcsdiff.fold.sorting import Ends, Folds, Reading, sorted_out
from lcsdiff.languages.layout.tokens import Tokens
from lcsdiff.parallel import ordered_map

MAX_FILE_BYTES = 4 << 20
MAX_CHANGED_BYTES = 24 << 20

_InPlace = dict[File, dict[int, Findings]]


def read(files: Sequence[File]) -> Reading:
    """Whatever goes wrong, the lines are all still there to be shown and charged."""
    try:
        return _read(files)
    except Exception as error:
        return Reading({}, [], [], [], {}, dict.fromkeys(files, f"not folded: {describe(error)}"))


def _read(files: Sequence[File]) -> Reading:
    failures = dict(_past_the_limits(files))
    files = [file for file in files if file.diff.changes and file not in failures]
    found: _InPlace = {}
    answers = ordered_map(lambda file: (read_in_place(file), file.failure), files)
    for file, (own, failure) in zip(files, answers, strict=True):
        found[file], file.failure = own, failure
    reading = sorted_out(found, [])
    renames = (p for each in reading.repeats if isinstance(each.key, Rename) for p in each.places)
    moves, moved = search_among(
        [(file.pair.path, _what_is_left(file, reading.folds[file])) for file in files],
        {place.text(OLD): place.text(NEW) for place in renames},
    )
    # Nobody has read what comes out of an unread file.
    kept = (m for m in moves if files[m.files[NEW]].is_unread >= files[m.files[OLD]].is_unread)
    imports = ordered_map(lambda file: list(sorted_imports(file, reading.folds[file])), files)
    if ends := _ends_of(kept, imports, files):
        reading = _with_moves(found, ends)
    failures |= {file: f"layout is not folded: {file.failure}" for file in files if file.failure}
    return reading._replace(moved=dict(zip(files, moved, strict=True)), failures=failures)


def _past_the_limits(files: Sequence[File]) -> Iterator[tuple[File, str]]:
    left = MAX_CHANGED_BYTES
    for file in sorted(files, key=lambda file: file.is_unread):
        old, new = file.diff.old.starts, file.diff.new.starts
        size = sum(old[b] - old[a] + new[d] - new[c] for a, b, c, d in file.diff.changes)
        if max(old[-1], new[-1]) > MAX_FILE_BYTES:
            yield file, f"not folded: over the limit of {MAX_FILE_BYTES >> 20} MiB a file"
        elif size > left:
            yield file, f"not folded: over the limit of {MAX_CHANGED_BYTES >> 20} MiB of changes"
        else:
            left -= size


def _what_is_left(file: File, folds: Folds) -> LineDiff:
    """Its diff, without the changes that are all folded."""
    changes = [
        change
        for change in file.diff.changes
        if not all(line in folds[side] for side in (OLD, NEW) for line in lines_of(change, side))
    ]
    return file.diff._replace(changes=changes)


def _ends_of(
    moves: Iterable[Move], imports: Iterable[list[Sequence[list[int]]]], files: Sequence[File]
) -> list[Ends]:
    """A move may take a kept line only where the loss of that line would be seen."""
    found = [
        Ends((file, file), lines, are_imports=True)
        for file, runs in zip(files, imports, strict=True)
        for lines in runs
    ]
    taken = {(each.files[s], s, n) for each in found for s in (OLD, NEW) for n in each.lines[s]}
    for move in moves:
        both = files[move.files[OLD]], files[move.files[NEW]]
        lines = [
            [n for n in file.in_stretches(side, move.lines[side]) if (file, side, n) not in taken]
            for side, file in enumerate(both)
        ]
        if all(any(file.is_changed(s, n) for n in lines[s]) for s, file in enumerate(both)):
            found.append(Ends(both, lines))
    return found


def _with_moves(found: _InPlace, ends: Sequence[Ends]) -> Reading:
    unlike = list(map(unlike_in, ends))
    by_file: dict[File, list[End]] = defaultdict(list)
    for number, each in enumerate(ends):
        for side in OLD, NEW:
            by_file[each.files[side]].append((number, side))

    def read_again(file: File) -> tuple[dict[int, Findings], dict[End, Tokens], str]:
        lines = {(number, side): ends[number].lines[side] for number, side in by_file[file]}
        taken = [{n for end, own in lines.items() if end[1] == s for n in own} for s in (OLD, NEW)]
        wanted = {(number, side): unlike[number].lines[side] for number, side in lines}
        return read_in_place(file, taken), tokens_of(file, wanted), file.failure

    tokens: dict[End, Tokens] = {}
    answers = ordered_map(read_again, list(by_file))
    for file, (in_place, own, failure) in zip(by_file, answers, strict=True):
        found[file] |= in_place
        tokens |= own
        file.failure = failure

    def compared(number: int) -> Findings:
        if not any(unlike[number].lines):
            return Findings([], [])
        passage = Passage(ends[number].files, (tokens[number, OLD], tokens[number, NEW]))
        return passage.read(is_shifted=unlike[number].is_shifted)

    return sorted_out(found, list(zip(ends, ordered_map(compared, range(len(ends))), strict=True)))
