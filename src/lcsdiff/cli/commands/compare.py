"""`lcsdiff OLD NEW`: two files or two folders."""

import os
import re
import stat
from contextlib import suppress

from lcsdiff.cli.diffing.for_a_person import settled_and_paged
from lcsdiff.cli.diffing.settings import settle
from lcsdiff.cli.diffing.whole_change import show_change
from lcsdiff.cli.help.usage import answered
from lcsdiff.cli.options.diffing import COMPARE, CompareFlags
from lcsdiff.cli.terminal.output import TROUBLE, complain, terminal
from lcsdiff.errors import LcsdiffError, describe
from lcsdiff.folders import pair_folders
from lcsdiff.git.caller.commandline import NO_CALL, GitCall
from lcsdiff.git.config import read_config
from lcsdiff.git.contents.plain_files import STDIN, Files
from lcsdiff.git.process import GitError
from lcsdiff.model import REGULAR, FilePair, Version, git_mode
from lcsdiff.text import to_os, with_slashes

_DIR_DIFF = re.compile(r"(.*git-difftool\.\w+)/left/\0\1/right/")


def run(words: list[str], shown_as: bytes = b"", call: GitCall = NO_CALL) -> int:
    """`shown_as` is the repository path that two of a difftool's temporary files stand for."""
    flags, operands = CompareFlags.parse(words)
    if answered(COMPARE, flags):
        return 0
    if len(operands) != 2:
        raise LcsdiffError("give two files or two folders, or a command such as check; see --help")
    config = read_config()
    if shown_as or flags.label:  # a program runs us, once for each file
        setup, pager = settle(flags, config, terminal(), call), None
    else:
        setup, _, pager = settled_and_paged(flags, config, call)
    if len(flags.label) > 2:
        raise LcsdiffError("give --label once for each side at most")
    if labels := tuple(map(to_os, flags.label)):
        view = setup.view._replace(labels=labels, headings=flags.show_c_function)
        setup = setup._replace(view=view)
    dir_diff = bool(_DIR_DIFF.fullmatch(with_slashes("\0".join(operands))))
    old, new = map(to_os, operands)
    errors: list[OSError] = []
    folders = [_is_folder(path) or (flags.new_file and _is_missing(path)) for path in (old, new)]
    if all(folders) and (_is_folder(old) or _is_folder(new)):
        tops = [path if os.path.lexists(path) else None for path in (old, new)]
        pairs = pair_folders(
            tops[0], tops[1], errors.append, follow_links=dir_diff, exclude=flags.exclude
        )
        pairs = [pair for pair in pairs if pair.path.startswith(setup.view.folder)]
    else:
        pairs = [_pair_files(old, new, shown_as, flags)]
    complain(*map(describe, errors))
    if setup.view.link_start and not dir_diff and not shown_as:
        folder = os.path.abspath(new if _is_folder(old) and _is_folder(new) else b".")
        setup = setup._replace(view=setup.view._replace(link_folder=folder))
    if not dir_diff and not shown_as:
        setup = setup._replace(view=setup.view._replace(title=" → ".join(operands)))
    if flags.reverse_sides:
        pairs = [pair.reversed() for pair in pairs]
    source = Files(setup.abbrev)
    if dir_diff or shown_as:
        from lcsdiff.git.contents.dir_diff import DirDiff

        with suppress(GitError):  # git difftool --no-index needs no repository
            source = DirDiff(config, setup.abbrev, pairs, decode=not setup.view.is_patch)
    outcome = show_change(pairs, source, setup, flags, pager)
    # To git difftool, exit code 1 would be a failure.
    return TROUBLE if errors else outcome.status(report_difference=not dir_diff and not shown_as)


def can_compare(words: list[str]) -> bool:
    try:
        _, operands = CompareFlags.parse(words)
    except LcsdiffError:
        return False
    return len(operands) == 2 and all(path == "-" or os.path.exists(path) for path in operands)


def _is_folder(path: bytes) -> bool:
    return path != b"-" and os.path.isdir(path)


def _is_missing(path: bytes) -> bool:
    return path != b"-" and not _is_null(path) and not os.path.lexists(path)


def _is_null(path: bytes) -> bool:
    """Git writes its POSIX name on every system."""
    return path == b"/dev/null" or os.path.normcase(path) == to_os(os.devnull)


def _pair_files(old: bytes, new: bytes, shown_as: bytes, flags: CompareFlags) -> FilePair:
    if old == new == b"-":
        raise LcsdiffError("only one side can be stdin")
    if _is_folder(old):
        old = os.path.join(old, os.path.basename(new))
    elif _is_folder(new):
        new = os.path.join(new, os.path.basename(old))
    missing = [path for path in (old, new) if _is_missing(path)]
    modes = [0 if flags.new_file and missing == [path] else _mode(path) for path in (old, new)]
    # A pipe has no mode of its own, and a temporary file's is not the user's.
    if None in modes or shown_as or flags.label:
        known = next((mode for mode in modes[::-1] if mode), REGULAR)
        modes = [known if mode != 0 else 0 for mode in modes]
    first, second = (
        Version(
            shown_as or with_slashes(os.path.normpath(path)),
            mode or 0,
            file=STDIN if path == b"-" else path,
        )
        for path, mode in zip((old, new), modes, strict=True)
    )
    return FilePair(first, second)


def _mode(path: bytes) -> int | None:
    """0 for the null device, which stands for an absent file; None for a stream."""
    if _is_null(path):
        return 0
    if path == b"-" or not stat.S_ISREG((status := os.stat(path)).st_mode):
        return None
    return git_mode(status)
