"""Settle a diff's options: from git's config, then `lcsdiff.*` keys, then flags."""

import codecs
import os
import re
from collections.abc import Callable
from typing import NamedTuple

from lcsdiff.cli.options import COLOR, ENGINE, HELP, Option, Options, Settings, number, one_of
from lcsdiff.cli.output import Terminal
from lcsdiff.diff.options import DiffOptions
from lcsdiff.errors import suggestion
from lcsdiff.git.commandline import GitCall
from lcsdiff.git.config import Config, as_flag
from lcsdiff.git.files import MIN_ABBREV
from lcsdiff.views import FORMATS
from lcsdiff.views.style import COLORS, HIGHLIGHTS, PLAIN, Palette, ViewOptions


def _encoding(name: str) -> str:
    try:
        "".encode(name), codecs.lookup(name)
    except (LookupError, ValueError):
        raise ValueError("an encoding, such as latin-1, gbk or shift-jis") from None
    return name


# These mean the same to git, so they are also read from its command line.
SHARED = Options(
    Option("-U --unified N", "lines of context (default 3)", number),
    Option("--inter-hunk-context N", parse=number),
    Option("-w --ignore-all-space", "also -b, --ignore-space-at-eol, --ignore-cr-at-eol"),
    Option("-b --ignore-space-change"),
    Option("--ignore-space-at-eol"),
    Option("--ignore-cr-at-eol"),
    Option("--ignore-blank-lines", "drop changes to empty lines"),
    COLOR,
    Option("--color-moved [MODE]", sets={"color-moved": "default"}),
    Option("-a --text", "diff binary files as text"),
    Option("--binary", "a patch that carries binary files too"),
    Option("--textconv"),
    Option("--full-index"),
    Option("--abbrev [N]", parse=number, sets={"abbrev": None}),
    Option(
        "--no-prefix", "also --src-prefix, --dst-prefix", sets={"src-prefix": "", "dst-prefix": ""}
    ),
    Option("--default-prefix", sets={"src-prefix": "a/", "dst-prefix": "b/"}),
    Option("--src-prefix PREFIX"),
    Option("--dst-prefix PREFIX"),
    Option("-R --reverse-sides"),
    Option("--relative [FOLDER]"),
)
_OWN = (
    Option("--format VIEW", ", ".join(FORMATS), one_of(*FORMATS)),
    Option("--highlight UNIT", "word, char or none", one_of(*HIGHLIGHTS)),
    Option("--no-moved", "do not mark moved blocks", sets={"moved": False}),
    Option("--moved"),
    Option("--tidy", "show a rewritten passage as one block"),
    Option("--width N", "columns for side-by-side", number),
    Option("--encoding NAME", "read text in a legacy encoding", _encoding),
    *ENGINE,
)
DIFF_OPTIONS = Options(*_OWN, *SHARED.options, *HELP)

_NOT_IN_CONFIG = ("reverse-sides", "relative", "no-moved", "color-moved")
_CONFIG_OPTIONS = {
    option.key.replace("-", ""): option
    for option in (*_OWN, *SHARED.options)
    if option.key not in _NOT_IN_CONFIG
} | {"context": SHARED.by_name["-U"]}
_FOR_PEOPLE_ONLY = ("format", "encoding")


class Setup(NamedTuple):
    diff: DiffOptions
    view: ViewOptions
    abbrev: int | None
    notes: list[str]  # to be said once a run


