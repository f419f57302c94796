"""The manual pages, in roff. The build hook puts them in the wheel."""

from collections.abc import Iterable, Iterator
from typing import Any

from lcsdiff import __version__
from lcsdiff.cli.help.text import description, meaning, spelling, synopsis
from lcsdiff.cli.options.diffing import COMPARE, DRIVER, GIT_LCSDIFF
from lcsdiff.cli.options.flags import Command
from lcsdiff.cli.options.rows import Option
from lcsdiff.cli.options.subcommands import SUBCOMMANDS

_SETTINGS = (
    "An option that shapes a diff can also be a git config key, such as lcsdiff.format or "
    "lcsdiff.ignoreAllSpace. The whole manual is the docs folder of the source."
)
_ENVIRONMENT = {
    "LCSDIFF_ALLOW": "a reason to let one size check pass",
    "LCSDIFF_NO_WORKER": "if 1, start Python for every file of a git diff",
    "LCSDIFF_PURE": "if 1, use the Python engine, not the C kernel",
    "NO_COLOR": "use no colour, unless an option or setting says always",
}
_FILES = {".lcsdiff.toml": "the policy of the size check; else [tool.lcsdiff] in pyproject.toml"}
_ESCAPES = str.maketrans({"\\": r"\e", "-": r"\-", "'": r"\(aq", "`": r"\(ga", "~": r"\(ti"})


def manual_pages() -> dict[str, str]:
    """By file name."""
    return {
        "lcsdiff.1": _page(COMPARE, [*SUBCOMMANDS.values(), DRIVER], "git-lcsdiff"),
        "git-lcsdiff.1": _page(GIT_LCSDIFF, [], "lcsdiff"),
    }


def _page(main: Command, others: list[Command], sibling: str) -> str:
    name = main.name.replace(" ", "-")
    lines = [f'.TH {name.upper()} 1 "" "lcsdiff {__version__}"', ".nh", ".ad l"]
    lines += ".SH NAME", _text(f"{name} - {main.summary}")
    lines += ".SH SYNOPSIS", *_verbatim(map(synopsis, (main, *others)))
    lines += ".SH DESCRIPTION", _text(description(main))
    lines += ".SH OPTIONS", *_options(main.flags.options())
    lines += ".SH EXAMPLES", *_verbatim(main.examples)
    for command in others:
        own = [option for option in command.flags.options() if option not in main.flags.options()]
        shared = [option.names[-1] for option in command.flags.options() if option not in own]
        lines += f".SH {_text(command.name.upper())}", _text(description(command)), *_options(own)
        lines += (
            ".PP",
            _text(f"As above: {', '.join(shared)}."),
            ".PP",
            *_verbatim(command.examples),
        )
    lines += ".SH SETTINGS", _text(_SETTINGS)
    for title, rows in ("ENVIRONMENT", _ENVIRONMENT), ("FILES", _FILES):
        lines += f".SH {title}", *(x for row in rows.items() for x in (".TP", *map(_text, row)))
    lines += ".SH SEE ALSO", _text(f"{sibling}(1), git-diff(1)")
    return "\n".join(lines) + "\n"


def _options(options: Iterable[Option[Any]]) -> Iterator[str]:
    for option in options:
        yield from (".TP", rf"\fB{_text(spelling(option))}\fR", _text(meaning(option)))


def _verbatim(lines: Iterable[str]) -> list[str]:
    return [".nf", *map(_text, lines), ".fi"]


def _text(text: str) -> str:
    return r"\&" * text.startswith(".") + text.translate(_ESCAPES)
