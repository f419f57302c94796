"""Read one change, or what is left of it: each file's count, diff, sources and folds."""

import posixpath
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from lcsdiff.diff.content import WIDE_MARKS
from lcsdiff.diff.lines import Lines, letters
from lcsdiff.diff.pipeline import LineDiff, diff_lines
from lcsdiff.errors import LcsdiffError
from lcsdiff.fold import files as fold
from lcsdiff.fold.links import Moved
from lcsdiff.fold.moves import moves_among
from lcsdiff.fold.reading import read
from lcsdiff.fold.sorting import Reading
from lcsdiff.git.contents.drafts import Drafts
from lcsdiff.git.contents.snapshots import Snapshot
from lcsdiff.git.history.commits import Record
from lcsdiff.languages.detection import language_of
from lcsdiff.languages.source import Source, parse_together
from lcsdiff.model import FilePair, Version
from lcsdiff.parallel import ordered_map
from lcsdiff.policy import attributes
from lcsdiff.policy.attributes import TeamAttributes
from lcsdiff.policy.counting import Counter
from lcsdiff.policy.counts import FileCount
from lcsdiff.policy.rules import Policy
from lcsdiff.policy.settling import settled
from lcsdiff.policy.sources import Policies
from lcsdiff.policy.verdict import Verdict, judge
from lcsdiff.split.grouping.loads import Limits
from lcsdiff.split.pieces import File, Move
from lcsdiff.split.skimming import excerpt_of, skimmed_file

MAX_LINES_READ_IN_FULL = 10_000
MAX_BYTES_CUT = 2 << 20  # a larger file goes into one part whole

# pre-commit refuses to run while an edit to its config is left out of the commit.
_RULE_FILES = (attributes.FILE_NAME, b".pre-commit-config.yaml")


class Read(NamedTuple):
    files: list[File]
    fold: Reading
    of: Mapping[fold.File, File]  # our file, for each of the fold's
    moved: list[Move]


class Reader:
    def __init__(
        self, drafts: Drafts, ends: tuple[Snapshot, Snapshot], policies: Policies, policy: Policy
    ) -> None:
        self.drafts, self.policy = drafts, policy
        self._before, self._after = map(TeamAttributes, ends)
        self._policy_paths = policies.paths if _changes_policy(policies, *ends) else ()
        self._counter = Counter(drafts, policy, self._after, self._before)
        self._counts: dict[Record, FileCount] = {}
        self._sources: dict[tuple[str, bytes], Source] = {}  # each stage reads most files again

    def count(self, pair: FilePair) -> FileCount:
        return self._counted([Record((pair,))])[0]

    def verdict(self, pairs: Iterable[FilePair]) -> Verdict:
        """The check's, of these as one commit."""
        return self.verdict_of([Record((pair,)) for pair in pairs])

    def verdict_of(self, records: Sequence[Record]) -> Verdict:
        return judge(settled(self._counted(records)), self.policy)

    def size_of(self, pairs: Iterable[FilePair]) -> int:
        return sum(count.size for count in self._counted([Record((pair,)) for pair in pairs]))

    def read(self, pairs: Sequence[FilePair]) -> Read:
        skimmed = self._skimmed(pairs)
        files = [skimmed.get(pair) or self._file(pair) for pair in pairs]
        of = {
            fold.File(f.pair, f.diff, f.language): f for f in files if f.diff and not f.is_skimmed
        }
        reading = read(list(of))
        for each, folds in reading.folds.items():
            of[each].folds = folds
        moved = {of[each]: links for each, links in reading.moved.items()}
        if skimmed:
            moved = dict(zip(files, moves_among([(f.path, f.diff) for f in files]), strict=True))
        parse_together(source for file in files for source in file.sources)
        return Read(files, reading, of, list(_moves(moved)))

    def _counted(self, records: Sequence[Record]) -> list[FileCount]:
        fresh = [record for record in records if record not in self._counts]
        self._counts.update(zip(fresh, ordered_map(self._counter.count, fresh), strict=True))
        return [self._counts[record] for record in records]

    def _skimmed(self, pairs: Sequence[FilePair]) -> dict[FilePair, File]:
        """Among so many parts, little is gained by cutting a small file, and parsing takes long."""
        if "fold" in self.policy.switches or self.size_of(pairs) <= MAX_LINES_READ_IN_FULL:
            return {}
        limits = Limits(self.policy)
        small = [
            pair
            for pair in pairs
            if limits.is_small(self.count(pair)) and not self._holds_rules(pair)
        ]
        excerpts = ordered_map(lambda pair: excerpt_of(self._line_diff(self.count(pair))), small)
        both = zip(small, excerpts, strict=True)
        return {pair: skimmed_file(self.count(pair), excerpt) for pair, excerpt in both if excerpt}

    def _holds_rules(self, pair: FilePair) -> bool:
        return pair.path in self._policy_paths or posixpath.basename(pair.path) in _RULE_FILES

    def _file(self, pair: FilePair) -> File:
        count = self.count(pair)
        if self._holds_rules(pair):
            return File(count, holds_rules=True)
        # As it is at the end, since a change may be the first to tell the language.
        language = (self._after if pair.new.mode else self._before).language_of(pair.path)
        file = File(count, self._line_diff(count), language)
        if file.diff:
            both = zip(pair.sides, (file.diff.old, file.diff.new), strict=True)
            file.sources = [self._source(side, lines, language) for side, lines in both]
        return file

    def _source(self, version: Version, lines: Lines, language: str) -> Source:
        source = Source(lines, language_of(version.path, lines.data, language))
        return self._sources.setdefault((version.oid, version.path), source)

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


def _moves(moved: Mapping[File, Moved]) -> Iterator[Move]:
    by_path = {file.path: file for file in moved}
    for file, links in moved.items():
        for line, link in links.new.items():
            if file.diff and not link.is_copy and letters(file.diff.new.line(line)):
                yield Move((by_path[link.path or file.path], link.number - 1), (file, line))
