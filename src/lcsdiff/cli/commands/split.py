"""`lcsdiff split`: plan smaller commits; verify, edit, print, write or commit them."""

import os
import shlex
import sys
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from functools import partial

from lcsdiff.cli.commands import split_edit
from lcsdiff.cli.commands.split_commit import commit_parts
from lcsdiff.cli.commands.split_verify import KEY, Verifier, configured_command
from lcsdiff.cli.help.usage import answered, refuse
from lcsdiff.cli.options.splitting import SPLIT, SplitFlags
from lcsdiff.cli.terminal.output import complain, say, terminal, with_progress
from lcsdiff.cli.terminal.palette import palette_for
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.checkout.trials import trials_of
from lcsdiff.git.committing.safekeeping import reminders, take_over_earlier_runs
from lcsdiff.git.committing.unfinished import refuse_to_commit, refuse_to_plan
from lcsdiff.git.config import read_config
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.history.commit_names import find_commit
from lcsdiff.git.history.originals import originals
from lcsdiff.git.history.revisions import Subject, see_only_what_is_shared
from lcsdiff.git.process import git_line
from lcsdiff.policy.checker import Checker
from lcsdiff.policy.sources import Policies
from lcsdiff.reports.split_patches import plan_patches
from lcsdiff.reports.split_plan import plan_json, plan_text
from lcsdiff.split.planner import Plan, Planner
from lcsdiff.split.waiving import with_waivers
from lcsdiff.text import one_line, with_slashes

# Only the index takes a submodule or an ignored file, and config could have whitespace "fixed".
_APPLY = "git apply --index --whitespace=nowarn"
_FOR_GIT_COMMIT = SplitFlags.edit, SplitFlags.signoff


def run(words: list[str]) -> int:
    flags, operands = SplitFlags.parse(words)
    if answered(SPLIT, flags):
        return 0
    refuse(operands[1:])
    users_env = dict(os.environ)
    see_only_what_is_shared()
    repository = Repository(read_config())
    _refuse_mixed(flags, repository)
    _refuse_unready(flags, repository)
    if not flags.given(SplitFlags.verify) and not flags.no_verify:
        flags.verify = configured_command(repository)
    earlier = list(reminders(repository.git_dir, of_runs=not flags.commit))
    if flags.commit:
        take_over_earlier_runs(repository, complain)
    if not (plan := _revised(_planning(flags, operands, repository), flags, users_env)):
        return 1
    plan = with_waivers(plan, users_env.get("LCSDIFF_ALLOW", ""))
    if flags.output is not None:
        _write_patches(plan, flags.output)
    if flags.format == "json":
        say([plan_json(plan)])
        return 0 if plan.ok else 1
    palette = palette_for(flags.color, repository.config, terminal())
    say(plan_text(plan, palette, every_file=flags.verbose))
    say(f"lcsdiff: {one_line(line)}" for line in earlier)
    if flags.commit and any(split.parts and not split.is_kept for split in plan.splits):
        status = commit_parts(plan, users_env, _commit_options(flags))
        if flags.interactive and not status:
            split_edit.forget(repository)
        return status
    say(_next_steps(plan, flags))
    return 0 if plan.ok else 1


def _planning(
    flags: SplitFlags, operands: list[str], repository: Repository
) -> Callable[[bool], Plan]:
    """What it returns is told whether its plan is to be verified."""
    if operands and os.path.lexists(operands[0]) and not find_commit(operands[0]):
        raise LcsdiffError(f"unexpected argument {operands[0]}; split takes no path, so git add it")
    commits = originals(repository, operands[0]) if operands else []
    if flags.output is not None and any(len(commit.parents) > 1 for commit in commits):
        raise LcsdiffError("a merge cannot be written as a patch; start the range after it")
    head, policies = find_commit("HEAD"), Policies(repository, flags.choices(), flags.config)
    subject = Subject([], head if commits else None)
    terms = Checker(repository, policies, with_progress).terms(subject, None, pushed=False)
    complain(*terms.warnings)
    branch = git_line("symbolic-ref", "-q", "HEAD", may_miss=True)
    message = "\n\n".join(flags.message)
    return partial(Planner(repository, policies, terms, message, branch).plan, head, commits)


