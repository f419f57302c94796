"""`lcsdiff install`."""

import os
import shlex
import sys
import sysconfig

from lcsdiff.cli.options.setup import INSTALL, InstallFlags
from lcsdiff.cli.output import say
from lcsdiff.cli.usage import answered, refuse
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.installed import DEFAULT_TOOL, DRIVER, TOOL_COMMAND, Hook, Setting, scope_of
from lcsdiff.text import one_line


def run(words: list[str]) -> int:
    flags, operands = InstallFlags.parse(words)
    if answered(INSTALL, flags):
        return 0
    refuse(operands)
    scope, lcsdiff = scope_of(everywhere=flags.everywhere), _command("lcsdiff")
    wanted: dict[Setting | Hook, str] = {
        Setting(scope, DRIVER): _command("lcsdiff-driver"),
        Setting(scope, TOOL_COMMAND): f'BASE="$BASE" {lcsdiff} "$LOCAL" "$REMOTE"',
    }
    said = []
    default_tool = Setting(scope, DEFAULT_TOOL)
    # Someone's favourite tool is no reason to refuse: ours still runs with -t.
    if (theirs := default_tool.effective()) not in ("", "lcsdiff") and not flags.force:
        said.append(f"left {DEFAULT_TOOL} = {theirs}; run ours with git difftool -t lcsdiff")
    else:
        wanted[default_tool] = "lcsdiff"
    if flags.hook:
        if not (hook := Hook.find(scope)):
            raise LcsdiffError("--global --hook needs core.hooksPath; set it, or drop --global")
        # First, as the one step that is likely to fail.
        wanted = {hook: f"exec {lcsdiff} check", **wanted}
    for item, value in wanted.items():
        if not flags.force and (obstacle := item.obstacle(value)):
            raise LcsdiffError(f"{obstacle}, so nothing was changed; --force replaces it")
    for item, value in wanted.items():
        say([one_line(item.install(value))])
    say(map(one_line, said))
    return 0


def _command(name: str) -> str:
    """By full path, so that git finds it when no virtual environment is active."""
    for folder in os.path.dirname(os.path.abspath(sys.argv[0])), sysconfig.get_path("scripts"):
        if os.access(path := os.path.join(folder, name), os.X_OK):
            return shlex.quote(path)
    return name
