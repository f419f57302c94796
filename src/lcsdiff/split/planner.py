"""From what is staged, or from commits, to a plan.

read -> take out what is mechanical -> cut into pieces -> arrange -> count each part -> messages
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.contents.drafts import Drafts
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.history.commits import Record, records_between, versions_in
from lcsdiff.git.history.originals import Original
from lcsdiff.git.history.recent import recent_commits
from lcsdiff.policy.inspection import Terms
from lcsdiff.policy.sources import Policies
from lcsdiff.split.cutting.into_pieces import pieces_of
from lcsdiff.split.grouping.into_parts import arrange
from lcsdiff.split.grouping.loads import Limits, total
from lcsdiff.split.grouping.vocabulary import Vocabulary
from lcsdiff.split.mechanical.stages import mechanical_first
from lcsdiff.split.messages.composing import Composer
from lcsdiff.split.messages.convention import Convention
from lcsdiff.split.pieces import File
from lcsdiff.split.reading import MAX_LINES_READ_IN_FULL, Reader
from lcsdiff.split.work import Part, Step, Work
from lcsdiff.text import by_reason

MAX_FILES = 20_000
MAX_LINES = 200_000
MAX_PARTS = 500


class Split(NamedTuple):
    """Of what is staged, or of one commit."""

    original: Original | None
    start: str | None  # the commit that it was made on
    parts: Sequence[Part]
    work: Work | None = None  # None for a commit that there is no call to cut
    composer: Composer | None = None

    @property
    def is_kept(self) -> bool:
        """Whether the commit stays as it is."""
        return bool(self.original) and [p.message for p in self.parts] == [self._message]

    @property
    def ahead_of_their_needs(self) -> list[int]:
        """The places of parts that come before something that they surely need."""
        places = {piece: n for n, part in enumerate(self.parts) for piece in part.step.pieces}
        needs = self.work.needs.items() if self.work else ()
        early = (
            places[p]
            for p, own in needs
            if p in places
            for e in own
            if places.get(e, 0) > places[p]
        )
        return sorted(set(early))

    def as_in(self, steps: Sequence[Step], *, may_halve: bool = False) -> "Split":
        assert self.work and self.composer
        parts = list(self.work.parts(steps, may_halve=may_halve))
        return self._replace(parts=self.composer.with_messages(parts))

    @property
    def _message(self) -> str:
        return self.original.message.strip() if self.original else ""


class Plan(NamedTuple):
    head: str | None
    splits: Sequence[Split]
    drafts: Drafts  # holds the files that a part leaves half way
    allows_waivers: bool
    warnings: Sequence[str]
    is_verified: bool = False
    allow: str = ""  # LCSDIFF_ALLOW

    @property
    def parts(self) -> list[Part]:
        return [part for split in self.splits for part in split.parts]

    @property
    def ok(self) -> bool:
        return all(part.verdict.ok for part in self.parts)

    @property
    def rewrites(self) -> bool:
        return self.splits[0].original is not None


class Planner:
    def __init__(
        self, repository: Repository, policies: Policies, terms: Terms, message: str, branch: str
    ) -> None:
        """`message` is the user's, to build on. The branch's name may hold a ticket."""
        self._repository, self._policies, self._terms = repository, policies, terms
        self._message, self._branch = message, branch
        self._drafts = Drafts(repository)
        self._warnings: list[str] = []
        self._is_to_be_verified = False

    def plan(
        self, head: str | None, originals: Sequence[Original], is_to_be_verified: bool
    ) -> Plan:
        """With no originals, of what is staged. All its plans share their drafts.

        A plan that is to be verified keeps the limits, as the runs will show which cuts fail.
        """
        self._is_to_be_verified, self._warnings = is_to_be_verified, []
        splits = [self._of_commit(each, is_alone=len(originals) == 1) for each in originals]
        if not originals:
            records = self._records([head] if head else [], None)
            splits.append(self._split(None, head, records, self._reader(head, None)))
        allows_waivers = self._terms.policy.allows_waivers
        return Plan(head, splits, self._drafts, allows_waivers, self._warnings)

    def _of_commit(self, original: Original, *, is_alone: bool) -> Split:
        start = next(iter(original.parents), None)
        records = self._records(original.parents, original.oid)
        verdict = (reader := self._reader(start, original.oid)).verdict_of(records)
        if records and len(original.parents) < 2 and (is_alone or not verdict.ok):
            return self._split(original, start, records, reader)
        part = Part(Step(()), {}, verdict._replace(allowed=""), original.message.strip())
        return Split(original, start, [part])

    def _records(self, parents: Sequence[str], commit: str | None) -> list[Record]:
        records = records_between(self._repository, parents, commit)
        _refuse_over(MAX_FILES, len(records), "files")
        self._repository.prefetch(versions_in(records))
        return records

    def _reader(self, start: str | None, commit: str | None) -> Reader:
        repository, terms = self._repository, self._terms
        ends = repository.committed(start), repository.committed(commit) if commit else terms.result
        return Reader(self._drafts, ends, self._policies, terms.policy)

    def _split(
        self, original: Original | None, start: str | None, records: list[Record], reader: Reader
    ) -> Split:
        pairs = [record.pairs[0] for record in records]
        _refuse_over(MAX_LINES, reader.size_of(pairs), "changed lines")
        read, steps = reader.read(pairs), list[Step]()
        self._warnings += _unparsed(read.files)
        if "fold" in reader.policy.switches:
            steps, read = mechanical_first(read, reader)
        limits = Limits(reader.policy)
        finely = reader.size_of(pairs) <= MAX_LINES_READ_IN_FULL
        cut = (pieces_of(file, limits.fits, finely=finely) for file in read.files)
        loads = limits.loads([piece for pieces in cut for piece in pieces])
        fitting = total(load for load in loads.values() if load.fits)
        _refuse_over(MAX_PARTS, fitting.fewest_parts, "parts")
        recent = recent_commits(self._repository, start, {pair.path for pair in pairs})
        vocabulary = Vocabulary(read.files)
        # What is read only roughly would seem to be far more entangled than it is.
        keeps_limits = self._is_to_be_verified or not finely
        groups, needs = arrange(
            loads, vocabulary, recent.by_path, read.moved, keeps_limits=keeps_limits
        )
        _refuse_over(MAX_PARTS, len(groups), "parts")
        work = Work(reader, [*(p for step in steps for p in step.pieces), *loads], needs)
        inherited = original.message if original else ""
        composer = Composer(
            Convention(recent, self._branch), vocabulary.brought, self._message, inherited
        )
        split = Split(original, start, [], work, composer)
        steps += (Step(pieces, knot=knot) for pieces, knot in groups)
        steps.sort(key=lambda step: not any(piece.file.holds_rules for piece in step.pieces))
        return split.as_in(steps, may_halve=True)


def _refuse_over(limit: int, count: int, what: str) -> None:
    if count > limit:
        raise LcsdiffError(
            f"too much to split: {count:,} {what}, over the limit of {limit:,}; stage less"
        )


def _unparsed(files: Sequence[File]) -> Iterator[str]:
    yield from by_reason(
        (file.path, f"read by indentation alone, so a part may not parse: {failure}")
        for file in files
        if (failure := next(filter(None, (source.failure for source in file.sources)), ""))
    )
