"""The options of the commands that show a diff."""

import codecs
import re

from lcsdiff.cli.options.flags import ColorFlags, Command, EngineFlags, Flags, HelpFlags
from lcsdiff.cli.options.rows import Option, choice, number, repeated, switch
from lcsdiff.git.config import as_number
from lcsdiff.views.style import FORMATS, GROUNDS, HIGHLIGHTS, WORD_DIFFS


def _encoding(name: str) -> str:
    try:
        "".encode(name), codecs.lookup(name)
    except (LookupError, ValueError):
        raise ValueError("an encoding, such as latin-1, gbk or shift-jis") from None
    return name


def _count(text: str) -> int:
    """Git also takes a sign, and a unit such as k."""
    if text.isdecimal() or (found := as_number(text)) is None:
        return number(text)
    return number(str(found))


def _regex(text: str) -> str:
    from lcsdiff.diff.posix_regex import alternatives

    try:
        alternatives(text)
    except (re.error, OverflowError, RecursionError) as error:
        raise ValueError(f"a regular expression ({error})") from None
    return text


def _theme(name: str) -> str:
    if name.lower() in GROUNDS:
        return name.lower()
    from lcsdiff.views.syntax.styles import checked_style

    return checked_style(name.lower())


def _character(text: str) -> str:
    if len(text) > 1:
        raise ValueError("one character")
    return text


def checked_signs(text: str) -> str:
    """--ws-error-highlight, as the signs of the lines that it names."""
    signs = ""
    for word in filter(None, text.split(",")):
        whole, one = (
            {"none": "", "default": "+", "all": " -+"},
            {"old": "-", "new": "+", "context": " "},
        )
        if word not in whole | one:
            raise ValueError(f"a list of {', '.join(one | whole)}")
        signs = whole[word] if word in whole else signs + one[word]
    return signs


def _kinds(text: str) -> str:
    checked_signs(text)
    return text


class GitFlags(ColorFlags):
    """These mean the same to git, so they are also read from its command line."""

    unified = Option("-U --unified N", "lines of context (default 3)", 3, _count)
    inter_hunk_context = Option(
        "--inter-hunk-context N", "join hunks up to N lines apart", 0, _count, rare=True
    )
    ignore_all_space = switch("-w --ignore-all-space", "ignore whitespace")
    ignore_space_change = switch(
        "-b --ignore-space-change", "ignore the amount of whitespace", rare=True
    )
    ignore_space_at_eol = switch("--ignore-space-at-eol", "ignore trailing space", rare=True)
    ignore_cr_at_eol = switch("--ignore-cr-at-eol", "take CRLF for LF", rare=True)
    ignore_blank_lines = switch("--ignore-blank-lines", "drop changes to empty lines")
    ignore_matching_lines = repeated(
        "-I --ignore-matching-lines REGEX",
        "drop changes in which all lines match",
        _regex,
        rare=True,
    )
    function_context = switch("-W --function-context", "show whole functions")
    irreversible_delete = switch(
        "-D --irreversible-delete", "leave out the lines of deleted files", rare=True
    )
    word_diff = choice(
        "--word-diff [MODE]",
        "show changed words",
        (*WORD_DIFFS, "none"),
        "",
        bare="plain",
        negated="",
    )
    word_diff_regex = Option("--word-diff-regex REGEX", "what a word is", "", _regex, rare=True)
    color_words: Option[str | bool] = Option(
        "--color-words [REGEX]",
        "short for --word-diff=color and --word-diff-regex",
        False,
        _regex,
        sets={word_diff: "color"},
        rare=True,
    )
    ws_error_highlight = Option(
        "--ws-error-highlight KINDS",
        "show whitespace errors in these lines: old, new, context, all or none",
        "new",
        _kinds,
        rare=True,
    )
    line_prefix = Option("--line-prefix TEXT", "put this before every line", "", rare=True)
    output_indicator_new = Option(
        "--output-indicator-new CHAR", "in place of +", "+", _character, rare=True
    )
    output_indicator_old = Option(
        "--output-indicator-old CHAR", "in place of -", "-", _character, rare=True
    )
    output_indicator_context = Option(
        "--output-indicator-context CHAR", "in place of the space", " ", _character, rare=True
    )
    color_moved = Option(
        "--[no-]color-moved [MODE]",
        "mark moved blocks; under git, a MODE has git draw the diff",
        "",
        bare="default",
        negated="no",
        rare=True,
    )
    text = switch("-a --text", "diff binary files as text", rare=True)
    binary = switch("--binary", "a patch that carries binary files too")
    textconv = switch("--[no-]textconv", "run textconv commands", default=True, rare=True)
    full_index = switch("--full-index", "show whole object ids", rare=True)
    abbrev = Option("--abbrev [N]", "digits of an id", 0, _count, bare=0, negated=0, rare=True)
    src_prefix = Option("--src-prefix PREFIX", "in place of a/", "a/", rare=True)
    dst_prefix = Option("--dst-prefix PREFIX", "in place of b/", "b/", rare=True)
    no_prefix = Option(
        "--no-prefix", "leave out a/ and b/", False, sets={src_prefix: "", dst_prefix: ""}
    )
    default_prefix = Option(
        "--default-prefix",
        "use a/ and b/, whatever the config says",
        False,
        sets={src_prefix: "a/", dst_prefix: "b/"},
        rare=True,
    )
    reverse_sides = switch("-R --reverse-sides", "swap old and new", rare=True)
    relative: Option[str | bool] = Option(
        "--[no-]relative [FOLDER]", "show only this folder, with paths from it", False, rare=True
    )


