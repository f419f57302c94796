"""Charge only the lines that the folded view shows."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from lcsdiff.diff.pipeline import Counts
from lcsdiff.fold.files import NEW, File
from lcsdiff.fold.reading import read
from lcsdiff.fold.sorting import Folds
from lcsdiff.fold.summary import in_words
from lcsdiff.policy.counts import FileCount, Folded, ToFold


def with_folds(counts: Sequence[FileCount]) -> list[FileCount]:
    files = {
        place: File(count.pair, own.diff, own.language, is_unread=own.is_unread)
        for place, count in enumerate(counts)
        if (own := count.to_fold)
    }
    reading = read(list(files.values()))
    repeats: dict[File, Counter[str]] = defaultdict(Counter)
    for repeat in reading.repeats:
        said = in_words(repeat)
        for files_of_place, _ in repeat.places:
            repeats[files_of_place[NEW]][said] += 1
    found = list(counts)
    for place, file in files.items():
        count = counts[place]
        assert count.to_fold
        found[place] = count._replace(to_fold=None)
        if not count.exempt:
            charged, kinds = _charge(
                count.to_fold, reading.folds.get(file, ({}, {})), count.charged
            )
            folded = Folded(kinds, repeats[file], reading.failures.get(file, ""))
            found[place] = found[place]._replace(charged=charged, folded=folded)
    return found


def _charge(file: ToFold, folds: Folds, otherwise: Counts) -> tuple[Counts, Counter[str]]:
    """Never more than the policy's other switches come to."""
    kinds, shown = Counter[str](), []
    for (lines, ranges), folded in zip(file.authored, folds, strict=True):
        authored = [line for start, end in ranges for line in range(start, end)]
        kinds.update(filter(None, map(folded.get, authored)))
        left = (line for line in authored if line not in folded)
        shown.append(
            sum(file.counts_blank_lines or bool(lines.line(n).strip(b"\r\n")) for n in left)
        )
    removed, added = shown
    return Counts(
        min(added, otherwise.added), min(removed, otherwise.removed), otherwise.exact
    ), kinds
