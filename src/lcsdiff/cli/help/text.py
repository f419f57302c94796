"""-h and --help."""

import textwrap
from collections.abc import Iterable, Iterator
from typing import Any

from lcsdiff.cli.options.diffing import COMPARE, GIT_LCSDIFF
from lcsdiff.cli.options.flags import Command
from lcsdiff.cli.options.rows import Option
from lcsdiff.cli.options.subcommands import SUBCOMMANDS

_WIDTH, _MARGIN = 100, 31


def help_lines(command: Command, *, every_option: bool) -> Iterator[str]:
    yield f"usage: {synopsis(command)}\n"
    yield from textwrap.wrap(description(command), _WIDTH)
    if command is COMPARE:
        yield "\ncommands, each with its own -h:"
        yield from _table(
            (other.name, other.summary) for other in (*SUBCOMMANDS.values(), GIT_LCSDIFF)
        )
    options = [option for option in command.flags.options() if every_option or not option.rare]
    yield "\noptions:" if every_option else "\nusual options (--help shows all):"
    yield from _table((spelling(option), meaning(option)) for option in options)
    yield "\nexamples:"
    yield from (f"  {example}" for example in command.examples)


def synopsis(command: Command) -> str:
    return f"{command.name} [OPTION...] {command.operands}".rstrip()


def description(command: Command) -> str:
    return f"{command.summary[0].upper()}{command.summary[1:]}. {command.notes}".rstrip()


def spelling(option: Option[Any]) -> str:
    return option.usage.replace(" -", ", -").replace(" [", "[=")


def meaning(option: Option[Any]) -> str:
    return f"{option.help}: {', '.join(option.choices)}" if option.choices else option.help


def _table(rows: Iterable[tuple[str, str]]) -> Iterator[str]:
    for left, right in rows:
        first = f"  {left}  ".ljust(_MARGIN)
        yield from textwrap.wrap(
            right, _WIDTH, initial_indent=first, subsequent_indent=" " * _MARGIN
        )
