"""Junctions, and where git keeps its shell."""

import os
import stat
import sys

assert sys.platform == "win32"
import _winapi  # noqa: E402


def is_junction(entry: os.DirEntry[str]) -> bool:
    """A link to a folder, which Python takes for a folder. npm and pnpm make them."""
    return entry.stat(follow_symlinks=False).st_reparse_tag == stat.IO_REPARSE_TAG_MOUNT_POINT


def make_junction(folder: str, path: str) -> None:
    if os.path.isdir(folder):
        _winapi.CreateJunction(folder, path)


def shell_beside(git: str) -> str | None:
    """Git for Windows has one, but by default puts only its `cmd` folder on PATH."""
    folder = os.path.dirname(os.path.dirname(git))
    for top in folder, os.path.dirname(folder):
        if os.path.isfile(shell := os.path.join(top, "bin", "sh.exe")):
            return shell
    return None
