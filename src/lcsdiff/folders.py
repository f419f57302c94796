"""Pair the files of two folders by their paths."""

import os
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase

from lcsdiff.model import FilePair, Version, git_mode
from lcsdiff.text import to_os

OnError = Callable[[OSError], None]


def pair_folders(
    old: bytes | None,
    new: bytes | None,
    on_error: OnError,
    *,
    follow_links: bool,
    exclude: Sequence[str] = (),
) -> list[FilePair]:
    """None stands for an empty folder."""
    unread: list[bytes] = []
    skipped = (b".git", *map(to_os, exclude))
    old_files, new_files = (
        _files(top, on_error, unread, follow_links, skipped) if top else {} for top in (old, new)
    )
    hidden = tuple(unread)  # what could not be listed must not look added or deleted
    return [
        FilePair(old_files.get(path, Version(path)), new_files.get(path, Version(path)))
        for path in sorted(old_files.keys() | new_files.keys())
        if not (path + b"/").startswith(hidden)
    ]


def _files(
    top: bytes, on_error: OnError, unread: list[bytes], follow_links: bool, skipped: Sequence[bytes]
) -> dict[bytes, Version]:
    found = {}
    folders = [b""]
    while folders:
        folder = folders.pop()
        try:
            with os.scandir(os.path.join(top, folder)) as entries:
                for entry in entries:
                    path = folder + entry.name
                    if any(fnmatchcase(entry.name, pattern) for pattern in skipped):
                        continue
                    if entry.is_dir(follow_symlinks=False):
                        folders.append(path + b"/")
                    elif entry.is_file() or entry.is_symlink():
                        mode = git_mode(
                            entry.stat(follow_symlinks=follow_links and entry.is_file())
                        )
                        found[path] = Version(path, mode, file=entry.path)
                    else:  # reading a pipe or a device could wait for ever
                        on_error(OSError(0, "not a regular file, so not compared", entry.path))
                        unread.append(path + b"/")
        except OSError as error:
            on_error(error)
            unread.append(folder)
    return found
