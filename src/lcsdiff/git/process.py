"""Run git: once for an answer, or kept open for many questions."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import IO, TYPE_CHECKING

from lcsdiff.children import running
from lcsdiff.errors import LcsdiffError
from lcsdiff.git import ahead
from lcsdiff.pipes import readable
from lcsdiff.programs import find_program
from lcsdiff.text import from_os

if TYPE_CHECKING:
    from subprocess import Popen

Word = str | bytes

# These change what a pathspec means, so they must be off for one that we write.
PATHSPEC_MODES = [f"GIT_{kind}_PATHSPECS" for kind in ("LITERAL", "GLOB", "NOGLOB", "ICASE")]
OLDEST_GIT = (2, 31)


class GitError(LcsdiffError):
    """Git ran and failed. The message is git's own."""


class GitMissingError(LcsdiffError):
    pass


def git_program() -> str:
    if path := find_program("git"):
        return path
    raise GitMissingError("git is not on PATH; install it, or add its folder to PATH")


def start_git(*words: Word, env: Mapping[str, str] | None = None) -> "Popen[bytes]":
    from subprocess import PIPE, Popen

    # With no pipe inherited, git never keeps a pager waiting or prints a second line of error.
    return Popen(["git", *words], 1 << 16, git_program(), PIPE, PIPE, PIPE, env=env)


def finish(process: "Popen[bytes]", feed: bytes = b"", *, may_miss: bool = False) -> bytes:
    """Git's output. With `may_miss`, exit code 1 means only that nothing was found."""
    output, errors = process.communicate(feed)
    if process.returncode and not (may_miss and process.returncode == 1):
        raise GitError(f"git: {first_complaint(errors, process.returncode)}")
    return output


def run_git(
    *words: Word, feed: bytes = b"", env: Mapping[str, str] | None = None, may_miss: bool = False
) -> bytes:
    if env is None and (answer := ahead.take(words)) is not None:
        return answer
    return finish(start_git(*words, env=env), feed, may_miss=may_miss)


def git_words(*words: Word, may_miss: bool = False) -> list[str]:
    """For commands that print object ids."""
    return from_os(run_git(*words, may_miss=may_miss)).split()


def git_line(*words: Word, may_miss: bool = False) -> str:
    """For commands that print one path or value, which may itself end in whitespace."""
    return from_os(run_git(*words, may_miss=may_miss)).removesuffix("\n")


def git_version() -> tuple[int, ...]:
    found = re.search(r"(\d+)\.(\d+)", git_line("version"))
    return (int(found[1]), int(found[2])) if found else OLDEST_GIT


def refuse_old_git() -> None:
    if (version := git_version()) < OLDEST_GIT:
        have, need = (".".join(map(str, numbers)) for numbers in (version, OLDEST_GIT))
        raise LcsdiffError(f"git {have} is too old; lcsdiff needs git {need} or later")


def outside_this_repository(env: Mapping[str, str] = os.environ) -> dict[str, str]:
    """An environment in which git finds the repository of another folder."""
    local = git_words("rev-parse", "--local-env-vars")
    return {name: value for name, value in env.items() if name not in local}


def first_complaint(errors: bytes, status: int) -> str:
    lines = [line for line in from_os(errors).strip().splitlines() if not line.startswith("hint:")]
    grave = [line for line in lines if line.startswith(("fatal: ", "error: "))]
    return (grave or lines or [f"exit code {status}"])[0].removeprefix("fatal: ")


class Coprocess:
    """A read-only git command that answers on stdout what it is asked on stdin."""

    def __init__(self, *words: str, env: Mapping[str, str] = os.environ) -> None:
        self._words = words
        self._env = env
        self._warnings = b""

    def ask(self, question: bytes) -> IO[bytes]:
        """Send one question. Returns the stream to read the whole answer from."""
        if self not in running():
            running()[self] = start_git(*self._words, env={**self._env, "GIT_FLUSH": "1"})
        process = running()[self]
        assert process.stdin and process.stdout and process.stderr
        with suppress(OSError):  # git has ended, which the answer will show
            os.write(process.stdin.fileno(), question)
        self._warnings = _wait_for_answer(process.stdout.fileno(), process.stderr.fileno())
        return process.stdout

    def failure(self) -> GitError:
        """Call when an answer was cut short. The next question starts git again."""
        process = running().pop(self)
        errors = self._warnings + process.communicate()[1]
        return GitError(f"git: {first_complaint(errors, process.returncode)}")


def _wait_for_answer(answers: int, warnings: int) -> bytes:
    """Drain warnings meanwhile: git would stall on a full pipe of them."""
    drained = b""
    while answers not in readable([answers, warnings]):
        drained = drained[-4096:] + os.read(warnings, 1 << 16)
    return drained
