"""`lcsdiff split`: plan smaller commits for what is staged; print, write or commit them."""

import os
import signal
from collections.abc import Mapping
from contextlib import suppress

from lcsdiff.cli.options.splitting import SPLIT, SplitFlags
from lcsdiff.cli.output import STDERR, complain, say, terminal, with_progress
from lcsdiff.cli.palette import palette_for
from lcsdiff.cli.usage import answered, refuse
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.config import read_config
from lcsdiff.git.names import find_commit
from lcsdiff.git.repository import Repository
from lcsdiff.git.revisions import Subject, see_only_what_is_shared
from lcsdiff.git.series import Series, refuse_unfinished, series_from, undo_command
from lcsdiff.policy.checker import Checker
from lcsdiff.policy.sources import Policies
from lcsdiff.split.planner import Plan, plan_of
from lcsdiff.text import plural
from lcsdiff.views.plan import plan_json, plan_patches, plan_text

_STOPS = ("SIGINT", "SIGTERM", "SIGHUP")


def run(words: list[str]) -> int:
    flags, operands = SplitFlags.parse(words)
    if answered(SPLIT, flags):
        return 0
    refuse(operands)
    _refuse_mixed(flags)
    users_env = dict(os.environ)
    see_only_what_is_shared()
    repository = Repository(read_config())
    _refuse_unready(flags, repository)
    policies = Policies(repository, flags.choices(), flags.config)
    terms = Checker(repository, policies, with_progress).terms(Subject([]), None, pushed=False)
    complain(*terms.warnings)
    plan = plan_of(repository, find_commit("HEAD"), policies, terms)
    if flags.output is not None:
        _write_patches(plan, flags.output)
    if flags.format == "json":
        say([plan_json(plan)])
        return 0 if plan.ok else 1
    palette = palette_for(flags.color, repository.config, terminal())
    say(plan_text(plan, palette, every_file=flags.verbose))
    if flags.commit and plan.parts:
        # As git merge decides it.
        is_watched = os.isatty(0) and terminal().is_tty
        return _commit(plan, users_env, flags.edit if flags.given(SplitFlags.edit) else is_watched)
    if flags.output is not None and plan.parts:
        say(["The patches are written. Apply them in order with git apply."])
    elif len(plan.parts) > 1:
        say(["Nothing was changed. To make these commits, add --commit."])
    return 0 if plan.ok else 1


def _refuse_mixed(flags: SplitFlags) -> None:
    if flags.commit and flags.output is not None:
        raise LcsdiffError("--commit and --output each say what to do with the plan; give only one")
    if flags.commit and flags.format != "text":
        raise LcsdiffError("--commit goes with --format text only")
    if flags.given(SplitFlags.edit) and not flags.commit:
        raise LcsdiffError("--edit and --no-edit need --commit")
    if flags.output == "":
        raise LcsdiffError("--output needs the name of a folder")


def _refuse_unready(flags: SplitFlags, repository: Repository) -> None:
    refuse_unfinished(repository.git_dir)
    if flags.commit and not repository.has_work_tree:
        raise LcsdiffError("git commit needs a work tree; --output does not")
    if flags.output and os.path.lexists(flags.output) and os.listdir(flags.output):
        raise LcsdiffError(f"{flags.output} is not empty; give --output a new or empty folder")


def _write_patches(plan: Plan, folder: str) -> None:
    """All or none, since the first few would pass for the whole change."""
    written = []
    os.makedirs(folder, exist_ok=True)
    try:
        for name, patch in plan_patches(plan):
            with open(path := os.path.join(folder, name), "xb") as file:
                written.append(path)
                file.write(patch)
    except BaseException:
        for path in written:
            os.unlink(path)
        raise


def _commit(plan: Plan, env: Mapping[str, str], edit: bool) -> int:
    # A signal is only noted, and git is waited for: a hook may have the work tree to put back.
    signals: list[int] = []
    for stop in (getattr(signal, name) for name in _STOPS if hasattr(signal, name)):
        if signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, lambda number, _: signals.append(number))
    undo = f"To undo the split and have it all staged again: {undo_command(plan.head)}"
    say([undo])  # now, as a kill would leave no time later
    try:
        with series_from(plan.head, plan.drafts, env) as series:
            trouble = _commit_each(plan, series, signals, edit)
    except Exception:
        with suppress(OSError, LcsdiffError):
            say([f"What was not committed is still staged. {undo}"], STDERR)
        raise
    if not trouble:
        say([f"\nlcsdiff: made {plural(len(plan.parts), 'commit')}.", undo])
        return 0
    complain(f"{trouble}; the rest is still staged, and lcsdiff split --commit goes on from there")
    say([undo], STDERR)
    return 128 + signals[0] if signals else 1


def _commit_each(plan: Plan, series: Series, signals: list[int], edit: bool) -> str:
    """Why it stopped early, if it did."""
    for number, part in enumerate(plan.parts, 1):
        which = f"part {number} of {len(plan.parts)}"
        say([f"\nCommitting {which}"])
        series.stage(part.pairs)
        if signals or not series.commit(part.subject, edit=edit):
            return f"interrupted at {which}" if signals else f"git did not commit {which}"
        if not series.is_as_staged():
            return f"a hook changed what {which} holds, so see git diff --cached"
    return ""