def _revised(
    planned: Callable[[bool], Plan], flags: SplitFlags, env: Mapping[str, str]
) -> Plan | None:
    """The user edits a plan that passes, and then the edit must pass too."""
    first = planned(bool(flags.verify.strip()))
    complain(*first.warnings)
    if not any(split.work and split.parts for split in first.splits):
        return first
    with ExitStack() as stack:
        trials = flags.verify.strip() and trials_of(first.drafts, flags.verify, env)
        verifier = Verifier(stack.enter_context(trials)) if trials else None
        plan = verifier.verified(first) if verifier else first
        if verifier and plan and not plan.is_verified:
            # Only runs that can fail may overrule what cannot be cut.
            complain("so what seems not to work apart is kept whole, as without --verify")
            plan = verifier.verified(planned(False))
        if not plan or not flags.interactive:
            return plan
        if not (plan := split_edit.edited(plan, env)):
            complain("the plan is empty, so nothing was done")
            return None
        complain(*plan.warnings)
        return verifier.verified(plan) if verifier else plan


def _next_steps(plan: Plan, flags: SplitFlags) -> list[str]:
    if flags.output is not None and plan.parts:
        patches = f"{shlex.quote(with_slashes(os.path.abspath(flags.output)))}/*.patch"
        shell = " in Git Bash" * (sys.platform == "win32")  # the others expand no *
        start = plan.splits[0].start if plan.rewrites else None
        return [
            "The patches are written. To commit them, use git am. To stage them, at the top of a "
            f"clean checkout{f' of {start[:10]}' if start else ''}, run{shell}:",
            one_line(f"{_APPLY} {patches}"),
        ]
    is_one = len(plan.parts) < 2 and not (plan.rewrites and plan.allow)
    if is_one or all(split.is_kept for split in plan.splits):
        return []
    again = "; it opens your edit again" * flags.interactive
    return [f"Nothing was changed. To make these commits, add --commit{again}."]


def _refuse_mixed(flags: SplitFlags, repository: Repository) -> None:
    if flags.commit and flags.output is not None:
        raise LcsdiffError("--commit and --output each say what to do with the plan; give only one")
    if flags.commit and flags.format != "text":
        raise LcsdiffError("--commit goes with --format text only")
    is_for_hooks = flags.no_verify and KEY not in repository.config
    if (any(map(flags.given, _FOR_GIT_COMMIT)) or is_for_hooks) and not flags.commit:
        raise LcsdiffError("--edit, --no-edit, --signoff and --no-verify need --commit")
    if flags.output == "":
        raise LcsdiffError("--output needs the name of a folder")


def _refuse_unready(flags: SplitFlags, repository: Repository) -> None:
    refuse_to_plan(repository.git_dir)
    if flags.commit:
        if not repository.has_work_tree:
            raise LcsdiffError("git commit needs a work tree; --output does not")
        refuse_to_commit(repository.git_dir)
    if (folder := flags.output) and os.path.lexists(folder):
        if not os.path.isdir(folder):
            raise LcsdiffError(f"{folder} is a file; give --output a new or empty folder")
        if os.listdir(folder):
            raise LcsdiffError(f"{folder} is not empty; give --output a new or empty folder")


def _commit_options(flags: SplitFlags) -> list[str]:
    is_watched = os.isatty(0) and terminal().is_tty  # as git merge decides it
    edit = flags.edit if flags.given(SplitFlags.edit) else is_watched and not flags.interactive
    wanted = {"--edit": edit, "--signoff": flags.signoff, "--no-verify": flags.no_verify}
    return [option for option, is_on in wanted.items() if is_on]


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
