"""Contents from plain files, named as git would name them."""

import os
import stat
import sys
from contextlib import suppress
from functools import cached_property
from importlib import import_module
from typing import Any

from lcsdiff import limits
from lcsdiff.diff.files import Source
from lcsdiff.model import SYMLINK, Blob, Version

STDIN = b"/dev/stdin"
_DEFAULT_ABBREV = 7
_BYTES_WORTH_OPENSSL = 100_000


class Files(Source):
    hash_name = "sha1"

    def __init__(self, abbrev: int | None = None) -> None:
        self._abbrev = abbrev

    def warm_up(self, *paths: bytes) -> None:
        """Load now what the first file will need."""

    def read(self, version: Version, *, textconv: bool) -> Blob:
        return Blob(read_file(version)) if version.mode else Blob()

    def object_id(self, version: Version, blob: Blob, *, full: bool) -> str:
        oid = (version.oid or self.id_of(blob.data)) if version.mode else self.null_id
        return oid if full else self._shorten(oid)

    @cached_property
    def null_id(self) -> str:
        return "0" * (40 if self.hash_name == "sha1" else 64)

    def id_of(self, data: bytes) -> str:
        digest = _hasher(self.hash_name, len(data))(b"blob %d\0" % len(data), usedforsecurity=False)
        digest.update(data)
        return str(digest.hexdigest())

    def _shorten(self, oid: str) -> str:
        return oid[: self._abbrev or _DEFAULT_ABBREV]


def _hasher(name: str, size: int) -> Any:
    """hashlib is the quicker, but loads OpenSSL, which takes longer than a small file does."""
    if name == "sha1" and size < _BYTES_WORTH_OPENSSL and "hashlib" not in sys.modules:
        with suppress(ImportError):
            return import_module("_sha1").sha1
    return getattr(import_module("hashlib"), name)


def read_file(version: Version) -> bytes:
    if version.mode == SYMLINK and os.path.islink(version.file):
        return os.readlink(version.file)
    with open(0 if version.file == STDIN else version.file, "rb", buffering=0) as stream:
        status = os.fstat(stream.fileno())
        if stat.S_ISREG(status.st_mode):
            limits.check_size(status.st_size)
            return stream.read()
        pieces, size = [], 0
        while piece := stream.read(1 << 20):
            limits.check_size(size := size + len(piece))
            pieces.append(piece)
        return b"".join(pieces)
