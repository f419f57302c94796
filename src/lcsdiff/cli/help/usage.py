"""What every command does first: answer -h, --help and --version, and refuse stray words."""

from collections.abc import Sequence

from lcsdiff import __version__, engine
from lcsdiff.cli.options.flags import Command, HelpFlags
from lcsdiff.cli.terminal.output import say
from lcsdiff.errors import LcsdiffError


def answered(command: Command, flags: HelpFlags) -> bool:
    if flags.help or flags.short_help:
        from lcsdiff.cli.help.text import help_lines

        say(help_lines(command, every_option=flags.help))
    elif flags.version:
        say([f"lcsdiff {__version__} ({'C kernel' if engine.IS_NATIVE else 'pure Python'})"])
    return flags.help or flags.short_help or flags.version


def refuse(operands: Sequence[str]) -> None:
    if operands:
        raise LcsdiffError(f"unexpected argument {operands[0]}; see --help")