class OwnFlags(Flags):
    format = choice("--format VIEW", "the view", FORMATS, "unified")
    highlight = choice("--highlight UNIT", "within a line, mark by", HIGHLIGHTS, "word")
    moved = switch("--[no-]moved", "mark moved blocks", default=True)
    fold = switch("--[no-]fold", "show only what is new: fold layout, repeats and moves")
    syntax = switch("--[no-]syntax", "use syntax colours", default=True, rare=True)
    theme = Option(
        "--theme NAME",
        "a Pygments style, or the terminal's ground",
        "auto",
        _theme,
        choices=GROUNDS,
        rare=True,
    )
    colorblind = switch("--[no-]colorblind", "orange and blue in place of red and green", rare=True)
    gutter = switch(
        "--[no-]gutter", "numbers and signs; without, code can be copied", default=True, rare=True
    )
    links = choice(
        "--links WHEN",
        "link names and line numbers",
        ("auto", "always", "never"),
        "auto",
        rare=True,
    )
    tabs = Option("--tabs N", "columns between tab stops (default 4)", 4, number, rare=True)
    tidy = switch("--tidy", "show a rewritten passage as one block")
    width = Option("--width N", "columns for the view", 0, number, rare=True)
    encoding = Option("--encoding NAME", "read text in a legacy encoding", "", _encoding, rare=True)


class PagingFlags(Flags):
    paging = switch("--[no-]paging", "on a terminal, start your own pager", default=True, rare=True)


class DiffFlags(OwnFlags, GitFlags, EngineFlags):
    """All that can also stand in git config."""


class DriverFlags(DiffFlags, HelpFlags):
    pass


class SummaryFlags(Flags):
    stat: Option[int | bool] = Option("--stat [WIDTH]", "exact counts, with bars", False, number)
    numstat = switch("--numstat", "exact counts, for programs")
    shortstat = switch("--shortstat", "exact totals", rare=True)
    patch: Option[bool | None] = Option("-p -u --patch", "the patch too", None, rare=True)
    no_patch = Option("-s --no-patch", "leave out the patch", False, sets={patch: False}, rare=True)
    null = switch("-z --null", "end the names of --numstat with NUL", rare=True)
    exit_code = switch("--exit-code", "exit 1 when there are differences", rare=True)
    quiet = switch("-q --quiet", "print nothing; the exit code tells")


class ChangeFlags(DiffFlags, SummaryFlags, PagingFlags, HelpFlags):
    pass


class GitLcsdiffFlags(ChangeFlags):
    output = Option("--output FILE", "write to this file", "", rare=True)


class _AsForGitDiff(GitLcsdiffFlags):
    """For help and completions alone: these go to git as they are, like any that we do not know."""

    cached = switch("--staged --cached", "show what is staged", rare=True)
    merge_base = switch("--merge-base", "start from the merge base", rare=True)
    no_index = switch("--no-index", "compare two paths", rare=True)
    no_renames = switch("--no-renames", "show a renamed file as two", rare=True)
    diff_filter = Option("--diff-filter LETTERS", "only files with these statuses", "", rare=True)
    name_only = switch("--name-only", "have git list the files", rare=True)
    histogram = switch("--histogram", "have git draw its histogram diff", rare=True)
    patience = switch("--patience", "have git draw its patience diff", rare=True)


class CompareFlags(ChangeFlags):
    """With the options of GNU diff that other programs pass to a diff command."""

    exclude = repeated("-x --exclude PATTERN", "in folders, pass over names that match")
    label = repeated("-L --label TEXT", "name a side so; twice for both", rare=True)
    new_file = switch("-N --new-file", "take a missing file for an empty one", rare=True)
    recursive = switch("-r --recursive", "go into subfolders, as is always done", rare=True)
    patch: Option[bool | None] = Option("-u --patch", "the patch too", None, rare=True)
    show_c_function = Option(
        "-p --show-c-function",
        "the same; and name the function, even with --label",
        False,
        sets={patch: True},
        rare=True,
    )


COMPARE = Command(
    "lcsdiff",
    "OLD NEW",
    "show the shortest diff of two files or folders",
    CompareFlags,
    ["lcsdiff old.py new.py", "lcsdiff --format side-by-side -w old/ new/"],
    "Either side can be - for stdin. Exit code: 0 same, 1 different, 2 trouble.",
    ["FILE"],
)
GIT_LCSDIFF = Command(
    "git lcsdiff",
    "[COMMIT [COMMIT]] [--] [PATH...]",
    "show the shortest diff of a whole change",
    _AsForGitDiff,
    [
        "git lcsdiff --stat main...HEAD",
        "git lcsdiff --cached --format side-by-side",
        "git lcsdiff --format html HEAD~3 > change.html",
    ],
    "Choose the change as for git diff: A..B, A...B, --cached, -M, --diff-filter, pathspecs. "
    "For an option that only git can follow, git draws the diff. "
    "Exit code: 0; 1 for a difference under --exit-code or --quiet; 2 trouble.",
    ["REF", "FILE"],
)
DRIVER = Command(
    "lcsdiff-driver",
    "GIT'S ARGUMENTS",
    "be git's external diff driver",
    DriverFlags,
    [
        "GIT_EXTERNAL_DIFF=lcsdiff-driver git diff",
        "git -c diff.external='lcsdiff-driver --format side-by-side' diff",
    ],
    "Git runs it for each file, once lcsdiff install has switched it on.",
)
