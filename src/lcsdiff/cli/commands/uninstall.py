"""`lcsdiff uninstall`."""

from lcsdiff.cli.help.usage import answered, refuse
from lcsdiff.cli.options.setup import UNINSTALL, UninstallFlags
from lcsdiff.cli.terminal.output import say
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
from lcsdiff.text import one_line


def run(words: list[str]) -> int:
    flags, operands = UninstallFlags.parse(words)
    if answered(UNINSTALL, flags):
        return 0
    refuse(operands)
    scope = scope_of(everywhere=flags.everywhere)
    everything = not flags.hook and not flags.pager
    keys = (DRIVER, TOOL_COMMAND, DEFAULT_TOOL) * everything + (*PAGERS, *MORE_PAGERS, FILTER) * (
        everything or flags.pager
    )
    said = [line for key in keys for line in Setting(scope, key).uninstall()]
    if everything or flags.hook:
        said += (hook.uninstall() for hook in Hook.recorded(scope))
        Hook.forget(scope)
    say(map(one_line, said or [f"nothing to undo in the {scope[2:]} settings"]))
    return 0
