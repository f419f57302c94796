"""Compare paths by what they lead to.

Links give a folder several spellings. So do case and Unicode form on macOS, where realpath() keeps
both, and on Windows case, short names and either slash.
"""

import os

from lcsdiff.text import from_os


def are_same(one: str | bytes, other: str | bytes) -> bool:
    try:
        first, second = os.stat(one), os.stat(other)
    except (OSError, ValueError):
        return False
    if first.st_ino:
        return os.path.samestat(first, second)
    # Some network drives number no file.
    return len({os.path.normcase(os.path.realpath(from_os(each))) for each in (one, other)}) == 1


def below(folder: str | bytes, path: str | bytes) -> str | None:
    """The way on from the folder, with slashes; None if the path does not lead through it."""
    head, names = os.path.abspath(from_os(path)), list[str]()
    while not are_same(folder, head):
        head, name = os.path.split(head)
        if not name:
            return None
        names.append(name)
    return "/".join(reversed(names))


def is_inside(folder: str | bytes, path: str | bytes) -> bool:
    """Whether it ends there, once its links are followed."""
    return below(folder, os.path.realpath(path)) is not None
