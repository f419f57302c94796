"""No option is ignored: a pair that an option of git's reshapes is printed by git."""

import os
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from lcsdiff.cli.diffing.one_file import Rendered, attempt, diffs_of, draw
from lcsdiff.cli.diffing.settings import Setup
from lcsdiff.cli.options.diffing import GitFlags
from lcsdiff.diff.files import FileDiff, Source
from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.config import Config
from lcsdiff.git.contents.repository import Repository
from lcsdiff.model import SUBMODULE, FilePair
from lcsdiff.text import from_os, shown, to_os
from lcsdiff.views.header import git_header, names
from lcsdiff.views.style import ViewOptions

ByGit = Callable[[FilePair], Rendered | None]  # None for a pair that is ours to draw


def drawn_by_git(
    call: GitCall, config: Config, setup: Setup, source: Source, start_folder: Callable[[], str]
) -> ByGit:
    """`start_folder` leads from the top of the repository to where the user is."""
    if not setup.asks_git and not setup.asks_git_for_submodules:
        return lambda _: None
    return _Handover(call, config, setup, source, start_folder).render


class _Handover:
    def __init__(
        self,
        call: GitCall,
        config: Config,
        setup: Setup,
        source: Source,
        start_folder: Callable[[], str],
    ) -> None:
        from lcsdiff.git.caller.rerun import OwnDiff

        self._setup, self._source = setup, source
        view = setup.view
        rest = call._replace(arguments=GitFlags().leave(call.arguments))
        prefixes = view.src_prefix, view.dst_prefix
        if setup.chosen.reverse_sides:  # git swaps them again
            prefixes = prefixes[::-1]
        place = partial(_place, source, start_folder)
        self._git = OwnDiff(rest, options_for_git(setup), prefixes, config, place)

    def render(self, pair: FilePair) -> Rendered | None:
        is_submodule = {pair.old.mode, pair.new.mode} - {0} == {SUBMODULE}
        if pair.relation == "unmerged" or not (self._setup.asks_git or is_submodule):
            return None
        return attempt(pair, lambda: self._render(pair))

    def _render(self, pair: FilePair) -> Rendered:
        setup, view = self._setup, self._setup.view
        # Git prints no section for a file without changes, and we would look for one for ever.
        diffs = diffs_of(pair, self._source, setup)
        if not diffs and (pair.old.mode or pair.new.mode):
            return Rendered()
        first_line = next(git_header(FileDiff(pair), view))
        section = self._git.section(pair, first_line, names(pair, view)[1], view.line_prefix)
        if section is not None:
            return Rendered(made_safe(section, view), differs=True)
        asked = setup.asks_git or setup.asks_git_for_submodules
        note = f"{from_os(pair.path)}: git would not print it again, so {asked} had no effect"
        return draw(diffs, view)._replace(notes=[note])


def options_for_git(setup: Setup) -> Sequence[str]:
    """Those that we share with git, wherever they were given; and our choice of colour."""
    words = setup.chosen.words(GitFlags)
    settled = ("--color=", "--no-prefix", "--default-prefix", "--word-diff=none")
    words = [word for word in words if not word.startswith(settled)]
    return [*words, "--color=always" if setup.view.palette.reset else "--color=never"]


def made_safe(output: bytes, view: ViewOptions) -> bytes:
    """For a person, all of git's output but its colours stays text."""
    if not view.watched:
        return output
    from lcsdiff.patch.colors import shown_in_color  # the driver's start has no use for it

    return (shown_in_color(output) if view.palette.reset else shown(output)).encode()


def _place(source: Source, start_folder: Callable[[], str]) -> tuple[bytes, Mapping[str, str]]:
    if not isinstance(source, Repository) or not source.has_work_tree:
        return b".", os.environ
    top = os.path.abspath(source.top)
    env = {**os.environ, "GIT_DIR": source.git_dir, "GIT_WORK_TREE": from_os(top)}
    return os.path.join(top, to_os(start_folder())), env
