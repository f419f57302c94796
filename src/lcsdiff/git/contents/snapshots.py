"""The files of one commit, or of the index, by path: with no work tree, and no checkout."""

import posixpath
import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.contents.objects import Objects
from lcsdiff.git.process import run_git
from lcsdiff.model import SYMLINK, Version
from lcsdiff.text import shown_name

_FOLDER = 0o040000
_MAX_LINKS = 8


class Snapshot(ABC):
    def __init__(self, objects: Objects) -> None:
        self.objects = objects

    @abstractmethod
    def entry(self, path: bytes) -> Version:
        """Its mode is 0 where there is no such file."""

    @abstractmethod
    def files(self) -> list[Version]: ...

    def read(self, path: bytes) -> bytes | None:
        """What opening it in a checkout would give."""
        entry = self.entry(path)
        if not entry.mode:
            return None
        for _ in range(_MAX_LINKS):
            if entry.mode == SYMLINK:
                target = posixpath.join(posixpath.dirname(entry.path), self.objects.read(entry.oid))
                target = posixpath.normpath(target)
                entry = Version(target) if target.startswith((b"/", b"../")) else self.entry(target)
        if not entry.is_regular:
            raise LcsdiffError(f"{shown_name(path)} leads to no file that git tracks")
        return self.objects.read(entry.oid)


class Committed(Snapshot):
    def __init__(self, objects: Objects, commit: str | None) -> None:
        """None stands for the time before the first commit."""
        super().__init__(objects)
        self.commit = commit

    def entry(self, path: bytes) -> Version:
        mode, oid = self._root
        for name in path.split(b"/"):
            if mode != _FOLDER or not (found := _entries(self.objects, oid).get(name)):
                return Version(path)
            mode, oid = int(found[0], 8), found[1].hex()
        return Version(path) if mode == _FOLDER else Version(path, mode, oid)

    def files(self) -> list[Version]:
        listing = run_git("ls-tree", "-rz", "--full-tree", self.commit) if self.commit else b""
        rows = re.findall(rb"(\d+) \w+ (\w+)\t([^\0]*)\0", listing)
        return [Version(path, int(mode, 8), oid.decode()) for mode, oid, path in rows]

    @cached_property
    def _root(self) -> tuple[int, str]:
        if not self.commit:
            return 0, ""
        return _FOLDER, self.objects.read(self.commit).split(maxsplit=2)[1].decode()


class Staged(Snapshot):
    def __init__(self, objects: Objects, env: Mapping[str, str], names: Sequence[bytes]) -> None:
        """Files with one of these names, in any folder, are all looked up in one go."""
        super().__init__(objects)
        self._env = env
        self._names = names

    def entry(self, path: bytes) -> Version:
        if posixpath.basename(path) in self._names:
            return self._named.get(path, Version(path))
        found = self._list(b":(top,literal)" + path)
        return next((entry for entry in found if entry.path == path), Version(path))

    def files(self) -> list[Version]:
        return self._list(b":/")

    @cached_property
    def _named(self) -> dict[bytes, Version]:
        found = self._list(*(b":(top,glob)**/" + name for name in self._names))
        return {entry.path: entry for entry in found}

    def _list(self, *pathspecs: bytes) -> list[Version]:
        listing = run_git("ls-files", "-sz", "--full-name", "--", *pathspecs, env=self._env)
        rows = re.findall(rb"(\d+) (\w+) \d\t([^\0]*)\0", listing)
        return [Version(path, int(mode, 8), oid.decode()) for mode, oid, path in rows]


@lru_cache(maxsize=1024)
def _entries(objects: Objects, tree: str) -> dict[bytes, tuple[bytes, bytes]]:
    rows = re.findall(rb"(?s)(\d+) ([^\0]*)\0(.{%d})" % (len(tree) // 2), objects.read(tree))
    return {name: (mode, oid) for mode, name, oid in rows}
