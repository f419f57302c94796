"""`lcsdiff install` and `lcsdiff uninstall`."""

import os
import shlex
import sys
import sysconfig

from lcsdiff.cli.options import HELP, Option, Options, Settings
from lcsdiff.cli.output import say
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.installed import Hook, Setting
from lcsdiff.git.process import GitError, run_git
from lcsdiff.text import one_line

_GLOBAL = Option("--global", "for all your repositories, not just this one")
_INSTALL = Options(
    _GLOBAL,
    Option("--hook", "also add the pre-commit hook that runs lcsdiff check"),
    Option("--force", "replace someone else's setting or hook; uninstall puts it back"),
    *HELP,
)
_UNINSTALL = Options(_GLOBAL, Option("--hook", "remove only the hook"), *HELP)
_INSTALL_MANUAL = """
usage: lcsdiff install [--global] [--hook] [--force]

Make git diff and git difftool use lcsdiff. Safe to repeat.

{options}

examples:
  lcsdiff install --global
  lcsdiff install --hook
"""
_UNINSTALL_MANUAL = """
usage: lcsdiff uninstall [--global] [--hook]

Undo lcsdiff install, and put back what was there.

{options}

example:
  lcsdiff uninstall --global
"""
_DRIVER, _TOOL_COMMAND, _DEFAULT_TOOL = "diff.external", "difftool.lcsdiff.cmd", "diff.tool"


def install(words: list[str]) -> int:
    flags = _flags(_INSTALL, words)
    if _INSTALL.answered(flags, _INSTALL_MANUAL):
        return 0
    scope, lcsdiff = _scope(flags), _command("lcsdiff")
    wanted: dict[Setting | Hook, str] = {
        Setting(scope, _DRIVER): _command("lcsdiff-driver"),
        Setting(scope, _TOOL_COMMAND): f'BASE="$BASE" {lcsdiff} "$LOCAL" "$REMOTE"',
    }
    said = []
    default_tool = Setting(scope, _DEFAULT_TOOL)
    # Someone's favourite tool is no reason to refuse: ours still runs with -t.
    if (theirs := default_tool.effective()) not in ("", "lcsdiff") and not flags.get("force"):
        said.append(f"left {_DEFAULT_TOOL} = {theirs}; run ours with git difftool -t lcsdiff")
    else:
        wanted[default_tool] = "lcsdiff"
    if flags.get("hook"):
        if not (hook := Hook.find(scope)):
            raise LcsdiffError("--global --hook needs core.hooksPath; set it, or drop --global")
        # First, as the one step that is likely to fail.
        wanted = {hook: f"exec {lcsdiff} check", **wanted}
    for item, value in wanted.items():
        if not flags.get("force") and (obstacle := item.obstacle(value)):
            raise LcsdiffError(f"{obstacle}, so nothing was changed; --force replaces it")
    for item, value in wanted.items():
        say([one_line(item.install(value))])
    say(map(one_line, said))
    return 0


def uninstall(words: list[str]) -> int:
    flags = _flags(_UNINSTALL, words)
    if _UNINSTALL.answered(flags, _UNINSTALL_MANUAL):
        return 0
    scope = _scope(flags)
    keys = () if flags.get("hook") else (_DRIVER, _TOOL_COMMAND, _DEFAULT_TOOL)
    items = [*(Setting(scope, key) for key in keys), Hook.recorded(scope)]
    said = [line for item in items if item and (line := item.uninstall())]
    say(map(one_line, said or [f"nothing to undo in the {scope[2:]} settings"]))
    return 0


def _flags(options: Options, words: list[str]) -> Settings:
    flags, operands = options.parse(words)
    if operands:
        raise LcsdiffError(f"unexpected argument {operands[0]}; see --help")
    return flags


def _scope(flags: Settings) -> str:
    if flags.get("global"):
        return "--global"
    try:
        run_git("rev-parse", "--git-dir")
    except GitError as error:
        raise LcsdiffError(f"{error}; run this in a repository, or add --global") from None
    return "--local"


def _command(name: str) -> str:
    """By full path, so that git finds it when no virtual environment is active."""
    for folder in os.path.dirname(os.path.abspath(sys.argv[0])), sysconfig.get_path("scripts"):
        if os.access(path := os.path.join(folder, name), os.X_OK):
            return shlex.quote(path)
    return name
