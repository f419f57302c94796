"""`git lcsdiff`: what `git diff` would show, in one process."""

import os
import re
from contextlib import AbstractContextManager
from subprocess import Popen

from lcsdiff.arguments import Argument, scan
from lcsdiff.cli.commands import compare
from lcsdiff.cli.options.diffing import GIT_LCSDIFF, ChangeFlags
from lcsdiff.cli.output import paged, terminal
from lcsdiff.cli.settings import settle
from lcsdiff.cli.show import show_change
from lcsdiff.cli.usage import answered
from lcsdiff.errors import LcsdiffError
from lcsdiff.git import commandline
from lcsdiff.git.commandline import GitCall
from lcsdiff.git.config import Config, as_flag, read_config
from lcsdiff.git.listing import RAW, READ_ONLY_DIFF, pairs_in
from lcsdiff.git.process import GitError, finish, git_line, start_git
from lcsdiff.git.repository import Repository
from lcsdiff.model import FilePair

# They replace the list of files that we ask git for.
_OTHER_OUTPUTS = frozenset(
    """-X --check --compact-summary --cumulative --dirstat --dirstat-by-file --name-only
    --name-status --output --patch-with-raw --patch-with-stat --raw --summary""".split()
)
_PAIRING_OPTIONS = ("-B", "--break-rewrites")


def run(words: list[str]) -> int:
    need_value = commandline.NEED_VALUE | ChangeFlags.need_value()
    flags = ChangeFlags()
    rest = flags.take(scan(words, need_value, commandline.MAY_ATTACH_VALUE))
    if answered(GIT_LCSDIFF, flags):
        return 0
    call = GitCall("diff", rest)
    if call.has("--no-index") or _names_outside_files(call):
        return compare.run([word for word in words if word != "--no-index"], call=call)
    for name, _ in rest:
        if name in _OTHER_OUTPUTS:
            raise LcsdiffError(f"{name} is not supported here; use git diff {name}")
    config = read_config()
    screen, pager = terminal(), _pager(config)
    if pager:  # as for a driver under git's pager
        screen, os.environ["GIT_PAGER_IN_USE"] = screen._replace(is_tty=False), "true"
    setup = settle(flags, config, screen, call, _start_folder)
    reverse = flags.reverse_sides
    # Git finds renames on one core, while we get ready on another.
    with start_git(*_listing_command(call, setup.view.folder, reverse)) as lister:
        repository = Repository(
            config,
            setup.abbrev,
            decode=not setup.view.is_patch,
            submodule_options=call.words_of("--ignore-submodules"),
        )
        shows_work_tree = "w" in call.sides()
        repository.warm_up()
        pairs = pairs_in(_listing(lister), repository.top, setup.view.folder)
    if shows_work_tree:
        pairs = [_in_work_tree(pair, repository.top, reverse) for pair in pairs]
    if len(pairs) == 1 and (paths := call.blob_paths(_start_folder)):
        pairs = [_renamed(pairs[0], paths[::-1] if reverse else paths, repository.top)]
    repository.prefetch(side for pair in pairs for side in pair.sides if not side.file)
    repository.attributes.load(side.path for pair in pairs for side in pair.sides)
    outcome = show_change(pairs, repository, setup, flags, pager)
    return outcome.status(report_difference=flags.exit_code or flags.quiet)


def _listing(lister: "Popen[bytes]") -> bytes:
    try:
        return finish(lister)
    except GitError as error:
        if unknown := re.search(r"invalid option: (--[^=]+)", str(error)):
            raise ChangeFlags.unknown(unknown[1]) from None
        raise


def _listing_command(call: GitCall, folder: bytes, reverse: bool) -> list[str]:
    chosen = [Argument("--relative", os.fsdecode(folder)) if folder else Argument("--no-relative")]
    chosen += [Argument("-R")] * reverse
    dropped = commandline.UNSUPPORTED.difference(_PAIRING_OPTIONS)
    chosen += (argument for argument in call.arguments if argument.name not in dropped)
    words = [word for argument in chosen for word in argument.words()]
    return [*READ_ONLY_DIFF, "--no-ext-diff", *RAW, *words]


def _names_outside_files(call: GitCall) -> bool:
    """Git takes two paths as plain files when one of them is in no repository of ours."""
    paths = [value for name, value in call.arguments if not name and value]
    if len(paths) != 2 or not all(map(os.path.lexists, paths)):
        return False
    try:
        top = git_line("rev-parse", "--show-toplevel")
    except GitError:
        return True
    return not all(
        _is_under(top, os.path.abspath(path)) or _is_under(top, os.path.realpath(path))
        for path in paths
    )


def _is_under(folder: str, path: str) -> bool:
    return os.path.join(path, "").startswith(os.path.join(folder, ""))


def _in_work_tree(pair: FilePair, top: bytes, reverse: bool) -> FilePair:
    """Git's list can hold an id that it never stored, and does not tell a dirty submodule."""
    side = pair.old if reverse else pair.new
    side = side._replace(file=top + side.path)
    return pair._replace(old=side) if reverse else pair._replace(new=side)


def _renamed(pair: FilePair, paths: list[bytes], top: bytes) -> FilePair:
    """When a blob is compared with something else, git's list names only one of the two."""
    old, new = (
        side._replace(path=path, file=side.file and top + path)
        for side, path in zip(pair.sides, paths, strict=True)
    )
    return FilePair(old, new)


def _start_folder() -> str:
    return git_line("rev-parse", "--show-prefix")


def _pager(config: Config) -> AbstractContextManager[None] | None:
    wanted = config.get("pager.lcsdiff", config.get("pager.diff", "true"))
    if not terminal().is_tty or as_flag(wanted) is False:
        return None
    own = () if as_flag(wanted) else ("-c", f"core.pager={wanted}")
    command = git_line(*own, "var", "GIT_PAGER", may_miss=True).strip()
    return None if command in ("", "cat") else paged(command)
