"""Completions for zsh: to be evaluated, or saved as _lcsdiff in a folder of fpath."""

from collections.abc import Iterator, Sequence
from shlex import quote
from typing import Any

from lcsdiff.cli.options.diffing import COMPARE, GIT_LCSDIFF
from lcsdiff.cli.options.flags import Command
from lcsdiff.cli.options.rows import Option
from lcsdiff.cli.options.subcommands import SUBCOMMANDS

_ACTIONS = {"FILE": "_files", "FOLDER": "_files -/", "REF": "_lcsdiff_refs"}
_HEAD = """#compdef lcsdiff git-lcsdiff

_lcsdiff_refs() {
    local -a refs=(HEAD ${(f)"$(git for-each-ref --format='%(refname:short)' 2>/dev/null)"})
    compset -P '*..(.|)'
    compadd -a refs
}
"""
_TAIL = """
# Zsh's completion of git calls the first, and the one that comes with git calls the second.
_git-lcsdiff() { _lcsdiff_for_git_lcsdiff; }
_git_lcsdiff() {
    emulate -L zsh
    eval "$_comp_setup"
    local words=("${(@)words[${words[(i)lcsdiff]},-1]}")
    _lcsdiff_for_git_lcsdiff
    _ret=0
}

if [[ $funcstack[1] == _lcsdiff ]]; then
    _lcsdiff "$@"
else
    compdef _lcsdiff lcsdiff git-lcsdiff
fi"""


def script() -> Iterator[str]:
    yield _HEAD
    yield "_lcsdiff_commands() {\n    local -a subcommands=("
    yield from (f"        {quote(f'{word}:{c.summary}')}" for word, c in SUBCOMMANDS.items())
    yield "    )\n    ((CURRENT == 2)) && _describe command subcommands\n    _files\n}\n"
    for command in COMPARE, GIT_LCSDIFF, *SUBCOMMANDS.values():
        specs = [spec for option in command.flags.options() for spec in _specs(option)]
        if command.completes:
            action = "_lcsdiff_commands" if command is COMPARE else _action(command.completes)
            specs.append(f"*: :{action}")
        arguments = " \\\n        ".join(map(quote, specs))
        yield f"{_name(command)}() {{\n    _arguments -s -S {arguments}\n}}\n"
    yield "_lcsdiff() {\n    [[ $service == git-lcsdiff ]] && { _git-lcsdiff; return; }"
    yield "    ((CURRENT > 2)) && case $words[2] in"
    for word, command in SUBCOMMANDS.items():
        yield f"    {word}) shift words; ((CURRENT--)); {_name(command)}; return ;;"
    yield f"    esac\n    {_name(COMPARE)}\n}}"
    yield _TAIL


def _specs(option: Option[Any]) -> Iterator[str]:
    help = option.help.replace("[", r"\[").replace("]", r"\]")
    action = _action(option.choices) if option.choices else _ACTIONS.get(option.placeholder, " ")
    for name in option.names:
        joint = "=" if name.startswith("--") else "+" * option.needs_value
        if option.needs_value:
            yield f"{'*' * option.repeats}{name}{joint}[{help}]:{option.placeholder}:{action}"
        elif option.placeholder:
            yield f"{name}{joint}-[{help}]::{option.placeholder}:{action}"
        else:
            yield f"{name}[{help}]"
    if option.negation:
        yield f"{option.negation}[the opposite of --{option.key}]"


def _action(kinds: Sequence[str]) -> str:
    if kinds[0] in _ACTIONS:
        return f"{{{'; '.join(_ACTIONS[kind] for kind in kinds)}}}"
    return f"({' '.join(kinds)})"


def _name(command: Command) -> str:
    return "_lcsdiff_for_" + command.name.replace(" ", "_")
