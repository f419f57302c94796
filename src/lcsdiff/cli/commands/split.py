"""`lcsdiff split`: plan smaller commits for what is staged; print, write or commit them."""

import os
import shlex

from lcsdiff.cli.commands.split_commit import commit_parts
from lcsdiff.cli.help.usage import answered, refuse
from lcsdiff.cli.options.splitting import SPLIT, SplitFlags
from lcsdiff.cli.terminal.output import complain, say, terminal, with_progress
from lcsdiff.cli.terminal.palette import palette_for
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.committing.safekeeping import reminders, take_over_earlier_runs
from lcsdiff.git.committing.unfinished import refuse_to_commit, refuse_to_plan
from lcsdiff.git.config import read_config
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.history.commit_names import find_commit
from lcsdiff.git.history.revisions import Subject, see_only_what_is_shared
from lcsdiff.policy.checker import Checker
from lcsdiff.policy.sources import Policies
from lcsdiff.reports.split_plan import plan_json, plan_patches, plan_text
from lcsdiff.split.planner import Plan, plan_of
from lcsdiff.text import one_line

# Only the index takes a submodule or an ignored file, and config could have whitespace "fixed".
_APPLY = "git apply --index --whitespace=nowarn"
_FOR_GIT_COMMIT = SplitFlags.edit, SplitFlags.signoff, SplitFlags.no_verify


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
    earlier = list(reminders(repository.git_dir, of_runs=not flags.commit))
    if flags.commit:
        take_over_earlier_runs(repository, complain)
    policies = Policies(repository, flags.choices(), flags.config)
    terms = Checker(repository, policies, with_progress).terms(Subject([]), None, pushed=False)
    complain(*terms.warnings)
    plan = plan_of(repository, find_commit("HEAD"), policies, terms)
    complain(*plan.warnings)
    if flags.output is not None:
        _write_patches(plan, flags.output)
    if flags.format == "json":
        say([plan_json(plan)])
        return 0 if plan.ok else 1
    palette = palette_for(flags.color, repository.config, terminal())
    say(plan_text(plan, palette, every_file=flags.verbose))
    say(f"lcsdiff: {one_line(line)}" for line in earlier)
    if flags.commit and plan.parts:
        return commit_parts(plan, users_env, _commit_options(flags))
    if flags.output is not None and plan.parts:
        patches = f"{shlex.quote(os.path.abspath(flags.output))}/*.patch"
        say(
            [
                "The patches are written. At the top of a clean checkout, run:",
                one_line(f"{_APPLY} {patches}"),
            ]
        )
    elif len(plan.parts) > 1:
        say(["Nothing was changed. To make these commits, add --commit."])
    return 0 if plan.ok else 1


def _refuse_mixed(flags: SplitFlags) -> None:
    if flags.commit and flags.output is not None:
        raise LcsdiffError("--commit and --output each say what to do with the plan; give only one")
    if flags.commit and flags.format != "text":
        raise LcsdiffError("--commit goes with --format text only")
    if any(map(flags.given, _FOR_GIT_COMMIT)) and not flags.commit:
        raise LcsdiffError("--edit, --no-edit, --signoff and --no-verify need --commit")
    if flags.output == "":
        raise LcsdiffError("--output needs the name of a folder")


def _refuse_unready(flags: SplitFlags, repository: Repository) -> None:
    refuse_to_plan(repository.git_dir)
    if flags.commit:
        if not repository.has_work_tree:
            raise LcsdiffError("git commit needs a work tree; --output does not")
        refuse_to_commit(repository.git_dir)
    if flags.output and os.path.lexists(flags.output) and os.listdir(flags.output):
        raise LcsdiffError(f"{flags.output} is not empty; give --output a new or empty folder")


def _commit_options(flags: SplitFlags) -> list[str]:
    is_watched = os.isatty(0) and terminal().is_tty  # as git merge decides it
    edit = flags.edit if flags.given(SplitFlags.edit) else is_watched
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
