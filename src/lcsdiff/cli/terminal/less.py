"""Set less up for our views, whatever its version and the user's settings."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from functools import cache

from lcsdiff.cli.terminal.background import may_answer_late
from lcsdiff.errors import LcsdiffError
from lcsdiff.programs import find_tool

_FIRST_WITH_LINKS = 566
_FILE = r"([| ][| ]+)?(diff -|=== |▌)"  # perhaps after a graph
_COMMIT = (
    r"([|\/_ ]*[*o<>=][-.]* [|\/_ ]*)?(commit )?[0-9a-f]{7,}( |$)|[0-9-]+: +[0-9a-f-]+ [=!<>] "
)
# A late answer from the terminal opens a search, which its own last character then gives up.
_LATE_ANSWERS = r"""#command
\e]11; noaction /
\e[? noaction
#line-edit
\e\\ abort
^G abort
"""


def is_less(command: str) -> bool:
    return bool(re.search(r"\bless\b", command))


@cache
def passes_links(command: str) -> bool:
    """An older less, or BusyBox's, prints them as text."""
    if not (named := re.search(r"((?:\w:)?/[^'\"]*/)?\bless(\.exe)?\b", command)):
        return True
    import subprocess

    with suppress(OSError):
        if program := named[0] if named[1] else find_tool("less"):
            said = subprocess.run([program, "-V"], stdin=subprocess.DEVNULL, capture_output=True)
            version = re.match(rb"less (\d+)", said.stdout)
            return bool(version and int(version[1]) >= _FIRST_WITH_LINKS)
    return False


@contextmanager
def settings(env: Mapping[str, str]) -> Iterator[dict[str, str]]:
    """The variables to add to those."""
    from lcsdiff.git.contents.scratch import scratch_folder

    # Erasing to the edge is what makes a tint solid, and before 600 less does not let it through.
    added = {
        "LESS": f"-R {env['LESS']}",
        "LESSANSIENDCHARS": env.get("LESSANSIENDCHARS", "m") + "K",
    }
    with ExitStack() as cleanup:
        with suppress(OSError, LcsdiffError):
            folder = cleanup.enter_context(scratch_folder())
            files = {"LESSHISTFILE": _history_with(f"^({_FILE}|{_COMMIT})")}
            if may_answer_late() and "LESSKEYIN_SYSTEM" not in env:
                files["LESSKEYIN_SYSTEM"] = _LATE_ANSWERS.encode()
            for name, content in files.items():
                with open(path := os.path.join(folder, name), "wb") as file:
                    file.write(content)
                added[name] = path
        yield added


def _history_with(search: str) -> bytes:
    """Less's history, with this as the last search, and so the one that n repeats.
    To search at the start would skip the first lines, and wait for ever on a log with no patch."""
    state = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
    usual = f"{state}/lesshst", os.path.expanduser("~/.lesshst")
    history = b".less-history-file:\n"
    for path in filter(os.path.isfile, [os.environ.get("LESSHISTFILE") or "", *usual]):
        with open(path, "rb") as theirs:
            history = theirs.read() or history
        break
    return history + f'.search\n"{search}\n'.encode()
