"""Commit a plan's parts, and wherever that stops, say how to go on and how to undo it."""

import signal
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from lcsdiff.cli.terminal.output import STDERR, complain, say
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.committing.series import Series, series_from, undo_command
from lcsdiff.git.history.waivers import TRAILER, reason_in
from lcsdiff.reports.split_plan import too_large_advice
from lcsdiff.split.file_roles import folders_above
from lcsdiff.split.planner import Part, Plan
from lcsdiff.text import one_line, plural, some_names

_STOPS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")
_UNDO = "To undo this run and have its commits staged again:"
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
    undo = f"{_UNDO} {undo_command(plan.head)}"
    say([undo])  # now, as a kill would leave no time later
    with series_from(plan.head, plan.drafts, complain) as series:
        series.prepare([part.pairs for part in plan.parts])
        try:
            trouble = run.commit_each(series)
        except Exception:
            with suppress(OSError, LcsdiffError):
                say([one_line(f"{_UNDO} {series.undo}")], STDERR)
            raise
    if series.edited:
        remedy = _STAGE_ITS_EDITS if trouble else "run git reset"
        named = some_names(series.edited)
        complain(f"a hook changed {named}; what is staged undoes that, so {remedy}")
    if not trouble:
        say([f"\nlcsdiff: made {plural(len(plan.parts), 'commit')}.", undo])
        return 0
    why, *advice = trouble
    complain(f"{why}; the rest is still staged, and the same command goes on from there", *advice)
    say([undo], STDERR)
    return 128 + run.signals[0] if run.signals else 1


class _Run:
    def __init__(self, plan: Plan, env: Mapping[str, str], options: Sequence[str]) -> None:
        self._plan = plan
        self._env = env
        self._options = options
        self.signals: list[int] = []

    def commit_each(self, series: Series) -> list[str]:
        """Why it stopped early, if it did, and then any advice."""
        parts = self._plan.parts
        for number, part in enumerate(parts, 1):
            which = f"part {number} of {len(parts)}"
            if _overlap({side.path for pair in part.pairs for side in pair.sides}, series.edited):
                return [f"{which} could undo what a hook changed"]
            say([f"\nCommitting {which}"])
            series.stage(part.pairs)
            if self.signals or not series.commit(self._message(part), self._options, self._env):
                if self.signals:
                    return [f"interrupted at {which}"]
                return [f"git did not commit {which}", *self._advice(series, part, parts[number:])]
        series.finish()
        return []

    def _message(self, part: Part) -> str:
        """With its reason as a trailer, a part that is too large gets through its push as well."""
        reason = reason_in(self._env.get("LCSDIFF_ALLOW", ""))
        is_waived = reason and not part.verdict.ok and self._plan.allows_waivers
        return f"{part.subject}\n\n{TRAILER}: {reason}" if is_waived else part.subject

    def _advice(self, series: Series, refused: Part, later: Sequence[Part]) -> Iterator[str]:
        unfinished = {pair.path for part in later for pair in part.pairs}
        if not refused.verdict.ok:
            yield too_large_advice(self._plan)
        elif series.has_hooks() and "--no-verify" not in self._options:
            if any(pair.path in unfinished for pair in refused.pairs):
                yield _FIX_FIRST
            yield "if a hook takes the whole change but not this part of it, add --no-verify"


def _overlap(some: set[bytes], others: set[bytes]) -> bool:
    """A file also displaces a folder of its name, and the other way round."""
    pairs = (some, others), (others, some)
    return any(
        not two.isdisjoint([path, *folders_above(path)]) for one, two in pairs for path in one
    )
