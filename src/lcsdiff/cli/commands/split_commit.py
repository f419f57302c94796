"""Commit a plan's parts, and wherever that stops, say how to go on and how to undo it."""

import signal
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import count

from lcsdiff.cli.terminal.output import STDERR, complain, say
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.committing.old_tip import ACTION
from lcsdiff.git.committing.series import Series, series_from, undo_command
from lcsdiff.reports.split_plan import too_large_advice
from lcsdiff.split.file_roles import folders_above
from lcsdiff.split.planner import Plan, Split
from lcsdiff.split.waiving import is_stopped, reason_of
from lcsdiff.split.work import Part
from lcsdiff.text import one_line, plural, some_names

_STOPS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK")
_UNDO = "To undo this run and have its commits staged again:"
_GO_BACK = "To go back to the old commits:"
_STAGE_ITS_EDITS = "git add -p its edits, and git add its new files, before you go on"
_FIX_FIRST = (
    "a hook's fixes to a file that is cut may be rolled back; "
    "if so, run it on all that is staged (as by pre-commit run), and git add its fixes"
)


def commit_parts(plan: Plan, env: Mapping[str, str], options: Sequence[str]) -> int:
    run = _Run(plan, env, options)
    # A signal is only noted, and git is waited for: a hook may have the work tree to put back.
    for stop in (getattr(signal, name) for name in _STOPS if hasattr(signal, name)):
        if signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, lambda number, _: run.signals.append(number))
    lead = _GO_BACK if plan.rewrites else _UNDO
    say([undo := f"{lead} {undo_command(plan.head)}"])  # now, as a kill would leave no time later
    with series_from(plan.head, plan.drafts, complain) as series:
        try:
            trouble = run.rewrite(series) if plan.rewrites else run.commit_staged(series)
        except Exception:
            with suppress(OSError, LcsdiffError):
                say([one_line(f"{lead} {series.undo}")] * run.has_begun, STDERR)
            raise
    if series.edited and not plan.rewrites:
        remedy = _STAGE_ITS_EDITS if trouble else "run git reset"
        named = some_names(series.edited)
        complain(f"a hook changed {named}; what is staged undoes that, so {remedy}")
    if not trouble:
        say([f"\nlcsdiff: made {plural(run.total, 'commit')}.", undo])
        # The plan has said why a waiver that was asked for could not be given.
        return int(bool(reason_of(plan)) and any(is_stopped(part, plan) for part in plan.parts))
    why, *advice = trouble
    if plan.rewrites:
        complain(f"{why}; your commits are as they were", *advice)
    else:
        again = ", and the same command goes on from there" * (not run.met_a_limit)
        complain(f"{why}; the rest is still staged{again}", *advice)
        say([undo], STDERR)
    return 128 + run.signals[0] if run.signals else 1


class _Run:
    """Its methods that commit return why they stopped early, if they did, and then any advice."""

    def __init__(self, plan: Plan, env: Mapping[str, str], options: Sequence[str]) -> None:
        self._plan, self._env, self._options = plan, env, options
        self._cut = [split for split in plan.splits if not split.is_kept]
        self._numbers = count(1)
        self.total = sum(len(split.parts) for split in self._cut)
        self.signals: list[int] = []
        self.has_begun = False
        self.met_a_limit = False  # which the same command would meet again

    def commit_staged(self, series: Series) -> list[str]:
        series.prepare([pair for part in self._plan.parts for pair in part.changes])
        if not (trouble := self._commit(series, self._cut[0], self._env, self._options)):
            series.finish()
        return trouble

    def rewrite(self, series: Series) -> list[str]:
        pairs = [pair for split in self._cut for part in split.parts for pair in part.changes]
        series.prepare(pairs, [split.start for split in self._cut])
        # A line of an old message may well start with `#`.
        options = [*self._options, *["--cleanup=whitespace"] * ("--edit" not in self._options)]
        made: dict[str, str] = {}
        for split in self._plan.splits:
            original = split.original
            assert original
            parents = [made.get(parent, parent) for parent in original.parents]
            if split.is_kept:
                made[original.oid] = series.copy(original, parents)
                continue
            series.start_on(parents, original)
            env = {**self._env, **original.author.env, "GIT_REFLOG_ACTION": ACTION}
            if trouble := self._commit(series, split, env, options):
                return trouble
            if series.edited:
                named = some_names(series.edited)
                advice = "any edit of the hook's is still in your work tree; or add --no-verify"
                return [f"a hook changed {named} in a commit", advice]
            made[original.oid] = series.end_like(original.oid)
        series.finish_at(made[self._plan.head or ""])
        return []

    def _commit(
        self, series: Series, split: Split, env: Mapping[str, str], options: Sequence[str]
    ) -> list[str]:
        self.has_begun = True
        for place, part in enumerate(split.parts, 1):
            which = f"part {next(self._numbers)} of {self.total}"
            paths = {side.path for pair in part.changes for side in pair.sides}
            if _overlap(paths, series.edited):
                return [f"{which} could undo what a hook changed"]
            say([f"\nCommitting {which}"])
            series.stage(part.changes)
            if self.signals or not series.commit(part.message, options, env):
                if self.signals:
                    return [f"interrupted at {which}"]
                self.met_a_limit = is_stopped(part, self._plan)
                advice = self._advice(series, part, split.parts[place:])
                return [f"git did not commit {which}", *advice]
        return []

    def _advice(self, series: Series, refused: Part, later: Sequence[Part]) -> Iterator[str]:
        unfinished = {pair.path for part in later for pair in part.changes}
        if self.met_a_limit:
            yield too_large_advice(self._plan)
        elif series.has_hooks() and "--no-verify" not in self._options:
            if any(pair.path in unfinished for pair in refused.changes) and not self._plan.rewrites:
                yield _FIX_FIRST
            yield "if a hook takes the whole change but not this part of it, add --no-verify"


def _overlap(some: set[bytes], others: set[bytes]) -> bool:
    """A file also displaces a folder of its name, and the other way round."""
    pairs = (some, others), (others, some)
    return any(
        not two.isdisjoint([path, *folders_above(path)]) for one, two in pairs for path in one
    )
