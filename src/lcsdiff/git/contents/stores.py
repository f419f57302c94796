"""Folders of objects, opened through pygit2.

Its backends are asked directly, not through a Repository. They work whatever the format of refs
and index, tell an object's size before reading it, and like git do not hash the content again.
"""

import os
import sys
import zlib
from contextlib import suppress
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from lcsdiff import limits
from lcsdiff.text import from_os

_EXTENSION = "pygit2._pygit2"
_CERTIFICATES = "SSL_CERT_FILE"
_PIECE_BYTES = 1 << 16


class Store:
    def __init__(self, pygit2: ModuleType, folder: str) -> None:
        self._folder = folder
        self._failures = (KeyError, ValueError, OSError, pygit2.GitError, zlib.error)
        self._packed = pygit2.OdbBackendPack(folder)
        self._loose = pygit2.OdbBackendLoose(folder, -1, False)

    def read(self, oid: str) -> bytes | None:
        """None when it is absent or damaged."""
        with suppress(*self._failures):
            return _read(self._packed, oid)
        with suppress(*self._failures):
            if _is_whole(f"{self._folder}/{oid[:2]}/{oid[2:]}"):
                return _read(self._loose, oid)
        return None

    def has(self, oid: str) -> bool:
        return bool(self._packed.exists(oid) or self._loose.exists(oid))

    def completed(self, prefix: str) -> str | None:
        for backend in self._packed, self._loose:
            with suppress(*self._failures):
                return str(backend.exists_prefix(prefix))
        return None

    def names_another(self, prefix: str, oid: str) -> bool:
        for backend in self._packed, self._loose:
            try:
                if str(backend.exists_prefix(prefix)) != oid:
                    return True
            except self._failures as error:
                if isinstance(error, ValueError) and not isinstance(error, KeyError):  # ambiguous
                    return True
        return False


def open_stores(first: str) -> list[Store]:
    """That folder and its alternates; or none, if pygit2 cannot open them all."""
    # A server holds a push apart like this, until its hooks have accepted it.
    more = os.environ.get("GIT_ALTERNATE_OBJECT_DIRECTORIES", "").split(os.pathsep)
    folders = [os.path.realpath(folder) for folder in (first, *filter(os.path.isdir, more))]
    for folder in folders:
        with suppress(FileNotFoundError), open(f"{folder}/info/alternates", "rb") as file:
            named = [line for line in from_os(file.read()).splitlines() if line[:1] != "#"]
            found = (os.path.realpath(os.path.join(folder, line)) for line in named)
            folders += [path for path in found if path not in folders]
    try:
        return [Store(_load_pygit2(), folder) for folder in folders]
    except Exception:
        return []


def _read(backend: Any, oid: str) -> bytes:
    limits.check_size(backend.read_header(oid)[1])
    data: bytes = backend.read(oid)[1]
    return data


def _is_whole(loose_object: str) -> bool:
    """libgit2 loops for ever on one that was cut short, as a crash can leave it."""
    inflater, size = zlib.decompressobj(), 0
    with open(loose_object, "rb", buffering=0) as file:
        while not inflater.eof and (piece := file.read(_PIECE_BYTES)):
            data = inflater.decompress(piece)
            size = size or int(data[:32].partition(b"\0")[0].partition(b" ")[2])
            limits.check_size(size)
    return inflater.eof


def _load_pygit2() -> ModuleType:
    """Its compiled half alone, where that works: the whole package takes seven times as long."""
    if _EXTENSION in sys.modules:
        return sys.modules[_EXTENSION]
    package = PathFinder.find_spec("pygit2")
    spec = package and PathFinder.find_spec(_EXTENSION, package.submodule_search_locations)
    try:
        if spec and spec.loader and (module := _without_certificates(spec)):
            spec.loader.exec_module(module)
            if hasattr(module, "OdbBackendPack"):
                return module
    except ImportError:
        pass
    return import_module("pygit2")


def _without_certificates(spec: ModuleSpec) -> ModuleType | None:
    """To read them all would be half of libgit2's start, and we never let it connect."""
    usual = os.environ.get(_CERTIFICATES)
    os.environ[_CERTIFICATES] = os.devnull
    try:
        return spec.loader.create_module(spec) if spec.loader else None
    finally:
        del os.environ[_CERTIFICATES]
        os.environ.update({} if usual is None else {_CERTIFICATES: usual})
