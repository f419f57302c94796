"""`git lcsdiff`: what `git diff` would show, in one process."""

import os
import re
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from subprocess import PIPE, Popen

from lcsdiff.arguments import Argument, scan
from lcsdiff.cli.commands import compare
from lcsdiff.cli.diffing.by_git import drawn_by_git
from lcsdiff.cli.diffing.for_a_person import settled_and_paged
from lcsdiff.cli.diffing.settings import Setup
from lcsdiff.cli.diffing.whole_change import show_change
from lcsdiff.cli.help.usage import answered
from lcsdiff.cli.options.diffing import GIT_LCSDIFF, GitLcsdiffFlags, SummaryFlags
from lcsdiff.cli.terminal.output import STDOUT, TROUBLE, Terminal, complain, write
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.caller import commandline
from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.caller.git_only_options import OTHER_OUTPUTS
from lcsdiff.git.config import Config, read_config
from lcsdiff.git.contents.changed_files import RAW, READ_ONLY_DIFF, pairs_in
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.process import GitError, finish, git_line, git_program, start_git
from lcsdiff.model import FilePair
from lcsdiff.text import from_os


def run(words: list[str]) -> int:
    need_value = commandline.NEED_VALUE | GitLcsdiffFlags.need_value()
    arguments = list(scan(words, need_value, commandline.MAY_ATTACH_VALUE))
    flags, rest = GitLcsdiffFlags(), []
    for argument in arguments:
        is_gits = argument.name == "--stat" and "," in (argument.value or "")
        rest += [argument] if is_gits else flags.take([argument])
    if answered(GIT_LCSDIFF, flags):
        return 0
    if flags.output:
        with open(flags.output, "wb") as file:
            os.dup2(file.fileno(), STDOUT)
    call, config = GitCall("diff", rest), read_config()
    given = GitCall("diff", arguments)
    setup, screen, pager = settled_and_paged(flags, config, given, _start_folder)
    leave_to_git = partial(_leave_to_git, call, flags, config, setup, screen, pager)
    stat_layout = flags.stat and {"diff.statgraphwidth", "diff.statnamewidth"} & config.keys()
    if setup.asks_git or call.has("--stat", *OTHER_OUTPUTS) or stat_layout:
        return leave_to_git()
    if call.has("--no-index") or _names_outside_files(call):
        kept = (given for given in arguments if given.name not in ("--no-index", "--output"))
        return compare.run([word for argument in kept for word in argument.words()], call=call)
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
        listing = _listing(lister)
    if listing.startswith(b"::"):  # a combined diff
        if setup.view.is_data:
            raise LcsdiffError(
                f"--format {setup.view.format} cannot show a combined diff;"
                " compare with one side, as in MERGE~ MERGE"
            )
        return leave_to_git()
    pairs = pairs_in(listing, repository.top, setup.view.folder)
    if shows_work_tree and setup.view.is_tinted and any(p.relation == "unmerged" for p in pairs):
        return leave_to_git()  # its combined diff is what the view of a conflict starts from
    if shows_work_tree:
        pairs = [_in_work_tree(pair, repository.top, reverse) for pair in pairs]
    if len(pairs) == 1 and (paths := call.blob_paths(_start_folder)):
        pairs = [_renamed(pairs[0], paths[::-1] if reverse else paths, repository.top)]
    repository.prefetch(side for pair in pairs for side in pair.sides if not side.file)
    repository.attributes.load(side.path for pair in pairs for side in pair.sides)
    if setup.view.format == "html":
        from lcsdiff.git.history.titles import title_of

        setup = setup._replace(view=setup.view._replace(title=title_of(call)))
    by_git = drawn_by_git(call, config, setup, repository, _start_folder)
    outcome = show_change(pairs, repository, setup, flags, pager, by_git)
    return outcome.status(report_difference=flags.exit_code or flags.quiet)


def _leave_to_git(
    call: GitCall,
    flags: GitLcsdiffFlags,
    config: Config,
    setup: Setup,
    screen: Terminal,
    pager: AbstractContextManager[None] | None,
) -> int:
    from lcsdiff.cli.diffing.by_git import made_safe, options_for_git
    from lcsdiff.git.caller.rerun import undriven

    complain(*setup.notes)
    summaries = [
        word.replace("-q", "--quiet") for word in flags.words(SummaryFlags) if word != "-s"
    ]
    if flags.patch is False and not (flags.stat or flags.numstat or flags.shortstat):
        summaries.insert(0, "-s")
    words = undriven(call, [*options_for_git(setup), *summaries], config)
    with (
        pager or nullcontext(),
        Popen(["git", *words], executable=git_program(), stdout=PIPE) as git,
    ):
        assert git.stdout
        if setup.view.is_tinted:
            _paint(git.stdout.fileno(), call, flags, config, setup, screen)
        while lines := git.stdout.readlines(1 << 16):
            write(made_safe(b"".join(lines), setup.view))
    return TROUBLE if git.returncode > 3 else git.returncode  # --check has 2 and 3 of its own


def _paint(
    pipe: int, call: GitCall, flags: GitLcsdiffFlags, config: Config, setup: Setup, screen: Terminal
) -> None:
    from lcsdiff.cli.diffing.paged_commit import Painter
    from lcsdiff.cli.diffing.paged_stream import Stream
    from lcsdiff.cli.options.paging import PagerFlags

    own = PagerFlags().overlay(flags)
    own.format = setup.view.format
    Stream(pipe).show(Painter(own, config, screen, call), call, config)


def _listing(lister: "Popen[bytes]") -> bytes:
    try:
        return finish(lister)
    except GitError as error:
        if unknown := re.search(r"invalid option: (--[^=]+)", str(error)):
            raise GitLcsdiffFlags.unknown(unknown[1]) from None
        raise


def _listing_command(call: GitCall, folder: bytes, reverse: bool) -> list[str]:
    chosen = [Argument("--relative", from_os(folder)) if folder else Argument("--no-relative")]
    chosen += [Argument("-R")] * reverse
    chosen += call.arguments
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
