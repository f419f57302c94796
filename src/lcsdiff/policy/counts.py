"""What one file of a change comes to."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from lcsdiff.diff.pipeline import Counts, LineDiff
from lcsdiff.model import FilePair
from lcsdiff.policy.moves import Edits


class ToFold(NamedTuple):
    diff: LineDiff
    authored: tuple[Edits, Edits]  # of its changed lines: in a merge, not all
    language: str
    is_unread: bool
    counts_blank_lines: bool


class Folded(NamedTuple):
    lines: Counter[str]  # by kind
    repeats: Counter[str]  # the places of each, by what it is in words
    failure: str = ""  # why more was not


class FileCount(NamedTuple):
    pair: FilePair
    raw: Counts = Counts()
    charged: Counts = Counts()
    exempt: str | None = None
    remark: str = ""
    edits: tuple[Edits, Edits] | None = None  # kept only until moves have been found
    added_bytes: int = 0  # left at 0 where the whole file is under every limit in bytes
    doubt: str = ""  # why the count may be far too low
    to_fold: ToFold | None = None  # kept only until the change has been read
    folded: Folded | None = None

    @property
    def size(self) -> int:
        return self.charged.added + self.charged.removed

    @property
    def is_folded_away(self) -> bool:
        """So that the folded view does not name it."""
        is_all = self.folded and self.folded.lines and not self.size
        return bool(is_all) and self.pair.status == "modified"


def folded_in(files: Iterable[FileCount]) -> Folded | None:
    """None where none was asked for."""
    own = [file.folded for file in files if file.folded]
    lines, repeats = Counter[str](), Counter[str]()
    for each in own:
        lines.update(each.lines)
        repeats.update(each.repeats)
    return Folded(lines, repeats, max(each.failure for each in own)) if own else None
