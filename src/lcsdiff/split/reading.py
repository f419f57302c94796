"""Read one change, or what is left of it: each file's count, diff, sources and folds."""

import posixpath
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from lcsdiff.diff.content import WIDE_MARKS
from lcsdiff.diff.lines import letters
from lcsdiff.diff.pipeline import LineDiff, diff_lines
from lcsdiff.errors import LcsdiffError
from lcsdiff.fold import files as fold
from lcsdiff.fold.reading import read
from lcsdiff.fold.sorting import Reading
from lcsdiff.git.contents.drafts import Drafts
from lcsdiff.git.contents.snapshots import Snapshot
from lcsdiff.git.history.commits import Record
from lcsdiff.languages.detection import language_of
from lcsdiff.languages.source import Source, parse_together
from lcsdiff.model import FilePair
from lcsdiff.policy import attributes
from lcsdiff.policy.attributes import TeamAttributes
from lcsdiff.policy.counting import Counter
from lcsdiff.policy.counts import FileCount
from lcsdiff.policy.rules import Policy
from lcsdiff.policy.settling import settled
from lcsdiff.policy.sources import Policies
from lcsdiff.policy.verdict import Verdict, judge
from lcsdiff.split.pieces import File, Move

MAX_BYTES_CUT = 2 << 20  # a larger file goes into one part whole

# pre-commit refuses to run while an edit to its config is left out of the commit.
_RULE_FILES = (attributes.FILE_NAME, b".pre-commit-config.yaml")


class Read(NamedTuple):
    files: list[File]
    fold: Reading
    of: Mapping[fold.File, File]  # our file, for each of the fold's

    @property
    def moved(self) -> list[Move]:
        by_path = {file.path: file for file in self.files}
        return [
            Move((by_path[link.path or each.pair.path], link.number - 1), (self.of[each], line))
            for each, moved in self.fold.moved.items()
            for line, link in moved.new.items()
            if not link.is_copy and letters(each.diff.new.line(line))
        ]


class Reader:
    def __init__(
        self, drafts: Drafts, ends: tuple[Snapshot, Snapshot], policies: Policies, policy: Policy
    ) -> None:
        self.drafts, self.policy = drafts, policy
        self._before, self._after = map(TeamAttributes, ends)
        self._policy_paths = policies.paths if _changes_policy(policies, *ends) else ()
        self._count = cache(Counter(drafts, policy, self._after, self._before).count)

    def count(self, pair: FilePair) -> FileCount:
        return self._count(Record((pair,)))

    def verdict(self, pairs: Iterable[FilePair]) -> Verdict:
        """The check's, of these as one commit."""
        return self.verdict_of(Record((pair,)) for pair in pairs)

    def verdict_of(self, records: Iterable[Record]) -> Verdict:
        return judge(settled(map(self._count, records)), self.policy)

    def read(self, pairs: Sequence[FilePair]) -> Read:
        files = list(map(self._file, pairs))
        of = {fold.File(f.pair, f.diff, f.language): f for f in files if f.diff}
        reading = read(list(of))
        for each, folds in reading.folds.items():
            of[each].folds = folds
        parse_together(source for file in files for source in file.sources)
        return Read(files, reading, of)

    def _file(self, pair: FilePair) -> File:
        count = self.count(pair)
        if pair.path in self._policy_paths or posixpath.basename(pair.path) in _RULE_FILES:
            return File(count, holds_rules=True)
        # As it is at the end, since a change may be the first to tell the language.
        language = (self._after if pair.new.mode else self._before).language_of(pair.path)
        file = File(count, self._line_diff(count), language)
        file.sources = list(_sources(file))
        return file

    def _line_diff(self, count: FileCount) -> LineDiff | None:
        """A remark tells of a change of encoding or the like, half of which would make no sense."""
        sides = count.pair.sides
        if count.exempt or count.remark or any(side.mode and not side.is_regular for side in sides):
            return None
        old, new = texts = [self.drafts.read(side.oid) if side.mode else b"" for side in sides]
        if any(len(t) > MAX_BYTES_CUT or 0 in t or t.startswith(WIDE_MARKS) for t in texts):
            return None
        return diff_lines(old, new, self.policy.engine)


def _changes_policy(policies: Policies, start: Snapshot, result: Snapshot) -> bool:
    with suppress(LcsdiffError):  # the change may be its repair
        return policies.committed(start) != policies.committed(result)
    return True


def _sources(file: File) -> Iterator[Source]:
    if diff := file.diff:
        for side, lines in zip(file.pair.sides, (diff.old, diff.new), strict=True):
            yield Source(lines, language_of(side.path, lines.data, file.language))
