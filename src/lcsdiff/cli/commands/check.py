"""`lcsdiff check`: count a change and hold it against the policy."""

import os
import sys
from collections.abc import Iterable, Iterator

from lcsdiff.cli.options.checking import CHECK, CheckFlags
from lcsdiff.cli.output import say, terminal, with_progress
from lcsdiff.cli.palette import palette_for
from lcsdiff.cli.usage import answered
from lcsdiff.errors import LcsdiffError
from lcsdiff.git import revisions
from lcsdiff.git.config import read_config
from lcsdiff.git.listing import Record
from lcsdiff.git.repository import Repository
from lcsdiff.git.revisions import Commit, Subject
from lcsdiff.parallel import ordered_map
from lcsdiff.policy import exemptions
from lcsdiff.policy.counting import Counter, settled
from lcsdiff.policy.file import load_policy
from lcsdiff.policy.rules import BY_FLAG, Policy
from lcsdiff.policy.verdict import Finding, Verdict, judge
from lcsdiff.text import one_line
from lcsdiff.views import verdict as reports

_NOTHING_STAGED = (
    "nothing is staged, so nothing was checked; "
    "to check a range, run lcsdiff check --from-ref origin/main --to-ref HEAD"
)


def run(words: list[str]) -> int:
    flags, operands = CheckFlags.parse(words)
    if answered(CHECK, flags):
        return 0
    if operands:
        raise LcsdiffError(f"check counts the whole change, not {operands[0]}; see --exclude")
    repository = Repository(read_config())
    policy = load_policy(repository, flags.config).updated(flags.choices(), BY_FLAG)
    if flags.history is not None:
        say(_history(repository, policy, flags, flags.history))
        return 0
    passed = True
    subjects = _subjects(repository, flags)
    for subject in subjects:
        verdict = _check(repository, subject, policy)
        if report := reports.FOR_PROGRAMS.get(flags.format):
            say(report(verdict))
        else:
            say([f"{one_line(subject.name)}:"] * (len(subjects) > 1))
            palette = palette_for(flags.color, repository.config, terminal())
            say(reports.text_report(verdict, palette, every_file=flags.verbose))
        passed &= verdict.ok
    return 0 if passed else 1


def _subjects(repository: Repository, flags: CheckFlags) -> list[Subject]:
    if flags.pre_push:
        return revisions.pushes(os.fsdecode(sys.stdin.buffer.read()))
    if flags.from_ref is not None:
        return [revisions.branch(flags.from_ref, flags.to_ref)]
    if flags.given(CheckFlags.to_ref):
        raise LcsdiffError("--to-ref needs --from-ref")
    start, end, local, remote = (
        os.environ.get(f"PRE_COMMIT_{name}", "")
        for name in ("FROM_REF", "TO_REF", "LOCAL_BRANCH", "REMOTE_NAME")
    )
    if start and not remote:
        return [revisions.branch(start, end or "HEAD")]
    # For a push that holds a root commit, pre-commit names neither end, and prek only one.
    if end or local:
        return [revisions.push(end or local, start and revisions.resolve(start))]
    if not repository.has_work_tree:
        raise LcsdiffError(
            "nothing can be staged without a work tree; give --from-ref and --to-ref"
        )
    return [revisions.staged(repository)]


def _check(repository: Repository, subject: Subject, policy: Policy) -> Verdict:
    records = revisions.records_of(subject)
    repository.load_committed_attributes(exemptions.ATTRIBUTES, _paths(records), subject.commit)
    deleted = [pair.path for pair, *_ in records if not pair.new.mode]
    # A folder that is deleted whole takes along the attributes that exempt it.
    if subject.bases and any(os.path.basename(path) == b".gitattributes" for path in deleted):
        repository.load_committed_attributes(exemptions.ATTRIBUTES, deleted, subject.bases[0])
    counts = ordered_map(Counter(repository, policy).count, records)
    verdict = judge(settled(with_progress(counts, len(records), "Counting files")), policy)
    if not records and not subject.commit and len(subject.bases) < 2:
        verdict = verdict._replace(warnings=[Finding(_NOTHING_STAGED)], checked=False)
    return verdict._replace(allowed=os.environ.get("LCSDIFF_ALLOW", "").strip())


def _history(
    repository: Repository, policy: Policy, flags: CheckFlags, count: int
) -> Iterator[str]:
    from lcsdiff.policy import history
    from lcsdiff.views.history import history_json, history_text

    form = flags.format
    if form not in ("text", "json") or flags.from_ref is not None:
        raise LcsdiffError("--history goes with --to-ref, and with --format text or json, only")
    end = revisions.resolve(flags.to_ref)
    if not (commits := revisions.history(f"--max-count={min(count, 1 << 30)}", end)):
        raise LcsdiffError("no commits to replay; give a larger --history, or fetch more")
    paths = _paths(record for commit in commits for record in commit.records)
    repository.load_committed_attributes(exemptions.ATTRIBUTES, paths, end)
    counter = Counter(repository, policy, raw=False)

    def replay(commit: Commit) -> history.Replay:
        verdict = judge(settled(map(counter.count, commit.records)), policy)
        return history.replay_of(commit.oid, commit.title, verdict)

    replays = list(with_progress(ordered_map(replay, commits), len(commits), "Replaying commits"))
    if form == "json":
        return history_json(replays, policy)
    return history_text(replays, policy, every_commit=flags.verbose)


def _paths(records: Iterable[Record]) -> Iterator[bytes]:
    return (side.path for record in records for pair in record for side in pair.sides)
