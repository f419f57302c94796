"""From what is staged to a plan: count, cut into pieces, arrange them, and count each part."""

import posixpath
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from lcsdiff.diff.content import WIDE_MARKS
from lcsdiff.diff.lines import letters
from lcsdiff.diff.pipeline import LineDiff, diff_lines
from lcsdiff.errors import LcsdiffError
from lcsdiff.fold import files as fold
from lcsdiff.fold.reading import read
from lcsdiff.git.contents.drafts import Drafts
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.contents.snapshots import Snapshot
from lcsdiff.git.history.changed_together import recent_commits_by_path
from lcsdiff.git.history.commits import Record, records_between, versions_in
from lcsdiff.languages.detection import language_of
from lcsdiff.languages.source import Source, parse_together
from lcsdiff.model import FilePair
from lcsdiff.policy import attributes
from lcsdiff.policy.attributes import TeamAttributes
from lcsdiff.policy.counting import Counter
from lcsdiff.policy.counts import FileCount
from lcsdiff.policy.inspection import Terms
from lcsdiff.policy.rules import Policy
from lcsdiff.policy.settling import settled
from lcsdiff.policy.sources import Policies
from lcsdiff.policy.verdict import Verdict, judge
from lcsdiff.split.cutting.into_pieces import pieces_of
from lcsdiff.split.file_states import FileStates
from lcsdiff.split.grouping.into_parts import arrange
from lcsdiff.split.grouping.loads import Limits, total
from lcsdiff.split.pieces import File, Move, Piece
from lcsdiff.split.subjects import subject_of
from lcsdiff.text import by_reason

MAX_FILES = 20_000
MAX_LINES = 200_000
MAX_PARTS = 500
MAX_BYTES_CUT = 2 << 20  # a larger file goes into one part whole

# pre-commit refuses to run while an edit to its config is left out of the commit.
_RULE_FILES = (attributes.FILE_NAME, b".pre-commit-config.yaml")


class Part(NamedTuple):
    subject: str
    verdict: Verdict  # the check's, of this part as a commit

    @property
    def pairs(self) -> list[FilePair]:
        return [file.pair for file in self.verdict.files]


class Plan(NamedTuple):
    head: str | None
    parts: Sequence[Part]
    drafts: Drafts  # holds the files that a part leaves half way
    allows_waivers: bool
    warnings: Sequence[str]

    @property
    def ok(self) -> bool:
        return all(part.verdict.ok for part in self.parts)


def plan_of(repository: Repository, head: str | None, policies: Policies, terms: Terms) -> Plan:
    records = records_between(repository, [head] if head else [], None)
    _refuse_over(MAX_FILES, len(records), "files")
    repository.prefetch(versions_in(records))
    drafts, start, policy = Drafts(repository), repository.committed(head), terms.policy
    before, after = TeamAttributes(start), TeamAttributes(terms.result)
    counter = Counter(drafts, policy, after, before)
    counts = list(map(counter.count, records))
    _refuse_over(MAX_LINES, sum(count.size for count in counts), "changed lines")
    policy_paths = policies.paths if _changes_policy(policies, start, terms.result) else ()
    files = [_file(count, drafts, policy, policy_paths) for count in counts]
    # As it is staged, since a change may be the first to tell the language.
    languages = {
        file: (after if file.pair.new.mode else before).language_of(file.path) for file in files
    }
    for file in files:
        file.sources = list(_sources(file, languages[file]))
    moved = _fold(languages)
    parse_together(source for file in files for source in file.sources)
    limits = Limits(policy)
    loads = limits.loads([piece for file in files for piece in pieces_of(file, limits.fits)])
    _refuse_over(
        MAX_PARTS, total(load for load in loads.values() if load.fits).fewest_parts, "parts"
    )
    history = recent_commits_by_path(repository, head, {file.path for file in files})
    groups = arrange(loads, history, moved)
    _refuse_over(MAX_PARTS, len(groups), "parts")
    parts = _parts(groups, FileStates(list(loads), drafts), counter, policy)
    return Plan(head, list(parts), drafts, policy.allows_waivers, _unparsed(files))


def _refuse_over(limit: int, count: int, what: str) -> None:
    if count > limit:
        raise LcsdiffError(
            f"too much to split: {count:,} {what}, over the limit of {limit:,}; stage less"
        )


def _changes_policy(policies: Policies, start: Snapshot, result: Snapshot) -> bool:
    with suppress(LcsdiffError):  # the change may be its repair
        return policies.committed(start) != policies.committed(result)
    return True


def _file(count: FileCount, drafts: Drafts, policy: Policy, policy_paths: Sequence[bytes]) -> File:
    path = count.pair.path
    if path in policy_paths or posixpath.basename(path) in _RULE_FILES:
        return File(count, holds_rules=True)
    return File(count, _line_diff(count, drafts, policy))


def _sources(file: File, language: str) -> Iterator[Source]:
    if diff := file.diff:
        for side, lines in zip(file.pair.sides, (diff.old, diff.new), strict=True):
            yield Source(lines, language_of(side.path, lines.data, language))


def _fold(languages: Mapping[File, str]) -> list[Move]:
    """Give each file its folds. Returns the lines that moved."""
    files = {fold.File(f.pair, f.diff, language): f for f, language in languages.items() if f.diff}
    reading, by_path = read(list(files)), {file.path: file for file in languages}
    for each, folds in reading.folds.items():
        files[each].folds = folds
    return [
        Move((by_path[link.path or each.pair.path], link.number - 1), (files[each], line))
        for each, moved in reading.moved.items()
        for line, link in moved.new.items()
        if not link.is_copy and letters(each.diff.new.line(line))
    ]


def _unparsed(files: Sequence[File]) -> list[str]:
    return by_reason(
        (file.path, f"read by indentation alone, so a part may not parse: {failure}")
        for file in files
        if (failure := next(filter(None, (source.failure for source in file.sources)), ""))
    )


def _line_diff(count: FileCount, drafts: Drafts, policy: Policy) -> LineDiff | None:
    """A remark tells of a change of encoding or the like, half of which would make no sense."""
    sides = count.pair.sides
    if count.exempt or count.remark or any(side.mode and not side.is_regular for side in sides):
        return None
    old, new = texts = [drafts.read(side.oid) if side.mode else b"" for side in sides]
    if any(len(text) > MAX_BYTES_CUT or 0 in text or text.startswith(WIDE_MARKS) for text in texts):
        return None
    return diff_lines(old, new, policy.engine)


def _parts(
    groups: Sequence[list[Piece]],
    states: FileStates,
    counter: Counter,
    policy: Policy,
) -> Iterator[Part]:
    waiting = list(reversed(groups))
    while waiting:
        pieces = states.pending(group := waiting.pop())
        pairs = states.pairs(pieces)
        verdict = judge(settled(counter.count(Record((pair,))) for pair in pairs.values()), policy)
        # The loads were estimates: a line that seemed to move may be charged after all.
        if not verdict.ok and len(group) > 1:
            waiting += group[len(group) // 2 :], group[: len(group) // 2]
            continue
        states.apply(pieces, pairs)
        if pairs:
            yield Part(subject_of(pieces, pairs), verdict)
