"""Settle a diff's options: from git's config, then `lcsdiff.*` keys, then flags."""

import os
import re
from collections.abc import Callable
from typing import NamedTuple

from lcsdiff.cli.options.diffing import DiffFlags
from lcsdiff.cli.output import Terminal
from lcsdiff.cli.palette import palette_for
from lcsdiff.diff.options import DiffOptions
from lcsdiff.errors import suggestion
from lcsdiff.git.commandline import GitCall
from lcsdiff.git.config import Config, as_flag
from lcsdiff.git.files import MIN_ABBREV
from lcsdiff.views.style import ViewOptions

_NOT_IN_CONFIG = DiffFlags.reverse_sides, DiffFlags.relative, DiffFlags.color_moved
_FOR_PEOPLE_ONLY = DiffFlags.format, DiffFlags.encoding
_CONFIG_OPTIONS = {
    option.key.replace("-", ""): option
    for option in DiffFlags.options()
    if option not in _NOT_IN_CONFIG
} | {"context": DiffFlags.unified}


class Setup(NamedTuple):
    diff: DiffOptions
    view: ViewOptions
    abbrev: int | None
    notes: list[str]  # to be said once a run


def settle(
    flags: DiffFlags,
    config: Config,
    terminal: Terminal,
    call: GitCall,
    start_folder: Callable[[], str] = str,
) -> Setup:
    """`start_folder` gives the folder that the user is in, from the top of the repository."""
    watched = terminal.is_tty or bool(as_flag(os.environ.get("GIT_PAGER_IN_USE", "")))
    notes = []
    if name := ", ".join(call.unsupported()):
        notes.append(f"{name} is not supported and was ignored; for it, use git diff --no-ext-diff")
    chosen = _from_git_config(Config() if call.is_plumbing else config, call)
    chosen.overlay(_from_own_config(config, watched, notes)).overlay(flags)
    if match := re.fullmatch(r"(?:-u|--unified=)(\d{1,9})", os.environ.get("GIT_DIFF_OPTS", "")):
        chosen.unified = int(match[1])

    prefixes = [os.fsencode(chosen.src_prefix), os.fsencode(chosen.dst_prefix)]
    if chosen.reverse_sides:
        prefixes.reverse()
    folder = start_folder() if chosen.relative is True else chosen.relative or ""
    columns = os.environ.get("COLUMNS", "")
    for_programs = call.is_plumbing or call.command == "format-patch"
    view = ViewOptions(
        format=chosen.format,
        palette=palette_for(chosen.color, config, terminal, for_programs=for_programs),
        watched=watched,
        highlight=chosen.highlight,
        moved=chosen.moved and chosen.color_moved != "no",
        columns=chosen.width or (int(columns[:4]) if columns.isdecimal() else terminal.columns),
        src_prefix=prefixes[0],
        dst_prefix=prefixes[1],
        folder=os.fsencode(folder.rstrip("/") + "/") if folder else b"",
        quote_path=config.flag("core.quotepath", True),
        suppress_blank_empty=config.flag("diff.suppressblankempty"),
        full_index=chosen.full_index,
        binary=chosen.binary,
    )
    abbrev = max(chosen.abbrev, MIN_ABBREV) if chosen.abbrev else None
    return Setup(_diff_options(chosen), view, abbrev, notes)


def _diff_options(chosen: DiffFlags) -> DiffOptions:
    return DiffOptions(
        algorithm=chosen.algorithm,
        work_limit=chosen.work_limit,
        context=chosen.unified,
        inter_hunk_context=chosen.inter_hunk_context,
        tidy=chosen.tidy,
        ignore_all_space=chosen.ignore_all_space,
        ignore_space_change=chosen.ignore_space_change,
        ignore_space_at_eol=chosen.ignore_space_at_eol,
        ignore_cr_at_eol=chosen.ignore_cr_at_eol,
        ignore_blank_lines=chosen.ignore_blank_lines,
        text=chosen.text,
        binary=chosen.binary,
        textconv=chosen.textconv,
        encoding=chosen.encoding,
    )


def _from_git_config(config: Config, call: GitCall) -> DiffFlags:
    prefixes = config.get("diff.srcprefix", "a/"), config.get("diff.dstprefix", "b/")
    if config.flag("diff.noprefix"):
        prefixes = "", ""
    elif config.flag("diff.mnemonicprefix"):
        letters = call.sides()
        prefixes = f"{letters[0]}/", f"{letters[1]}/"
    flags = DiffFlags()
    flags.src_prefix, flags.dst_prefix = prefixes
    flags.unified = config.number("diff.context", flags.unified)
    flags.inter_hunk_context = config.number("diff.interhunkcontext", 0)
    flags.relative = config.flag("diff.relative")
    # format-patch writes patches to be applied; plumbing shows what is stored.
    flags.binary = call.command == "format-patch"
    flags.textconv = not call.is_plumbing and not flags.binary
    return flags


def _from_own_config(config: Config, watched: bool, notes: list[str]) -> DiffFlags:
    flags = DiffFlags()
    for key, text in config.items():
        section, _, name = key.partition(".")
        if section != "lcsdiff":
            continue
        if not (option := _CONFIG_OPTIONS.get(name.replace("-", ""))):
            notes.append(f"unknown git config key {key}; {suggestion(name, _CONFIG_OPTIONS)}")
        elif option in _FOR_PEOPLE_ONLY and not watched:
            continue
        elif option is DiffFlags.color and as_flag(text) is not None:
            flags.color = "auto" if as_flag(text) else "never"
        elif option.placeholder:
            flags.choose(option, option.read(text, f"git config {key}"))
        else:
            flags.choose(option, config.flag(key))
    return flags
