"""Junctions, and where git keeps its tools."""

import os
import re
import stat
import sys

assert sys.platform == "win32"
import _winapi  # noqa: E402

_GIT_FOR_WINDOWS = re.compile(r"(?i)(.+?)[/\\](?:cmd|(?:\w+(?:32|64)[/\\])?bin)[/\\]+git\.exe")


def is_junction(entry: os.DirEntry[str]) -> bool:
    """A link to a folder, which Python takes for a folder. npm and pnpm make them."""
    return entry.stat(follow_symlinks=False).st_reparse_tag == stat.IO_REPARSE_TAG_MOUNT_POINT


def make_junction(folder: str, path: str) -> None:
    if os.path.isdir(folder):
        _winapi.CreateJunction(folder, path)


def shipped_with(git: str, name: str) -> str | None:
    """Git for Windows has a shell and less, but by default puts only its `cmd` folder on PATH."""
    if not (top := _GIT_FOR_WINDOWS.fullmatch(git)):
        return None
    found = (os.path.join(top[1], folder, f"{name}.exe") for folder in ("bin", r"usr\bin"))
    return next(filter(os.path.isfile, found), None)
