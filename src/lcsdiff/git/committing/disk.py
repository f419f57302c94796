"""Files under a root, by git's paths. No link is followed, not even one in a folder's place."""

import filecmp
import os
import shutil
import stat
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from lcsdiff.text import from_os, to_os


def walk_to(root: bytes, path: bytes) -> tuple[bytes, os.stat_result] | None:
    """The first thing on the way that is not a folder, or else the end."""
    names = path.split(b"/")
    for depth in range(1, len(names) + 1):
        try:
            status = os.lstat(os.path.join(root, reached := b"/".join(names[:depth])))
        except FileNotFoundError:
            return None
        if not stat.S_ISDIR(status.st_mode):
            break
    return reached, status


def last_folder(root: bytes, path: bytes) -> bytes:
    """The nearest above a missing path that is there."""
    while (path := os.path.dirname(path)) and not walk_to(root, path):
        pass
    return path


def file_at(root: bytes, path: bytes) -> os.stat_result | None:
    if (found := walk_to(root, path)) and found[0] == path:
        return found[1] if stat.S_IFMT(found[1].st_mode) in (stat.S_IFREG, stat.S_IFLNK) else None
    return None


def files_in(root: bytes, folder: bytes) -> Iterator[bytes]:
    waiting = [folder]
    for folder in waiting:
        for entry in list(os.scandir(os.path.join(root, folder))):
            if entry.is_dir(follow_symlinks=False):
                waiting.append(folder + b"/" + entry.name)
            else:
                yield folder + b"/" + entry.name


def spelled(root: bytes, path: bytes) -> bytes:
    """As the disk has it, where that ignores case or Unicode form, as on macOS and Windows."""
    found: list[bytes] = []
    for name in path.split(b"/"):
        with suppress(OSError):
            folder = os.path.join(root, *found)
            if name not in (names := _names_in(folder, os.stat(folder).st_mtime_ns)):
                name = next((each for each in names if _are_one(folder, each, name)), name)
        found.append(name)
    return b"/".join(found)


@lru_cache(maxsize=64)
def _names_in(folder: bytes, _as_of: int) -> frozenset[bytes]:
    return frozenset(os.listdir(folder))


def _are_one(folder: bytes, *names: bytes) -> bool:
    if len({unicodedata.normalize("NFD", from_os(name)).casefold() for name in names}) > 1:
        return False
    return os.path.samestat(*(os.lstat(os.path.join(folder, name)) for name in names))


def stamp(root: bytes, path: bytes) -> object:
    status = file_at(root, path)
    return status and (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)


def are_alike(one: bytes, other: bytes, path: bytes) -> bool:
    first, second = file_at(one, path), file_at(other, path)
    if not first or not second or first.st_mode != second.st_mode:
        return not first and not second
    if spelled(one, path) != spelled(other, path):
        return False
    files = os.path.join(one, path), os.path.join(other, path)
    if stat.S_ISLNK(first.st_mode):
        return os.readlink(files[0]) == os.readlink(files[1])
    return have_same_bytes(*files)


def have_same_bytes(one: bytes, other: bytes) -> bool:
    filecmp.clear_cache()  # it goes by size and time
    return filecmp.cmp(one, other, shallow=False)


def place(source: bytes, root: bytes, path: bytes) -> bool:
    """Spelled as it is in the source. False if something is in the way."""
    target = os.path.join(root, path := spelled(source, path))
    if found := walk_to(root, path):
        if found[0] != path or not stat.S_ISDIR(found[1].st_mode) or any(files_in(root, path)):
            return False
        shutil.rmtree(target)
    os.makedirs(os.path.dirname(target), exist_ok=True)
    shutil.copy2(os.path.join(source, path), target, follow_symlinks=False)
    return True


def respell_folders(root: bytes, path: bytes) -> None:
    """Give those above it the path's own spelling."""
    while path := os.path.dirname(path):
        if (found_as := spelled(root, path)) != path:
            with suppress(OSError):
                os.rename(os.path.join(root, found_as), os.path.join(root, path))


def remove_tree(folder: bytes) -> None:
    """By rmtree, as files_in() would walk through a junction on Windows."""

    def try_again(_: object, path: str, __: object) -> None:
        with suppress(OSError):
            _unlink(to_os(path))

    shutil.rmtree(folder, onerror=try_again)


def remove(root: bytes, path: bytes) -> None:
    """With the folders that this leaves empty, as git does."""
    _unlink(os.path.join(root, path))
    with suppress(OSError):
        while path := os.path.dirname(path):
            os.rmdir(os.path.join(root, path))


def _unlink(file: bytes) -> None:
    if os.name == "nt" and not os.path.islink(file):  # which deletes no read-only file
        os.chmod(file, stat.S_IWRITE)
    os.unlink(file)
