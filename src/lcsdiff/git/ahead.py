"""Ask git now what will be wanted soon, so that it answers while Python is still loading.

This is only ever a short cut. Whatever fails here is asked again in the usual way, which names the
cause. It loads first, and so without `subprocess`, which alone takes longer than git does.
"""

import os
import sys

from lcsdiff.programs import program

CONFIG = ("config", "-z", "--list")
# git prints no --show-cdup line without a work tree; "true" or "false" marks that place.
LAYOUT = (
    *("rev-parse", "--show-object-format", "--absolute-git-dir", "--git-path", "objects"),
    *("--show-cdup", "--is-bare-repository", "--glob=refs/replace/*"),
)
SHORT_ID = ("rev-parse", "--short", "0" * 40)

Words = tuple[str | bytes, ...]
_asked: dict[Words, tuple[int, int, int]] = {}  # who asked, git's process id, and its output


def ask(words: Words) -> None:
    """For a command that reads no input and changes nothing."""
    if sys.platform == "win32" or words in _asked:
        return
    try:
        answer, outlet = os.pipe()
    except OSError:
        return
    actions = [
        (os.POSIX_SPAWN_DUP2, outlet, 1),
        *((os.POSIX_SPAWN_OPEN, file, os.devnull, os.O_RDWR, 0) for file in (0, 2)),
    ]
    try:
        git = os.posix_spawn(program("git"), ["git", *words], os.environ, file_actions=actions)
        _asked[words] = os.getpid(), git, answer
    except (OSError, ValueError, AttributeError):
        os.close(answer)
    os.close(outlet)


def take(words: Words) -> bytes | None:
    """The answer, once, if that was asked and succeeded."""
    if words not in _asked or _asked[words][0] != os.getpid():
        return None
    _, git, answer = _asked.pop(words)
    with open(answer, "rb", buffering=0) as stream:
        output = stream.read()
    try:
        return None if os.waitpid(git, 0)[1] else output
    except ChildProcessError:
        return None


def finish() -> None:
    for words in list(_asked):
        take(words)
