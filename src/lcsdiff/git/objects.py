"""Read blobs by id: through pygit2, and through `git cat-file` wherever pygit2 cannot."""

import os
import sys
from collections.abc import Iterator
from functools import cached_property
from importlib import import_module
from importlib.machinery import PathFinder
from types import ModuleType
from typing import Any

from lcsdiff import limits
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.process import Coprocess, finish, start_git

_EXTENSION = "pygit2._pygit2"


class Objects:
    def __init__(self, folder: str | None) -> None:
        """`folder` is the object store, or None where only git reads it rightly."""
        self._folder = folder
        self._headers = Coprocess("cat-file", "--batch-check")
        self._contents = Coprocess("cat-file", "--batch")

    def read(self, oid: str) -> bytes:
        # Asking a backend directly skips a second hashing of the content, as git does.
        for backend in self._backends:
            try:
                limits.check_size(backend.read_header(oid)[1])
                data: bytes = backend.read(oid)[1]
                return data
            except LcsdiffError:
                raise
            except Exception:  # absent or damaged: git will fetch it, or say what is wrong
                continue
        if (found := self.look_up(oid.encode())) is None:
            raise LcsdiffError(f"object {oid} is missing or damaged; try git fsck")
        return found

    def look_up(self, name: bytes) -> bytes | None:
        """The content of whatever git calls `name`, such as `:path` for a staged file."""
        size = b"" if b"\n" in name else self._header(self._headers, name)[-1]
        if not size.isdigit():
            return None
        limits.check_size(int(size))
        stream = self._contents.ask(name + b"\n")
        if stream.readline().endswith(b" missing\n"):
            return None
        data = stream.read(int(size))
        if not stream.read(1):
            raise self._contents.failure()
        return data

    def abbreviate(self, oid: str, length: int) -> str:
        """The first `length` digits, or as many more as no other object starts with."""
        while length < len(oid) and self._names_another(oid[:length], oid):
            length += 1
        return oid[:length]

    def _names_another(self, prefix: str, oid: str) -> bool:
        if not self._backends:
            answer = self._header(self._headers, prefix.encode())
            return answer[-1] != b"missing" and answer[0] != oid.encode()
        for backend in self._backends:
            try:
                if str(backend.exists_prefix(prefix)) != oid:
                    return True
            except ValueError:  # ambiguous
                return True
            except Exception:  # absent, or a pack that git too would pass over
                continue
        return False

    @staticmethod
    def _header(git: Coprocess, name: bytes) -> list[bytes]:
        if not (fields := git.ask(name + b"\n").readline().split()):
            raise git.failure()
        return fields

    @cached_property
    def _backends(self) -> list[Any]:
        if self._folder is None:
            return []
        try:
            self._odb = _load_pygit2().Odb(self._folder)  # it owns the backends
            return list(self._odb.backends)
        except Exception:
            return []


def stream_blob(oid: str) -> Iterator[bytes]:
    """For a blob too large to hold."""
    with start_git("cat-file", "blob", oid) as process:
        assert process.stdout
        while piece := os.read(process.stdout.fileno(), 1 << 20):
            yield piece
        finish(process)


def _load_pygit2() -> ModuleType:
    """Its compiled half alone, where that works: the whole package takes seven times as long."""
    if _EXTENSION in sys.modules:
        return sys.modules[_EXTENSION]
    package = PathFinder.find_spec("pygit2")
    spec = package and PathFinder.find_spec(_EXTENSION, package.submodule_search_locations)
    try:
        if spec and spec.loader and (module := spec.loader.create_module(spec)):
            spec.loader.exec_module(module)
            if hasattr(module, "Odb"):
                return module
    except ImportError:
        pass
    return import_module("pygit2")
