"""`lcsdiff split --verify`: find the user's command, run it on each part, and say how that goes."""

import os
import sys
import time
from collections.abc import Sequence
from functools import partial

from lcsdiff.cli.terminal.output import STDERR, complain, say, write
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.checkout.trials import Trials
from lcsdiff.git.committing.side_index import Entry, changes_of
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.process import git_line, run_git
from lcsdiff.model import REGULAR, FilePair
from lcsdiff.paths import is_inside
from lcsdiff.split.mending import WholeFailsError, mended
from lcsdiff.split.planner import Plan, Split
from lcsdiff.text import from_os, shown

KEY = "lcsdiff.verify"

_LINES_SHOWN = 200
_BROKEN = "with the changed code broken, which should fail"
_NOT_CODE = (
    b"\x01 ) ] } this is what lcsdiff split puts in each changed file, to see it fail\nexit 1\n"
)


def configured_command(repository: Repository) -> str:
    """Not from a file of the work tree that the repository's config includes."""
    if not repository.config.get(KEY):
        return ""
    listed = run_git("config", "-z", "--show-scope", "--show-origin", "--get", KEY)
    scope, origin, command = from_os(listed).split("\0")[:3]
    top = from_os(repository.top) or "."
    path = os.path.realpath(os.path.join(top, origin.removeprefix("file:")))
    is_gits_own = is_inside(git_line("rev-parse", "--git-common-dir"), path)
    if scope in ("local", "worktree") and not is_gits_own and is_inside(top, path):
        raise LcsdiffError(f"{KEY} is set in {path}, which others may edit; give --verify instead")
    return command


class Verifier:
    def __init__(self, trials: Trials) -> None:
        self._trials = trials
        self._outputs: dict[str, bytes | None] = {}  # by tree

    def verified(self, plan: Plan) -> Plan | None:
        """None, once it has said why, if a whole change fails."""
        splits = []
        for split in plan.splits:
            steps = [part.step for part in split.parts]
            try:
                found = split.work and mended(split.work, steps, partial(self._run, split))
            except WholeFailsError as error:
                _show_failure(error.output, split)
                return None
            splits.append(split.as_in(found) if found else split)
        cut = [split for split in splits if split.work and split.parts]
        is_verified = bool(cut) and (any(self._outputs.values()) or self._can_fail(cut[0], plan))
        return plan._replace(splits=splits, is_verified=is_verified)

    def _can_fail(self, split: Split, plan: Plan) -> bool:
        """A command that passes whatever the checkout holds is testing something else."""
        changes = changes_of([pair for part in split.parts for pair in part.changes])
        broken = Entry(REGULAR, plan.drafts.add(_NOT_CODE))
        code = {f.path for part in split.parts for f in part.pairs if f.is_code and f.diff}
        spoiled = {
            path: broken._replace(mode=e.mode)
            for path, e in changes.items()
            if e.mode and path in code
        }
        if not spoiled:
            return True
        tree = self._trials.tree_of(split.start, changes | spoiled)
        if tree not in self._outputs and self._output(tree, split, _BROKEN) is None:
            complain(
                "the command passes even with the changed code broken, so it proves nothing;"
                " it must test the folder that it is run in"
            )
        return self._outputs[tree] is not None

    def _run(self, split: Split, pairs: Sequence[FilePair], label: str) -> bytes | None:
        which = f"{split.original.oid[:10]}, " if split.original else ""
        tree = self._trials.tree_of(split.start, changes_of(pairs))
        return self._output(tree, split, which + label)

    def _output(self, tree: str, split: Split, label: str) -> bytes | None:
        if tree not in self._outputs:
            write(f"Run {len(self._outputs) + 1}: {label} ... ".encode(), STDERR)
            started, result = time.monotonic(), "stopped"
            try:
                self._outputs[tree] = output = self._trials.output_of(tree, split.start)
                result = "passes" if output is None else "fails"
            finally:
                say([f"{result} ({time.monotonic() - started:.1f} s)"], STDERR)
        return self._outputs[tree]


def _show_failure(output: bytes, split: Split) -> None:
    lines = shown(output.replace(b"\r\n", b"\n")).strip("\n").split("\n")
    left_out = [f"({len(lines) - _LINES_SHOWN:,} lines before these)"] * (len(lines) > _LINES_SHOWN)
    say(["", *left_out, *lines[-_LINES_SHOWN:], ""], STDERR)
    whole = f"all of {split.original.oid[:10]}" if split.original else "all that is staged"
    complain(
        f"the command fails on {whole}, so nothing was done",
        "it runs at the top of a fresh checkout, without what is unstaged, untracked or built;"
        ' if it needs such a file, it can copy that from "$LCSDIFF_WORK_TREE"',
        *["it is a command for sh, so its paths need forward slashes"] * (sys.platform == "win32"),
    )
