"""`lcsdiff completions`."""

from lcsdiff.cli.help import bash, fish, zsh
from lcsdiff.cli.help.usage import answered
from lcsdiff.cli.options.flags import HelpFlags
from lcsdiff.cli.options.setup import COMPLETIONS, SHELLS
from lcsdiff.cli.terminal.output import say
from lcsdiff.errors import LcsdiffError

_SCRIPTS = {"bash": bash.script, "zsh": zsh.script, "fish": fish.script}


def run(words: list[str]) -> int:
    flags, operands = HelpFlags.parse(words)
    if answered(COMPLETIONS, flags):
        return 0
    if len(operands) != 1 or operands[0] not in SHELLS:
        raise LcsdiffError(f"name one shell: lcsdiff completions {COMPLETIONS.operands}")
    say(_SCRIPTS[operands[0]]())
    return 0
