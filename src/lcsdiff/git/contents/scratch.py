"""A place for what git must write, so that it never lands in the user's repository."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager

from lcsdiff.children import at_the_end
from lcsdiff.errors import LcsdiffError
from lcsdiff.text import to_os

_janitors: list["subprocess.Popen[bytes]"] = []


@contextmanager
def scratch_folder() -> Iterator[str]:
    path, janitor = _make_folder()
    try:
        yield path
    finally:
        _remove(path)
        if janitor:
            janitor.kill()
            janitor.communicate()


@contextmanager
def scratch_objects(objects: str) -> Iterator[dict[str, str]]:
    """An environment in which git reads that folder of objects, but writes to a scratch one."""
    with scratch_folder() as path:
        yield _beside(objects, path)


def quarantine(objects: str) -> dict[str, str]:
    """The same, until this process and its forked children have ended."""
    path, janitor = _make_folder()
    if janitor:
        _janitors.append(janitor)
    else:
        at_the_end(lambda: _remove(path))
    return _beside(objects, path)


def _remove(path: str) -> None:
    from lcsdiff.git.committing.disk import remove_tree

    remove_tree(to_os(path))


def _beside(objects: str, path: str) -> dict[str, str]:
    os.mkdir(os.path.join(path, "info"))
    with open(os.path.join(path, "info", "alternates"), "wb") as file:
        file.write(to_os(os.path.abspath(objects)) + b"\n")
    return {**os.environ, "GIT_OBJECT_DIRECTORY": path}


def _make_folder() -> "tuple[str, subprocess.Popen[bytes] | None]":
    import tempfile

    try:
        path = tempfile.mkdtemp(prefix="lcsdiff-")
    except OSError:
        raise LcsdiffError("cannot make a temporary folder; set TMPDIR to a writable one") from None
    if os.name != "posix":
        return path, None
    # However we end, the janitor's stdin closes, and it cleans up in our place.
    return path, subprocess.Popen(
        ["/bin/sh", "-c", 'read _; rm -rf -- "$0"', path],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        cwd="/",  # not a work tree, where a relative entry of PATH could find an rm
        start_new_session=True,
    )
