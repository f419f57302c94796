"""Settle a diff's options: from git's config, then `lcsdiff.*` keys, then flags."""

import os
import re
from collections.abc import Callable
from typing import NamedTuple

from lcsdiff.cli.options.diffing import DiffFlags, checked_signs
from lcsdiff.cli.terminal.output import Terminal
from lcsdiff.cli.terminal.palette import palette_for
from lcsdiff.diff.options import DiffOptions
from lcsdiff.errors import suggestion
from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.caller.git_only_options import request_for_all, request_for_submodules
from lcsdiff.git.config import Config, as_flag
from lcsdiff.text import to_os
from lcsdiff.views.style import ViewOptions

_MIN_ABBREV = 4
_WIDEST_TAB = 16
_NOT_IN_CONFIG = (
    *(DiffFlags.reverse_sides, DiffFlags.relative, DiffFlags.irreversible_delete),
    *(DiffFlags.color_moved, DiffFlags.color_words, DiffFlags.word_diff_regex),
    *(DiffFlags.ignore_matching_lines, DiffFlags.ws_error_highlight, DiffFlags.line_prefix),
    DiffFlags.output_indicator_new,
    DiffFlags.output_indicator_old,
    DiffFlags.output_indicator_context,
)
_FOR_PEOPLE_ONLY = DiffFlags.format, DiffFlags.encoding, DiffFlags.word_diff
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
    chosen: DiffFlags  # by flags and by our own config
    asks_git: str = ""  # the option that only git can follow
    asks_git_for_submodules: str = ""


def settle(
    flags: DiffFlags,
    config: Config,
    terminal: Terminal,
    call: GitCall,
    start_folder: Callable[[], str] = str,
    *,
    usual_format: str = "unified",
    keeps_text: bool = False,
) -> Setup:
    """`start_folder` gives the folder that the user is in, from the top of the repository."""
    watched = terminal.is_tty or bool(as_flag(os.environ.get("GIT_PAGER_IN_USE", "")))
    notes: list[str] = []
    own = _from_own_config(config, watched, notes).overlay(flags)
    chosen = _from_git_config(Config() if call.is_plumbing else config, call)
    chosen.format = "pretty" if own.fold and (flags.fold or watched) else usual_format
    chosen.overlay(own)
    if match := re.fullmatch(r"(?:-u|--unified=)(\d{1,9})", os.environ.get("GIT_DIFF_OPTS", "")):
        chosen.unified = int(match[1])
    folder = start_folder() if chosen.relative is True else chosen.relative or ""
    view = _view_options(chosen, config, terminal, call)._replace(
        watched=watched,
        keeps_text=keeps_text,
        folder=to_os(folder.rstrip("/") + "/") if folder else b"",
    )
    asks = request_for_all(call, config, marks_moves=bool(view.palette.reset) and view.moved)
    asks_for_submodules = request_for_submodules(call, config)
    if view.is_data:
        if ignored := asks or "--word-diff" * bool(view.word_diff):
            notes.append(f"{ignored} has no effect on --format {view.format}")
        view, asks, asks_for_submodules = view._replace(word_diff="", line_prefix=b""), "", ""
    elif view.word_diff:
        view = view._replace(format="unified")
    if chosen.fold and (view.is_tinted or view.is_data):
        view, chosen.tidy = view._replace(folds=True, context=chosen.unified), False
    elif flags.fold:
        other = "--word-diff" if view.word_diff else f"--format {view.format}"
        notes.append(f"--fold has no effect on {other}")
    if view.is_tinted and view.palette.reset:
        from lcsdiff.cli.terminal.abilities import with_looks

        view = with_looks(view, chosen, terminal, config)
    abbrev = max(chosen.abbrev, _MIN_ABBREV) if chosen.abbrev else None
    return Setup(_diff_options(chosen), view, abbrev, notes, own, asks, asks_for_submodules)


def _view_options(
    chosen: DiffFlags, config: Config, terminal: Terminal, call: GitCall
) -> ViewOptions:
    prefixes = [to_os(chosen.src_prefix), to_os(chosen.dst_prefix)]
    if chosen.reverse_sides:
        prefixes.reverse()
    columns = os.environ.get("COLUMNS", "")
    for_programs = call.is_plumbing or call.command == "format-patch"
    word_regex = chosen.word_diff_regex or (
        isinstance(chosen.color_words, str) and chosen.color_words
    )
    word_diff = chosen.word_diff or "plain" * bool(word_regex)
    color = chosen.color or "always" * (word_diff == "color" or bool(chosen.color_words))
    palette = palette_for(
        color, config, terminal, for_programs=for_programs, is_colorblind=chosen.colorblind
    )
    return ViewOptions(
        format=chosen.format,
        palette=palette._replace(respaced="") if chosen.highlight == "none" else palette,
        highlight=chosen.highlight,
        moved=chosen.moved and as_flag(chosen.color_moved or "yes") is not False,
        columns=chosen.width or (int(columns[:4]) if columns.isdecimal() else terminal.columns),
        src_prefix=prefixes[0],
        dst_prefix=prefixes[1],
        quote_path=config.flag("core.quotepath", True),
        suppress_blank_empty=config.flag("diff.suppressblankempty"),
        full_index=chosen.full_index,
        binary=chosen.binary,
        word_diff="" if word_diff == "none" else word_diff,
        word_regex=word_regex or "",
        usual_words=config.get("diff.wordregex", ""),
        whitespace=config.get("core.whitespace", ""),
        checked_signs=checked_signs(chosen.ws_error_highlight),
        signs={
            " ": chosen.output_indicator_context,
            "-": chosen.output_indicator_old,
            "+": chosen.output_indicator_new,
        },
        line_prefix=to_os(chosen.line_prefix),
        syntax_lines=ViewOptions().syntax_lines * chosen.syntax,
        is_colorblind=chosen.colorblind,
        has_gutter=chosen.gutter,
        tab_width=min(max(chosen.tabs, 1), _WIDEST_TAB),
    )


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
        ignore_matching=chosen.ignore_matching_lines,
        function_context=chosen.function_context,
        omit_deleted=chosen.irreversible_delete,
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
    flags.color_moved = config.get("diff.colormoved", "")
    if (kinds := config.get(key := "diff.wserrorhighlight")) is not None:
        flags.ws_error_highlight = DiffFlags.ws_error_highlight.read(kinds, f"git config {key}")
    flags.relative = config.flag("diff.relative")
    # format-patch writes patches to be applied; plumbing shows what is stored.
    flags.binary = call.command == "format-patch"
    flags.textconv = not call.is_plumbing and not flags.binary
    return flags


def _from_own_config(config: Config, watched: bool, notes: list[str]) -> DiffFlags:
    flags = DiffFlags()
    for key, text in config.items():
        section, _, name = key.partition(".")
        if section != "lcsdiff" or name == "verify":  # that one is split's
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
