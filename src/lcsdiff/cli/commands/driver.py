"""`lcsdiff-driver`: git calls it once for each file."""

import os
from collections.abc import Sequence
from contextlib import suppress

from lcsdiff.cli.options.diffing import DRIVER, DriverFlags, GitFlags
from lcsdiff.cli.output import Terminal, complain, terminal, write
from lcsdiff.cli.render import Rendered, render_pair
from lcsdiff.cli.settings import Setup, settle
from lcsdiff.cli.usage import answered
from lcsdiff.errors import LcsdiffError
from lcsdiff.git import ancestors, protocol
from lcsdiff.git.commandline import NO_CALL, parse_git_call
from lcsdiff.git.config import read_config
from lcsdiff.git.files import Files
from lcsdiff.git.process import GitError, GitMissingError
from lcsdiff.git.repository import Repository
from lcsdiff.model import FilePair

_WRONG_EXIT_CODE = (
    "git's exit code can be wrong when it ignores whitespace under a driver;"
    " use git lcsdiff, or add --no-ext-diff"
)


def run(words: list[str]) -> int:
    ticket = os.environ.pop("LCSDIFF_LAUNCHED", "")
    by_hand = not protocol.called_by_git() and protocol.count_git_arguments(words) == 1
    if by_hand and (not words or words[-1].startswith("-")):
        asked = [word for word in words if word in ("--help", "--version")]
        answered(DRIVER, DriverFlags.parse(asked or ["-h"])[0])
        return 0
    driver = Driver()
    rendered = driver.render(words, terminal())
    first = os.environ.get("GIT_DIFF_PATH_COUNTER", "1") == "1"
    try:
        complain(*driver.notes * first)
        write(rendered.output)
    except BrokenPipeError:
        ancestors.stop_git()
        return 0
    complain(*rendered.notes)
    if ticket and driver.expects_more:
        from lcsdiff.cli.worker import start_worker

        start_worker(ticket, driver.render)
    return 0  # git takes any other code for a crash, and drops the remaining files


class Driver:
    """All that holds for one run of git. The worker keeps it between files."""

    def __init__(self) -> None:
        chain = ancestors.up_to_git()
        self._call = parse_git_call(chain[-1].words) if chain else NO_CALL
        self._config = read_config()
        self._prepared: dict[tuple[tuple[str, ...], Terminal], tuple[Setup, Files, bool]] = {}
        self.notes: list[str] = []

    @property
    def expects_more(self) -> bool:
        """In a log, the total is only that of one commit."""
        return self._call.command != "diff" or os.environ.get("GIT_DIFF_PATH_TOTAL") != "1"

    def render(self, words: Sequence[str], terminal: Terminal) -> Rendered:
        split = len(words) - protocol.count_git_arguments(words)
        key = tuple(words[:split]), terminal
        if key not in self._prepared:
            self._prepared[key] = self._prepare(*key)
        setup, source, reverse = self._prepared[key]
        pair = protocol.parse_pair(words[split:], setup.view.folder)
        if self._call.has("--no-index") and _is_lost(pair):
            return Rendered(notes=["git passes no pipe or stdin to a driver; use lcsdiff OLD NEW"])
        if self._call.has("--quiet") or not (pair.old.mode or pair.new.mode or pair.relation):
            return Rendered()
        return render_pair(pair.reversed() if reverse else pair, source, setup)

    def _prepare(self, words: Sequence[str], terminal: Terminal) -> tuple[Setup, Files, bool]:
        flags, operands = DriverFlags.parse(words)
        if operands:
            raise LcsdiffError("these are not the arguments of git's diff driver; see --help")
        if flags.given(GitFlags.relative):
            raise LcsdiffError("--relative chooses files, so give it to git diff, not the driver")
        reverse, from_git = flags.reverse_sides, self._git_flags()
        flags.overlay(from_git).reverse_sides = reverse != from_git.reverse_sides
        setup = settle(flags, self._config, terminal, self._call, _start_folder)
        if setup.view.format == "html":
            setup.notes.append("a page needs the whole change: git lcsdiff --format html > x.html")
            setup = setup._replace(view=setup.view._replace(format="unified"))
        if self._call.has("--quiet", "--exit-code") and _ignores_space(from_git):
            setup.notes.append(_WRONG_EXIT_CODE)
        self.notes = setup.notes
        try:
            source: Files = Repository(self._config, setup.abbrev, decode=not setup.view.is_patch)
        except (GitError, GitMissingError):  # git diff --no-index works anywhere
            source = Files(setup.abbrev)
        return setup, source, reverse

    def _git_flags(self) -> GitFlags:
        flags = GitFlags()
        for argument in self._call.arguments:
            with suppress(LcsdiffError):  # git has accepted it, as it does a bare -U
                flags.take([argument])
        return flags


def _ignores_space(flags: GitFlags) -> bool:
    at_ends = flags.ignore_space_at_eol or flags.ignore_cr_at_eol
    return flags.ignore_all_space or flags.ignore_space_change or at_ends


def _start_folder() -> str:
    return os.environ.get("GIT_PREFIX", "")


def _is_lost(pair: FilePair) -> bool:
    return any(
        side.path == b"-" or side.path.startswith((b"/dev/fd/", b"/proc/self/fd/"))
        for side in pair.sides
    )
