"""`lcsdiff check`: count a change and hold it against the policy."""

import os
import sys
from collections.abc import Iterable, Iterator

from lcsdiff.cli.options import (
    COLOR,
    ENGINE,
    HELP,
    Option,
    Options,
    Settings,
    number,
    number_or_none,
    one_of,
)
from lcsdiff.cli.output import say, terminal, with_progress
from lcsdiff.cli.settings import palette_for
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
from lcsdiff.policy.rules import BY_FLAG, LIMIT_KEYS, SWITCHES, Policy, matcher
from lcsdiff.policy.verdict import Finding, Verdict, judge
from lcsdiff.text import one_line
from lcsdiff.views import verdict as reports

_MANUAL = """
usage: lcsdiff check [OPTION...]

Count the staged lines, or a range's, and enforce limits. Any limit, switch or exclusion can also
stand in .lcsdiff.toml, or under [tool.lcsdiff] in pyproject.toml.

{options}

Each --max- limit has a --warn- twin, and `none` switches one off.
Exit code: 0 pass, 1 over a limit, 2 error. LCSDIFF_ALLOW="a reason" lets one check pass.

examples:
  lcsdiff check --max-changed 300 --exclude '*.snap'
  lcsdiff check --from-ref origin/main --to-ref HEAD --format github
  lcsdiff check --history 200
"""
_LIMIT_HELP = {
    "max-changed": "added plus removed lines (default 1000; warns above 400)",
    "max-added": "also --max-removed, --max-files",
    "max-file-changed": "for one file; also --max-file-added, --max-file-removed",
}
_NOTHING_STAGED = (
    "nothing is staged, so nothing was checked; "
    "to check a range, run lcsdiff check --from-ref origin/main --to-ref HEAD"
)


def _pattern(text: str) -> str:
    try:
        matcher((text,))
    except ValueError:
        raise ValueError("a gitignore pattern") from None
    return text


_OPTIONS = Options(
    *(Option(f"--{key} N", _LIMIT_HELP.get(key, ""), number_or_none) for key in LIMIT_KEYS),
    Option("--exclude PATTERN", "leave files out (gitignore syntax)", _pattern, repeats=True),
    *(Option(f"--{key}", meaning) for key, meaning in SWITCHES.items()),
    Option("-w --ignore-all-space"),
    Option("--config FILE", "read the policy from this file"),
    Option("--from-ref A", "check B from its merge base with A"),
    Option("--to-ref B", "(default HEAD)"),
    Option("--pre-push", "check what git lists on a pre-push hook's stdin"),
    Option("--history N", "replay the last N commits, and suggest limits", number),
    Option(
        "--format NAME", "text, json, markdown or github", one_of("text", *reports.FOR_PROGRAMS)
    ),
    Option("-v --verbose", "list every file"),
    *(option._replace(help="") for option in (COLOR, *ENGINE)),
    *HELP,
)


def run(words: list[str]) -> int:
    flags, operands = _OPTIONS.parse(words)
    if _OPTIONS.answered(flags, _MANUAL):
        return 0
    if operands:
        raise LcsdiffError(f"check counts the whole change, not {operands[0]}; see --exclude")
    repository = Repository(read_config())
    policy = load_policy(repository, flags.get("config")).updated(flags, BY_FLAG)
    if "history" in flags:
        say(_history(repository, policy, flags))
        return 0
    passed = True
    subjects = _subjects(repository, flags)
    for subject in subjects:
        verdict = _check(repository, subject, policy)
        if report := reports.FOR_PROGRAMS.get(flags.get("format", "text")):
            say(report(verdict))
        else:
            say([f"{one_line(subject.name)}:"] * (len(subjects) > 1))
            palette = palette_for(flags.get("color"), repository.config, terminal())
            say(reports.text_report(verdict, palette, every_file=bool(flags.get("verbose"))))
        passed &= verdict.ok
    return 0 if passed else 1


def _subjects(repository: Repository, flags: Settings) -> list[Subject]:
    if flags.get("pre-push"):
        return revisions.pushes(os.fsdecode(sys.stdin.buffer.read()))
    if "from-ref" in flags:
        return [revisions.branch(flags["from-ref"], flags.get("to-ref", "HEAD"))]
    if "to-ref" in flags:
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


def _history(repository: Repository, policy: Policy, flags: Settings) -> Iterator[str]:
    from lcsdiff.policy import history
    from lcsdiff.views.history import history_json, history_text

    form = flags.get("format", "text")
    if form not in ("text", "json") or "from-ref" in flags:
        raise LcsdiffError("--history goes with --to-ref, and with --format text or json, only")
    end = revisions.resolve(flags.get("to-ref", "HEAD"))
    if not (commits := revisions.history(f"--max-count={min(flags['history'], 1 << 30)}", end)):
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
    return history_text(replays, policy, every_commit=bool(flags.get("verbose")))


def _paths(records: Iterable[Record]) -> Iterator[bytes]:
    return (side.path for record in records for pair in record for side in pair.sides)
