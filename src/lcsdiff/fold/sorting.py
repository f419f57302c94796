"""From edits and moves to the fold of each line. A line with any edit that is new shows."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from lcsdiff.diff.lines import letters
from lcsdiff.fold.files import NEW, OLD, File, lines_of, runs_of
from lcsdiff.fold.links import Moved
from lcsdiff.fold.passages import Findings
from lcsdiff.fold.places import Place
from lcsdiff.fold.repeats import Repeat, others, repeats_among

Kind = Literal["layout", "repeat", "move"]
Folds = tuple[dict[int, Kind], dict[int, Kind]]  # the folded lines of a file's old and new side


class Ends(NamedTuple):
    """Of a move."""

    files: tuple[File, File]
    lines: Sequence[Sequence[int]]
    are_imports: bool = False  # in a new order, and known to be the same


class Block(NamedTuple):
    """Changed lines that moved, or were wrapped where they stand."""

    files: tuple[File, File]
    lines: tuple[Sequence[int], Sequence[int]]
    stays: int  # the one line of its new side that shows
    are_imports: bool

    @property
    def size(self) -> int:
        """From that line on, as blank ones may come first."""
        return sum(line >= self.stays for line in self.lines[NEW])

    @property
    def origin(self) -> int:
        """The number of the line that it was."""
        old = self.files[OLD].diff.old
        telling = (line for line in self.lines[OLD] if letters(old.line(line)))
        return old.numbers[next(telling, self.lines[OLD][0])]


class Reading(NamedTuple):
    folds: Mapping[File, Folds]
    repeats: Sequence[Repeat]
    blocks: Sequence[Block]
    shown: Sequence[Place]  # the edits that are not folded
    moved: Mapping[File, Moved] = {}
    failures: Mapping[File, str] = {}  # why a file was folded less, or not at all


def sorted_out(
    in_place: Mapping[File, Mapping[int, Findings]], moves: Sequence[tuple[Ends, Findings]]
) -> Reading:
    findings = [((file, file), own[n]) for file, own in in_place.items() for n in sorted(own)]
    blocks = [_block(ends) for ends, _ in moves]
    blocks += _wrapped(findings, blocks)
    findings += ((ends.files, each) for ends, each in moves)
    places = [Place(files, edit) for files, (edits, _) in findings for edit in edits]
    repeats = repeats_among(places)
    shown = [*others(places, repeats), *(repeat.places[0] for repeat in repeats)]
    folds = {file: _all_layout(file) for file in in_place}
    for place in places if repeats else ():
        for side in OLD, NEW:
            folds[place.files[side]][side].update(dict.fromkeys(place.edit.lines[side], "repeat"))
    for block in blocks:
        for side in OLD, NEW:
            folds[block.files[side]][side].update(dict.fromkeys(block.lines[side], "move"))
    for block in blocks:
        folds[block.files[NEW]][NEW].pop(block.stays, None)
    for files, edit in shown:
        for side in OLD, NEW:
            for line in edit.lines[side]:
                folds[files[side]][side].pop(line, None)
    _show_twins(shown, folds)
    for file, own in folds.items():
        if any(own):
            _show_scraps(file, own)
    return Reading(folds, repeats, blocks, shown)


def _all_layout(file: File) -> Folds:
    return dict.fromkeys(file.changed[OLD], "layout"), dict.fromkeys(file.changed[NEW], "layout")


def _block(ends: Ends) -> Block:
    files = ends.files
    old, new = ([n for n in ends.lines[s] if files[s].is_changed(s, n)] for s in (OLD, NEW))
    telling = (line for line in new if letters(files[NEW].diff.new.line(line)))
    return Block(files, (old, new), next(telling, new[0] if new else -1), ends.are_imports)


def _wrapped(
    findings: Sequence[tuple[tuple[File, File], Findings]], moves: Sequence[Block]
) -> Iterator[Block]:
    taken = {(b.files[side], side, n) for b in moves for side in (OLD, NEW) for n in b.lines[side]}
    for files, (_, wraps) in findings:
        for wrap in wraps:
            lines = [
                [
                    line
                    for line in lines_of(wrap.lines, side)
                    if (files[side], side, line) not in taken
                ]
                for side in (OLD, NEW)
            ]
            yield _block(Ends(files, lines))


def _show_twins(shown: Sequence[Place], folds: Mapping[File, Folds]) -> None:
    """A move may take a kept line's partner. Then what is really lost or new is a line like it."""
    wanted = Counter(
        (side, files[side].sides[side].line(line).strip())
        for files, edit in shown
        for side, line in edit.stranded
    )
    for file, own in folds.items() if wanted else ():
        for side, lines in enumerate(file.sides):
            for line in [n for n, kind in own[side].items() if kind == "move"]:
                if wanted[key := (side, lines.line(line).strip())]:
                    wanted[key] -= 1
                    del own[side][line]


def _show_scraps(file: File, folds: Folds) -> None:
    """Blank lines and brackets amid new lines are new too."""
    for change in file.diff.changes:
        for side, (lines, own) in enumerate(zip(file.sides, folds, strict=True)):
            every = lines_of(change, side)
            for run in runs_of(list(filter(own.__contains__, every))):
                is_layout = run[1] - run[0] < len(every) and {*map(own.get, range(*run))} == {
                    "layout"
                }
                if is_layout and not letters(lines.block(*run)):
                    for line in range(*run):
                        del own[line]
