"""Completions for fish."""

from collections.abc import Iterator, Sequence

from lcsdiff.cli.options.diffing import COMPARE, GIT_LCSDIFF
from lcsdiff.cli.options.flags import Command
from lcsdiff.cli.options.subcommands import SUBCOMMANDS

_SOURCES = {"FOLDER": "(__fish_complete_directories)", "REF": "(__lcsdiff_refs)"}
_HEAD = """function __lcsdiff_refs
    set -l start (string match -r '^[^-].*\\.\\.' -- (commandline -ct)) ''
    for name in HEAD (git for-each-ref --format='%(refname:short)' 2>/dev/null)
        printf '%s%s\\n' $start[1] $name
    end
end

function __lcsdiff_command_is
    set -l words (commandline -opc) ''
    contains -- $words[2] $argv
end

function __lcsdiff_in_operand
    not string match -qr -- '^--.*=' (commandline -ct)
end

# Fish guesses options from manual pages, and would add them at the first Tab. Load them to erase.
for name in lcsdiff git-lcsdiff
    complete -C "$name --" >/dev/null
    complete -c $name -e
end"""


def script() -> Iterator[str]:
    yield _HEAD
    first = "__lcsdiff_command_is ''"
    for word, command in SUBCOMMANDS.items():
        yield f'complete -c lcsdiff -n "{first}" -a {word} {_help(command.summary)}'
        yield from _rules(command, "lcsdiff", f"__lcsdiff_command_is {word}")
    others = f"not __lcsdiff_command_is {' '.join(SUBCOMMANDS)}"
    yield from _rules(COMPARE, "lcsdiff", others)
    yield from _rules(GIT_LCSDIFF, "git-lcsdiff", "true")
    # Not every release of fish hands `git lcsdiff` on to those. Git's own are loaded by now.
    yield from _rules(GIT_LCSDIFF, "git", "__fish_git_using_command lcsdiff")
    yield f"complete -c git -n __fish_git_needs_command -f -a lcsdiff {_help(GIT_LCSDIFF.summary)}"


def _rules(command: Command, program: str, condition: str) -> Iterator[str]:
    start = f"complete -c {program} -n '{condition}'"
    yield f"{start} -f"
    for_operands = f"complete -c {program} -n '{condition}; and __lcsdiff_in_operand'"
    yield f"{for_operands} {_values(command.completes)}"
    for option in command.flags.options():
        words = [f"-l {name[2:]}" if name[1] == "-" else f"-s {name[1]}" for name in option.names]
        if option.placeholder:
            kinds = option.choices or {option.placeholder} & {"FILE", *_SOURCES}
            words += ["-r"] * option.needs_value + [_values([*kinds])]
        yield " ".join([start, *words, _help(option.help)])
        if option.negation:
            yield f"{start} -l {option.negation[2:]} {_help(f'the opposite of --{option.key}')}"


def _values(kinds: Sequence[str]) -> str:
    words = " ".join(_SOURCES.get(kind, kind) for kind in kinds if kind != "FILE")
    return ("-F" if "FILE" in kinds else "-f") + f" -a '{words}'" * bool(words)


def _help(text: str) -> str:
    return "-d '{}'".format(text.replace("\\", "\\\\").replace("'", "\\'"))
