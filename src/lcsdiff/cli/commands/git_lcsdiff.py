"""`git lcsdiff`: what `git diff` would show, in one process."""

import os
import re

from lcsdiff.arguments import Argument, scan
from lcsdiff.cli.diffing.for_a_person import settled_and_paged
from lcsdiff.cli.help.usage import answered
from lcsdiff.cli.options.diffing import GIT_LCSDIFF, GitLcsdiffFlags
from lcsdiff.cli.terminal.output import STDOUT
from lcsdiff.errors import LcsdiffError
from lcsdiff.git import ahead
from lcsdiff.git.caller import commandline
from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.caller.git_only_options import OTHER_OUTPUTS
from lcsdiff.git.config import read_config
from lcsdiff.git.contents.changed_files import RAW, READ_ONLY_DIFF, pairs_in
from lcsdiff.git.process import GitError, git_line, run_git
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

    def leave_to_git() -> int:
        from lcsdiff.cli.diffing.left_to_git import show_by_git

        return show_by_git(call, flags, config, setup, screen, pager)

    stat_layout = flags.stat and {"diff.statgraphwidth", "diff.statnamewidth"} & config.keys()
    if setup.asks_git or call.has("--stat", *OTHER_OUTPUTS) or stat_layout:
        return leave_to_git()
    if call.has("--no-index") or _names_outside_files(call):
        from lcsdiff.cli.commands import compare

        kept = (given for given in arguments if given.name not in ("--no-index", "--output"))
        return compare.run([word for argument in kept for word in argument.words()], call=call)
    reverse = flags.reverse_sides
    # Git finds renames on one core, while we load and get ready on another.
    ahead.ask(lister := _listing_command(call, setup.view.folder, reverse))
    from lcsdiff.cli.diffing.by_git import drawn_by_git
    from lcsdiff.cli.diffing.whole_change import show_change
    from lcsdiff.git.contents.repository import Repository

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


def _listing(words: ahead.Words) -> bytes:
    try:
        return run_git(*words)
    except GitError as error:
        if unknown := re.search(r"invalid option: (--[^=]+)", str(error)):
            raise GitLcsdiffFlags.unknown(unknown[1]) from None
        raise


def _listing_command(call: GitCall, folder: bytes, reverse: bool) -> ahead.Words:
    chosen = [Argument("--relative", from_os(folder)) if folder else Argument("--no-relative")]
    chosen += [Argument("-R")] * reverse
    chosen += call.arguments
    words = [word for argument in chosen for word in argument.words()]
    return *READ_ONLY_DIFF, "--no-ext-diff", *RAW, *words


def _names_outside_files(call: GitCall) -> bool:
    """Git takes two paths as plain files when one of them is in no repository of ours."""
    paths = [value for name, value in call.arguments if not name and value]
    if len(paths) != 2 or not all(map(os.path.lexists, paths)):
        return False
    # Only git knows which spellings it takes for its own. Git diff decides that before it has read
    # its config, and with no index.
    words = "-c", "core.ignoreCase=false", "ls-files", "--deleted", "--", *paths
    try:
        run_git(*words, env=os.environ | {"GIT_INDEX_FILE": "/no/index"})
    except GitError:
        return True
    return False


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
