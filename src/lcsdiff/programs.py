"""Find a program on PATH, and nowhere else.

Git runs us at the top of a work tree. Windows looks for a bare name there first, and so does
any system where PATH has an empty or relative entry.
"""

import errno
import os
import sys


def find_program(name: str) -> str | None:
    is_windows = sys.platform == "win32"
    for entry in os.environ.get("PATH", os.defpath).split(os.pathsep):
        path = os.path.join(entry.strip('"'), f"{name}.exe") if is_windows else f"{entry}/{name}"
        if entry and os.path.isabs(path) and os.access(path, os.X_OK) and os.path.isfile(path):
            return path
    return None


def program(name: str) -> str:
    """The full path, which is what every start of a program must be given."""
    if path := find_program(name):
        return path
    raise FileNotFoundError(errno.ENOENT, "not found on PATH", name)


def shell(command: str, *arguments: str) -> list[str]:
    """A command line that runs the user's own command, as git would."""
    return [program("sh"), "-c", command + ' "$@"' * bool(arguments), command, *arguments]
