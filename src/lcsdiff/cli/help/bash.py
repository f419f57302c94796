"""Completions for bash, from version 3.2, with or without bash-completion."""

from collections.abc import Iterator, Sequence

from lcsdiff.cli.options.diffing import COMPARE, GIT_LCSDIFF
from lcsdiff.cli.options.flags import Command
from lcsdiff.cli.options.subcommands import SUBCOMMANDS

# Names are read and quoted one by one, as `compgen -W` would run a $(...) in a branch's name.
_ENGINE = r"""
_lcsdiff_offer() {
    local kind name
    for kind in "$@"; do
        case $kind in
        FILE | FOLDER)
            compopt -o filenames 2>/dev/null
            while IFS= read -r name; do COMPREPLY+=("$name"); done < <(
                if [[ $kind == FILE ]]; then compgen -f -- "$word"; else compgen -d -- "$word"; fi
            ) ;;
        REF)
            while IFS= read -r name; do
                [[ $name == "${word##*..}"* ]] &&
                    COMPREPLY+=("${word%"${word##*..}"}$(printf %q "$name")")
            done < <(echo HEAD; git for-each-ref --format='%(refname:short)' 2>/dev/null) ;;
        *) [[ $kind == "$word"* ]] && COMPREPLY+=("$kind") ;;
        esac
    done
}

# Bash cuts --format=json into three words.
_lcsdiff_complete() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
    if [[ $word == = ]]; then
        word= before=$before=
    elif [[ $before == = ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}=
    fi
    COMPREPLY=()
    "$1"
    return 0
}
"""


def script() -> Iterator[str]:
    yield _ENGINE
    for command in COMPARE, GIT_LCSDIFF, *SUBCOMMANDS.values():
        yield from _function(command)
    yield "_lcsdiff() {\n    local words=" + _name(COMPARE)
    yield "    ((COMP_CWORD > 1)) && case ${COMP_WORDS[1]} in"
    yield from (f"    {word}) words={_name(command)} ;;" for word, command in SUBCOMMANDS.items())
    yield '    esac\n    _lcsdiff_complete "$words"\n}'
    yield "complete -F _lcsdiff lcsdiff\n"
    yield "# Git's own completion calls this. It adds no space by itself."
    yield "_git_lcsdiff() {\n    compopt +o nospace 2>/dev/null"
    yield f"    _lcsdiff_complete {_name(GIT_LCSDIFF)}\n}}"
    yield "complete -F _git_lcsdiff git-lcsdiff"


def _function(command: Command) -> Iterator[str]:
    options = command.flags.options()
    yield f"{_name(command)}() {{\n    case $before in"
    for option in options:
        if option.placeholder:
            spellings = [f"{name}=" for name in option.names] + option.names * option.needs_value
            kinds = option.choices or {option.placeholder} & {"FILE", "FOLDER", "REF"}
            yield f"    {' | '.join(spellings)}) {_offer([*kinds])} ;;"
    names = [name for option in options for name in (*option.names, option.negation) if name]
    yield f"    *) if [[ $word == -* ]]; then {_offer(names)}; else"
    if command is COMPARE:
        yield f"        ((COMP_CWORD == 1)) && {_offer([*SUBCOMMANDS])}"
    yield f"        {_offer(command.completes)}\n    fi ;;\n    esac\n}}\n"


def _offer(kinds: Sequence[str]) -> str:
    return " ".join(["_lcsdiff_offer", *kinds])


def _name(command: Command) -> str:
    return "_lcsdiff_for_" + command.name.replace(" ", "_")