def settle(
    flags: Settings,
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
    ui = Config() if call.is_plumbing else config
    settings = _from_git_config(ui, call) | _from_own_config(config, watched, notes) | flags
    if match := re.fullmatch(r"(?:-u|--unified=)(\d{1,9})", os.environ.get("GIT_DIFF_OPTS", "")):
        settings["unified"] = int(match[1])
    settings["context"] = settings.pop("unified", 3)
    named = {key.replace("-", "_"): value for key, value in settings.items()}
    diff = DiffOptions(**{key: named[key] for key in DiffOptions._fields if key in named})

    prefixes = [os.fsencode(settings[key]) for key in ("src-prefix", "dst-prefix")]
    if settings.get("reverse-sides"):
        prefixes.reverse()
    relative = settings.get("relative")
    folder = start_folder() if relative is True else relative or ""
    columns = os.environ.get("COLUMNS", "")
    for_programs = call.is_plumbing or call.command == "format-patch"
    view = ViewOptions(
        format=settings.get("format", "unified"),
        palette=palette_for(settings.get("color"), config, terminal, for_programs=for_programs),
        watched=watched,
        highlight=settings.get("highlight", "word"),
        moved=settings.get("moved", True) and settings.get("color-moved") not in (False, "no"),
        columns=settings.get("width")
        or (int(columns[:4]) if columns.isdecimal() else terminal.columns),
        src_prefix=prefixes[0],
        dst_prefix=prefixes[1],
        folder=os.fsencode(folder.rstrip("/") + "/") if folder else b"",
        quote_path=config.flag("core.quotepath", True),
        suppress_blank_empty=config.flag("diff.suppressblankempty"),
        full_index=bool(settings.get("full-index")),
        binary=diff.binary,
    )
    abbrev = settings.get("abbrev")
    return Setup(diff, view, max(abbrev, MIN_ABBREV) if abbrev else None, notes)


def palette_for(
    when: str | bool | None, config: Config, terminal: Terminal, *, for_programs: bool = False
) -> Palette:
    """`when` is the flag: False for --no-color, None when there was none."""
    if when is None:
        wanted = config.get("color.diff", config.get("color.ui", "auto"))
        when = "never" if for_programs else wanted
        when = "auto" if as_flag(when) else when.lower()
    if when == "auto":
        paged = as_flag(os.environ.get("GIT_PAGER_IN_USE", "")) and config.flag("color.pager", True)
        capable = os.environ.get("TERM") != "dumb" and not os.environ.get("NO_COLOR")
        when = "always" if (terminal.is_tty or paged) and capable else "never"
    if when != "always":
        return PLAIN
    slots = config.colors()
    slots.setdefault("context", slots.get("plain", ""))
    return COLORS._replace(**{slot: slots[slot] for slot in Palette._fields if slot in slots})


def _from_git_config(config: Config, call: GitCall) -> Settings:
    prefixes = config.get("diff.srcprefix", "a/"), config.get("diff.dstprefix", "b/")
    if config.flag("diff.noprefix"):
        prefixes = "", ""
    elif config.flag("diff.mnemonicprefix"):
        letters = call.sides()
        prefixes = f"{letters[0]}/", f"{letters[1]}/"
    return {
        "unified": config.number("diff.context", 3),
        "inter-hunk-context": config.number("diff.interhunkcontext", 0),
        "src-prefix": prefixes[0],
        "dst-prefix": prefixes[1],
        "relative": config.flag("diff.relative"),
        # format-patch writes patches to be applied; plumbing shows what is stored.
        "textconv": not call.is_plumbing and call.command != "format-patch",
        "binary": call.command == "format-patch",
    }


def _from_own_config(config: Config, watched: bool, notes: list[str]) -> Settings:
    settings: Settings = {}
    for key, text in config.items():
        section, _, name = key.partition(".")
        if section != "lcsdiff":
            continue
        if not (option := _CONFIG_OPTIONS.get(name.replace("-", ""))):
            notes.append(f"unknown git config key {key}; {suggestion(name, _CONFIG_OPTIONS)}")
        elif option.key in _FOR_PEOPLE_ONLY and not watched:
            continue
        elif option is COLOR and as_flag(text) is not None:
            settings["color"] = "auto" if as_flag(text) else "never"
        elif option.takes_value:
            settings[option.key] = option.read(text, f"git config {key}")
        elif option.sets:
            settings.update(option.sets if config.flag(key) else {})
        else:
            settings[option.key] = config.flag(key)
    return settings
