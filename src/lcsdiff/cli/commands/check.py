"""`lcsdiff check`: count a change and hold it against the policy."""

import os
from collections.abc import Iterator
from functools import partial

from lcsdiff.cli.help.usage import answered
from lcsdiff.cli.options.checking import CHECK, CheckFlags
from lcsdiff.cli.terminal.output import complain, say, terminal, with_progress
from lcsdiff.cli.terminal.palette import palette_for
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.caller.commit_command import committing
from lcsdiff.git.config import read_config
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.history import revisions
from lcsdiff.git.history.commit_names import find_commit, resolve, resolve_trusted
from lcsdiff.git.history.revisions import Subject
from lcsdiff.policy.checker import Checker
from lcsdiff.policy.sources import Policies
from lcsdiff.policy.verdict import Verdict
from lcsdiff.reports.check_text import text_report
from lcsdiff.text import one_line

_SOURCES = CheckFlags.from_ref, CheckFlags.pre_push, CheckFlags.pre_receive, CheckFlags.history


def run(words: list[str]) -> int:
    flags, operands = CheckFlags.parse(words)
    if answered(CHECK, flags):
        return 0
    _refuse_mixed(flags, operands)
    revisions.see_only_what_is_shared()
    check = _Check(flags)
    if flags.history is not None:
        say(check.history(flags.history))
        return 0
    verdicts = list(check.on_server() if flags.pre_receive else check.here())
    if flags.format == "text":
        palette = palette_for(flags.color, check.repository.config, terminal())
        for verdict in verdicts:
            say([f"{one_line(verdict.ref)}:"] * bool(verdict.ref))
            say(text_report(verdict, palette, every_file=flags.verbose))
    elif flags.format == "json":
        from lcsdiff.reports.check_json import json_report

        say(map(json_report, verdicts))
    else:
        from lcsdiff.reports.check_github import annotations, markdown

        say((markdown if flags.format == "markdown" else annotations)(verdicts))
    return 0 if all(verdict.ok for verdict in verdicts) else 1


def _refuse_mixed(flags: CheckFlags, operands: list[str]) -> None:
    # Git gives a pre-push hook the remote's name and its URL.
    if operands and not (flags.pre_push and len(operands) == 2):
        raise LcsdiffError(f"check counts the whole change, not {operands[0]}; see --exclude")
    asked = [row.names[-1] for row in _SOURCES if getattr(flags, row.field) is not row.default]
    if len(asked) > 1:
        raise LcsdiffError(f"{asked[0]} and {asked[1]} each choose what to check; give only one")
    if flags.given(CheckFlags.to_ref) and flags.from_ref is None and flags.history is None:
        raise LcsdiffError("--to-ref needs --from-ref")
    if flags.history is not None and flags.format not in ("text", "json"):
        raise LcsdiffError("--history goes with --format text or json only")


class _Check:
    def __init__(self, flags: CheckFlags) -> None:
        self.flags = flags
        self.repository = Repository(read_config())
        self.policies = Policies(self.repository, flags.choices(), flags.config)
        self.checker = Checker(self.repository, self.policies, with_progress)
        self.trusted = None
        if flags.policy_ref is not None:
            self.trusted = self.repository.committed(resolve_trusted(flags.policy_ref))

    def here(self) -> Iterator[Verdict]:
        flags, repository = self.flags, self.repository
        if flags.from_ref is not None:
            yield self._judge(revisions.branch(flags.from_ref, flags.to_ref))
            return
        if flags.pre_push:
            yield from self._before_push()
            return
        git = committing()
        # A commit made from inside another hook inherits that hook's variables.
        if not git.is_hook and any(name.startswith("PRE_COMMIT_") for name in os.environ):
            from lcsdiff.cli.commands.check_subjects import of_pre_commit

            if found := of_pre_commit(repository):
                yield self._judge(found[0], pushed=found[1])
                return
        if not repository.has_work_tree:
            raise LcsdiffError(
                "nothing can be staged without a work tree; give --from-ref and --to-ref"
            )
        verdict = self._judge(revisions.staged(repository, amending=git.amends))
        if git.amends and not verdict.ok and self.checker.only_rewords():
            verdict = verdict._replace(allowed="only the message is amended")
        yield verdict

    def _before_push(self) -> list[Verdict]:
        from lcsdiff.cli.commands.check_subjects import of_push
        from lcsdiff.git.history.pushes import FETCHED
        from lcsdiff.policy.batches import Pushed, judge_together

        judge = partial(self._judge, pushed=True)
        if isinstance(found := of_push(self.repository), Subject):
            return [judge(found)]
        return judge_together(self.repository, [Pushed(each, FETCHED, judge) for each in found])

    def on_server(self) -> list[Verdict]:
        from lcsdiff.cli.commands.check_subjects import received_updates
        from lcsdiff.policy.server import check_received

        updates = received_updates()
        return check_received(
            self.repository, self.checker, updates, self.trusted, each_commit=self.flags.each_commit
        )

    def history(self, count: int) -> Iterator[str]:
        from lcsdiff.policy.history import count_history, recent_commits, replay_of
        from lcsdiff.reports.check_history import history_json, history_text

        end = resolve(self.flags.to_ref)
        # It is for trying a policy out, so the one on disk comes first.
        terms = self.checker.terms(
            Subject([], find_commit("HEAD") or end), self.trusted, pushed=False
        )
        source = self.trusted or self.repository.committed(end)
        commits, notes = recent_commits(self.repository, end, count)
        counted, faults = count_history(
            self.repository, commits, terms.policy, source, with_progress
        )
        if not counted:
            raise LcsdiffError("no commits to replay; give a larger --history, or fetch more")
        complain(*notes, *faults)
        replays = [replay_of(commit, files, terms.policy) for commit, files in counted]
        if self.flags.format == "json":
            return history_json(replays, terms.policy)
        return history_text(replays, terms.policy, every_commit=self.flags.verbose)

    def _judge(self, subject: Subject, *, pushed: bool = False) -> Verdict:
        return self.checker.check(
            subject,
            self.checker.terms(subject, self.trusted, pushed=pushed),
            each_commit=self.flags.each_commit,
            allow=os.environ.get("LCSDIFF_ALLOW", ""),
        )
