"""`lcsdiff-driver`: git calls it once for each file."""

import os
import sys
from collections.abc import Sequence
from typing import NamedTuple

from lcsdiff.cli.diffing.by_git import ByGit, drawn_by_git
from lcsdiff.cli.diffing.one_file import Rendered, render_pair
from lcsdiff.cli.diffing.settings import Setup, settle
from lcsdiff.cli.help.usage import answered
from lcsdiff.cli.options.diffing import DRIVER, DriverFlags, GitFlags
from lcsdiff.cli.terminal.output import Terminal, complain, terminal, write
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.caller import ancestors, exit_code, protocol
from lcsdiff.git.caller.commandline import NO_CALL, GitCall, parse_git_call
from lcsdiff.git.config import Config, read_config
from lcsdiff.git.contents.plain_files import Files
from lcsdiff.git.contents.repository import repository_or_files
from lcsdiff.git.process import git_version
from lcsdiff.model import FilePair
from lcsdiff.views.style import PLAIN, ViewOptions

_WRONG_EXIT_CODE = (
    "git's exit code can be wrong when changes are ignored under a driver;"
    " use git lcsdiff, or add --no-ext-diff"
)
_OUTPUT_REACHES_DRIVERS = (2, 52)
_OUTPUT_IS_LOST = "this git does not send a driver's diff to --output; use > FILE, or git lcsdiff"


def run(words: list[str], ticket: str = "", *, as_difftool: bool = False) -> int:
    by_hand = not protocol.called_by_git() and protocol.count_git_arguments(words) == 1
    if by_hand and (not words or words[-1].startswith("-")):
        asked = [word for word in words if word in ("--help", "--version")]
        answered(DRIVER, DriverFlags.parse(asked or ["-h"])[0])
        return 0
    driver = Driver(as_difftool=as_difftool)
    rendered = driver.render(words, terminal())
    is_first = os.environ.get("GIT_DIFF_PATH_COUNTER", "1") == "1"
    complain(*driver.notes * is_first)
    if not printed(rendered.output):
        return 0
    complain(*rendered.notes)
    if sys.platform != "win32" and ticket and driver.git and driver.expects_more:
        from lcsdiff.cli.worker.server import start_worker

        complain(*start_worker(ticket, driver.git, driver.answer) * is_first)
    return rendered.status


def printed(output: bytes) -> bool:
    """False if nobody reads any more, and then git is stopped."""
    try:
        write(output)
    except BrokenPipeError:
        ancestors.stop_git()
        return False
    return True


class _Prepared(NamedTuple):
    setup: Setup
    source: Files
    by_git: ByGit
    reverse: bool


