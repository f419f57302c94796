"""What the git command that runs a hook is about to do.

It tells the hook nothing of --amend or of the message, so those are read from its command line.
"""

import os
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from lcsdiff.arguments import Argument, scan
from lcsdiff.git.caller import ancestors
from lcsdiff.git.caller.commandline import split_git_call
from lcsdiff.git.history.commits import message_of
from lcsdiff.git.process import git_line, run_git
from lcsdiff.text import to_os

SPLIT_FOLDER = "lcsdiff-split-"  # how the name of the folder with split's index starts

_SHORT = {"-C": "--reuse-message", "-c": "--reedit-message", "-F": "--file", "-m": "--message"}
_LONG_VALUES = (
    *_SHORT.values(),
    *"--author --cleanup --date --fixup --pathspec-from-file --squash --template --trailer".split(),
)
# Git takes any start of a long option that is not ambiguous; no hook runs after one that is.
_FULL_NAMES = _SHORT | {
    name[:end]: name
    for name in (*_LONG_VALUES, "--amend", "--no-amend")
    for end in range(len("--m"), len(name) + 1)
}
_NEED_VALUE = {"-t", *(start for start, name in _FULL_NAMES.items() if name in _LONG_VALUES)}
_MAX_MESSAGE_BYTES = 1 << 20


class Committing(NamedTuple):
    is_hook: bool = False  # of a commit or a merge
    amends: bool = False
    options: Sequence[Argument] = ()  # by their full names
    is_hidden: bool = False  # a git runs us, but its command line cannot be seen

    @property
    def hides_message(self) -> bool:
        return self.is_hidden or any(not os.path.isfile(path) for path in self._files())

    def message(self, git_dir: str) -> bytes:
        """All that is settled of it before the editor opens."""
        if not self.is_hook and not self.amends:
            return b""
        message = self._body(git_dir).strip() or b"subject"
        trailers = [f"--trailer={value}" for value in self._values("--trailer")]
        return run_git("interpret-trailers", "--no-divider", *trailers, feed=message + b"\n")

    def _values(self, *names: str) -> list[str]:
        return [value or "" for name, value in self.options if name in names]

    def _files(self) -> list[str]:
        start = os.environ.get("GIT_PREFIX", "")
        return [os.path.join(start, name) for name in self._values("--file")[-1:]]

    def _body(self, git_dir: str) -> bytes:
        if paragraphs := self._values("--message"):
            subject = ["fixup!"] * bool(self._values("--fixup", "--squash"))
            return to_os("\n\n".join([*subject, *paragraphs]))
        for path in self._files():
            return _text_of(path)
        for name in self._values("--reuse-message", "--reedit-message")[-1:]:
            return message_of(name)
        for name in self._values("--fixup")[-1:]:
            return message_of(name.removeprefix("amend:")) if name.startswith("amend:") else b""
        if self.amends:
            return message_of("HEAD")
        return b"".join(_text_of(os.path.join(git_dir, f"{of}_MSG")) for of in ("SQUASH", "MERGE"))


def committing() -> Committing:
    if (index := os.environ.get("GIT_INDEX_FILE")) is None:
        return Committing()
    if not (chain := ancestors.up_to_git()):  # as inside a container
        is_split = os.path.basename(os.path.dirname(index)).startswith(SPLIT_FOLDER)
        return Committing(amends=not is_split and _keeps_the_date_of_head(), is_hidden=True)
    command, words = split_git_call(chain[-1].words)
    if command not in ("commit", "merge"):
        return Committing()
    # To git merge, --squash is a switch.
    need_value = (
        _NEED_VALUE if command == "commit" else {"-m", "-F", "--message", "--file", "-s", "-X"}
    )
    options = [
        Argument(_FULL_NAMES.get(name, name), value)
        for name, value in scan(words, need_value, ("-S", "-u"))
    ]
    amends = [name == "--amend" for name, _ in options if name in ("--amend", "--no-amend")]
    return Committing(True, any(amends[-1:]), options)


def stages_for_itself() -> bool:
    """As under `git commit -a`, or with paths. If the commit fails, that index is thrown away."""
    return os.environ.get("GIT_INDEX_FILE", "").endswith(".lock")


def _text_of(path: str) -> bytes:
    """Not of a pipe, which git has read to its end."""
    with suppress(OSError):
        if os.path.isfile(path):
            with open(path, "rb") as file:
                return file.read(_MAX_MESSAGE_BYTES)
    return b""


def _keeps_the_date_of_head() -> bool:
    date = os.environ.get("GIT_AUTHOR_DATE", "").removeprefix("@")
    if not date or not git_line("rev-parse", "-q", "--verify", "HEAD", may_miss=True):
        return False
    return git_line("rev-list", "-1", "--format=%ad", "--date=raw", "HEAD").endswith(f"\n{date}")
