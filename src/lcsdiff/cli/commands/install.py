"""`lcsdiff install`."""

import os
import shlex
import sys
import sysconfig
from collections.abc import Iterator

from lcsdiff.cli.help.usage import answered, refuse
from lcsdiff.cli.options.setup import INSTALL, InstallFlags
from lcsdiff.cli.terminal.output import say
from lcsdiff.cli.terminal.paging import is_ours, paints_diffs
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.caller import ancestors
from lcsdiff.git.installing.config_files import possible
from lcsdiff.git.installing.hook import Hook
from lcsdiff.git.installing.settings import (
    DEFAULT_TOOL,
    DRIVER,
    FILTER,
    MORE_PAGERS,
    PAGERS,
    TOOL_COMMAND,
    Setting,
    scope_of,
)
from lcsdiff.text import one_line, with_slashes

_PAGED = "git diff, log, show, blame and grep"
_BLIND = "a driver cannot see git's options here"
_MANAGED = {
    "husky": (".husky/pre-commit", "lcsdiff check"),
    "lefthook": (
        "lefthook.yml",
        "pre-commit:\n  commands:\n    lcsdiff:\n      run: lcsdiff check",
    ),
    "pre-commit": (
        ".pre-commit-config.yaml, under repos",
        """  - repo: local
    hooks:
      - id: lcsdiff-check
        name: lcsdiff change size
        entry: lcsdiff check
        language: system
        pass_filenames: false
        always_run: true
        verbose: true
        stages: [pre-commit, pre-merge-commit, manual]""",
    ),
}


def run(words: list[str]) -> int:
    flags, operands = InstallFlags.parse(words)
    if answered(INSTALL, flags):
        return 0
    refuse(operands)
    scope = scope_of(everywhere=flags.everywhere)
    wanted: dict[Setting | Hook, str] = {}
    check = f"exec {_command('lcsdiff')} check"
    if flags.hook or flags.hook_only:  # first, as the one step that is likely to fail
        wanted[_hook(scope, force=flags.force)] = check
    said = []
    if not flags.hook_only:
        tool = f'BASE="$BASE" {_command("lcsdiff")} "$LOCAL" "$REMOTE"'
        if why := _against_the_driver(flags, scope):
            said.append(
                f"{why}, so git diff goes through our pager alone; --driver adds the driver"
            )
            flags.pager = True
        else:
            wanted[Setting(scope, DRIVER)] = _command("lcsdiff-driver")
            said += [f"{_BLIND}; for one, use git lcsdiff"] * (not ancestors.can_be_read())
        wanted[Setting(scope, TOOL_COMMAND)] = tool
        # Someone's favourite tool is no reason to refuse: ours still runs with -t.
        if (theirs := _favourite_tool(scope)) and not flags.force:
            said.append(f"left {theirs}; run ours with git difftool -t lcsdiff")
        else:
            wanted[Setting(scope, DEFAULT_TOOL)] = "lcsdiff"
        if (algorithm := Setting(scope, "diff.algorithm").effective()) in ("histogram", "patience"):
            said.append(f"lcsdiff takes the place of diff.algorithm; for git's, add --{algorithm}")
        if (driver := os.environ.get("GIT_EXTERNAL_DIFF")) and "lcsdiff" not in driver:
            said.append(f"GIT_EXTERNAL_DIFF={driver} comes before {DRIVER}; unset it to see ours")
        # What an earlier install wrote follows the package, if that has moved.
        wanted.update((item, value) for item, value in _pagers(scope) if item.is_ours())
        wanted.update((hook, check) for hook in Hook.recorded(scope) if hook.is_ours())
    if flags.pager:
        if not flags.force:
            _refuse_to_displace_a_painter(scope)
        if paints_diffs(theirs := Setting(scope, "core.pager").effective()):
            said.append(f"left core.pager = {theirs} for other commands; {_PAGED} now use ours")
        for setting, value in _pagers(scope):
            # Someone's own choice for one of these is no reason to refuse the rest.
            theirs = setting.effective() * (setting.key in MORE_PAGERS and not flags.force)
            if theirs and not is_ours(theirs) and not setting.is_ours():
                said.append(f"left {setting.key} = {theirs}; --force has it use ours")
            else:
                wanted[setting] = value
        if (pager := os.environ.get("GIT_PAGER")) is not None and not is_ours(pager):
            said.append(f"GIT_PAGER={pager} comes before these settings; unset it to see ours")
    for item, value in wanted.items():
        if not flags.force and (obstacle := item.obstacle(value)):
            raise LcsdiffError(f"{obstacle}, so nothing was changed; --force {item.under_force()}")
    for item, value in wanted.items():
        say([one_line(item.install(value))])
    say(map(one_line, said))
    return 0


def _against_the_driver(flags: InstallFlags, scope: str) -> str:
    """Where one is set, ours takes its place as anywhere: the pager would get no patch from it."""
    if flags.driver or any(possible(scope, DRIVER, inherited=True)):
        return ""
    if not ancestors.can_be_read():
        return _BLIND
    return "on Windows, git would start Python for every file" if sys.platform == "win32" else ""


def _hook(scope: str, *, force: bool) -> Hook:
    if not (hook := Hook.find(scope)):
        raise LcsdiffError(
            "--global --hook needs a full path in core.hooksPath; set one, or drop --global"
        )
    # To replace a manager's hook would switch off all that the team runs through it.
    if not force and hook.obstacle("") and (manager := hook.manager()):
        file, lines = _MANAGED[manager]
        say([lines])
        raise LcsdiffError(
            f"{manager} runs the hooks here, so nothing was changed; add the above to {file}"
        )
    return hook


def _refuse_to_displace_a_painter(scope: str) -> None:
    """Ours goes on to start a plain core.pager, so only one that paints diffs is in the way."""
    setting = Setting(scope, "core.pager")
    is_settled = all(Setting(scope, key).is_ours() for key in PAGERS)
    if (theirs := setting.own()) and paints_diffs(theirs.value) and not is_settled:
        raise LcsdiffError(
            f"{setting.obstacle('')}, so nothing was changed;"
            f" --force leaves it for other commands, and has {_PAGED} use ours"
        )


def _pagers(scope: str) -> Iterator[tuple[Setting, str]]:
    pager = f"{_command('lcsdiff')} pager"
    yield from ((Setting(scope, key), pager) for key in PAGERS + MORE_PAGERS)
    yield Setting(scope, FILTER), f"{pager} --keep-lines"


def _favourite_tool(scope: str) -> str:
    """Without diff.tool, git takes merge.tool. The keys for --gui come before both anyway."""
    for key in DEFAULT_TOOL, "merge.tool":
        for entry in possible(scope, key, inherited=True):
            if entry.value not in ("", "lcsdiff"):
                return f"{key} = {entry.value}"
            if entry.value and not entry.is_conditional:
                return ""
    return ""


def _command(name: str) -> str:
    """By full path, so that git finds it when no virtual environment is active."""
    for folder in os.path.dirname(os.path.abspath(sys.argv[0])), sysconfig.get_path("scripts"):
        for path in (os.path.join(folder, name + suffix) for suffix in ("", ".exe")):
            if os.access(path, os.X_OK):
                return shlex.quote(with_slashes(path))
    return name