class Driver:
    """All that holds for one run of git. The worker keeps it between files."""

    def __init__(self, *, as_difftool: bool = False) -> None:
        chain = ancestors.up_to_git()
        self._call = parse_git_call(chain[-1].words) if chain else NO_CALL
        self.git = chain[-1].pid if chain else 0
        self._as_difftool = as_difftool
        self._config = read_config()
        if self._call.has("--output"):  # git starts its pager, but we do not write to it
            os.environ.pop("GIT_PAGER_IN_USE", None)
        self._may_be_trusted = not as_difftool and exit_code.may_be_trusted(self._config)
        self._prepared: dict[tuple[tuple[str, ...], Terminal], _Prepared] = {}
        self.notes: list[str] = []

    @property
    def expects_more(self) -> bool:
        """In a log, the total is only that of one commit."""
        return self._call.command != "diff" or os.environ.get("GIT_DIFF_PATH_TOTAL") != "1"

    def answer(
        self, words: list[str], terminal: Terminal, between: list[ancestors.Process]
    ) -> Rendered | None:
        """For the worker, which leaves to a Python of its own whatever is not a plain call."""
        if self._as_difftool:
            words = protocol.difftool_arguments(words, between)
        return self.render(words, terminal) if protocol.count_git_arguments(words) > 1 else None

    def render(self, words: Sequence[str], terminal: Terminal) -> Rendered:
        split = len(words) - protocol.count_git_arguments(words)
        key = tuple(words[:split]), terminal
        if is_first := key not in self._prepared:
            self._prepared[key] = self._prepare(*key)
        setup, source, by_git, reverse = self._prepared[key]
        pair = protocol.parse_pair(words[split:], setup.view.folder)
        if is_first:
            source.warm_up(pair.path)
        shown = pair.reversed() if reverse else pair
        if self._call.has("--no-index") and _is_lost(pair):
            lost = "git passes no pipe or stdin to a driver; use lcsdiff OLD NEW"
            rendered = Rendered(notes=[lost], failed=True)
        elif not (pair.old.mode or pair.new.mode or pair.relation):
            rendered = by_git(shown) or Rendered()  # a conflict, in a merge that is done again
        elif self._call.prints_nothing:
            rendered = render_pair(shown, source, setup)._replace(output=b"")
        else:
            rendered = by_git(shown) or render_pair(shown, source, setup)
        # Unless it trusts us, git takes any code but 0 for a crash, and drops the remaining files.
        is_trusted = self._may_be_trusted and exit_code.is_trusted(
            self._config, source, pair.old.path
        )
        return rendered._replace(status=int(is_trusted and (rendered.differs or rendered.failed)))

    def _prepare(self, words: Sequence[str], terminal: Terminal) -> _Prepared:
        flags, operands = DriverFlags.parse(words)
        if operands:
            raise LcsdiffError("these are not the arguments of git's diff driver; see --help")
        if flags.given(GitFlags.relative):
            raise LcsdiffError("--relative chooses files, so give it to git diff, not the driver")
        call, config = self._call, self._config
        reverse, from_git = flags.reverse_sides, GitFlags()
        from_git.leave(call.arguments)
        flags.overlay(from_git).reverse_sides = reverse != from_git.reverse_sides
        setup = settle(flags, config, terminal, call, _start_folder)
        if not words and not terminal.is_tty and _is_for_our_pager(setup, config, call):
            patch = setup.view._replace(format="unified", folds=False, palette=PLAIN, watched=False)
            setup = setup._replace(view=patch)
        if setup.view.format == "html":
            setup.notes.append("a page needs the whole change: git lcsdiff --format html > x.html")
            setup = setup._replace(view=setup.view._replace(format="unified", folds=False))
        if call.has("--quiet", "--exit-code") and _ignores(from_git) and not self._may_be_trusted:
            setup.notes.append(_WRONG_EXIT_CODE)
        if call.has("--output") and git_version() < _OUTPUT_REACHES_DRIVERS:
            setup.notes.append(_OUTPUT_IS_LOST)
        self.notes = setup.notes
        source = repository_or_files(config, setup.abbrev, decode=not setup.view.is_patch)
        by_git = drawn_by_git(call, config, setup, source, _start_folder)
        return _Prepared(setup, source, by_git, reverse)


def _is_for_our_pager(setup: Setup, config: Config, call: GitCall) -> bool:
    """It draws an exact patch better than we can: it sees all files, and can ask the terminal."""
    view = setup.view
    is_usual = (
        (view.format == "unified" or (view.folds and view.is_tinted))
        and not view.word_diff
        and not view.line_prefix
    )
    if not view.watched or not is_usual or view.signs != ViewOptions().signs:
        return False
    from lcsdiff.cli.terminal.paging import is_paged_by_us

    return (
        not setup.asks_git
        and not setup.asks_git_for_submodules
        and is_paged_by_us(config, call.command)
    )


def _ignores(flags: GitFlags) -> bool:
    at_ends = flags.ignore_space_at_eol or flags.ignore_cr_at_eol
    lines = flags.ignore_blank_lines or bool(flags.ignore_matching_lines)
    return flags.ignore_all_space or flags.ignore_space_change or at_ends or lines


def _start_folder() -> str:
    return os.environ.get("GIT_PREFIX", "")


def _is_lost(pair: FilePair) -> bool:
    return any(
        side.path == b"-" or side.path.startswith((b"/dev/fd/", b"/proc/self/fd/"))
        for side in pair.sides
    )
