"""Find a program on PATH, and nowhere else.

Git runs us at the top of a work tree. Windows looks for a bare name there first, and so does
any system where PATH has an empty or relative entry.
"""

import errno
import os
import sys

_NEEDS_A_SHELL = frozenset("|&;<>()$`*?[#~%\n")


def find_program(name: str) -> str | None:
    is_windows = sys.platform == "win32"
    has_suffix = name.lower().endswith((".exe", ".com"))
    files = [name + ".exe", name + ".com"] if is_windows and not has_suffix else [name]
    for entry in os.environ.get("PATH", os.defpath).split(os.pathsep):
        for file in files:
            path = os.path.join(entry.strip('"') if is_windows else entry, file)
            if os.path.isabs(path) and os.access(path, os.X_OK) and os.path.isfile(path):
                return path
    return None


def program(name: str) -> str:
    """The full path, which is what every start of a program must be given."""
    if path := find_program(name):
        return path
    raise FileNotFoundError(errno.ENOENT, "not found on PATH", name)


def find_tool(name: str) -> str | None:
    """One that git would find for the user, which on Windows is also among its own."""
    path = find_program(name)
    if sys.platform == "win32" and not path and (git := find_program("git")):
        from lcsdiff.windows.files import shipped_with

        return shipped_with(git, name)
    return path


def shell(command: str, *arguments: str) -> list[str]:
    """A command line that runs the user's own command, as git would. A plain one needs no shell."""
    sh = find_tool("sh")
    if not sh and command.strip() and _NEEDS_A_SHELL.isdisjoint(command):
        from shlex import split

        try:
            name, *words = split(command)
        except ValueError:  # a quote is left open
            pass
        else:
            return [program(name), *words, *arguments]
    return [sh or program("sh"), "-c", command + ' "$@"' * bool(arguments), command, *arguments]
