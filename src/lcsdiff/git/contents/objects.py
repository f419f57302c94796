"""Read blobs by id: through pygit2, and through `git cat-file` wherever pygit2 cannot."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property

from lcsdiff import limits
from lcsdiff.errors import LcsdiffError
from lcsdiff.git import ahead
from lcsdiff.git.config import as_flag
from lcsdiff.git.contents.stores import Store, open_stores
from lcsdiff.git.process import Coprocess, GitError, finish, run_git, start_git

_SHORTEST_WHOLE_ID = 40


class Objects:
    def __init__(self, folder: str | None, env: Mapping[str, str] = os.environ) -> None:
        """`folder` is the object store, or None where only git reads it rightly."""
        self._folder = folder
        self._headers = Coprocess("cat-file", "--batch-check", env=env)
        self._contents = Coprocess("cat-file", "--batch", env=env)

    def open(self) -> None:
        """Now, and not in each forked child."""
        self._stores  # noqa: B018

    def read(self, oid: str) -> bytes:
        data = self.read_directly(oid)
        # Git will fetch the object, or say what is wrong with it.
        if data is None and (data := self.look_up(oid.encode())) is None:
            raise LcsdiffError(f"object {oid} is missing or damaged; try git fsck")
        return data

    def read_directly(self, oid: str) -> bytes | None:
        for store in self._stores:
            if (data := store.read(oid)) is not None:
                return data
        return None

    def ask_ahead(self, prefix: str) -> None:
        """For one blob, git is quicker than pygit2 is to load. It would fetch a whole id."""
        if "_stores" not in vars(self) and prefix.strip("0") and len(prefix) < _SHORTEST_WHOLE_ID:
            ahead.ask(("cat-file", "blob", prefix))

    def read_abbreviated(self, prefix: str) -> bytes | None:
        """Of an object whose id starts so, if there is just one."""
        if (data := ahead.take(("cat-file", "blob", prefix))) is not None:
            return data
        if not self._stores:
            return self.look_up(prefix.encode())
        found = ((store, store.completed(prefix)) for store in self._stores)
        return next((store.read(oid) for store, oid in found if oid), None)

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

    def prefetch(self, remote: str, oids: Iterable[str]) -> None:
        """A failure is left for read() to meet again, and to name."""
        missing = [oid for oid in oids if not any(store.has(oid) for store in self._stores)]
        if not missing or as_flag(os.environ.get("GIT_NO_LAZY_FETCH", "")):
            return
        quiet = ("--no-tags", "--no-write-fetch-head", "--recurse-submodules=no", "--no-auto-gc")
        fetch = ("-c", "fetch.negotiationAlgorithm=noop", "fetch", *quiet, "--filter=blob:none")
        with suppress(GitError):
            run_git(*fetch, "--stdin", "--", remote, feed="\n".join(missing).encode())
        del self._stores  # they know nothing of the new pack

    def abbreviate(self, oid: str, length: int) -> str:
        """The first `length` digits, or as many more as no other object starts with."""
        while length < len(oid) and self._names_another(oid[:length], oid):
            length += 1
        return oid[:length]

    def _names_another(self, prefix: str, oid: str) -> bool:
        if self._stores:
            return any(store.names_another(prefix, oid) for store in self._stores)
        answer = self._header(self._headers, prefix.encode())
        return answer[-1] != b"missing" and answer[0] != oid.encode()

    @staticmethod
    def _header(git: Coprocess, name: bytes) -> list[bytes]:
        if not (fields := git.ask(name + b"\n").readline().split()):
            raise git.failure()
        return fields

    @cached_property
    def _stores(self) -> list[Store]:
        return open_stores(self._folder) if self._folder else []


def stream_blob(oid: str) -> Iterator[bytes]:
    """For a blob too large to hold."""
    with start_git("cat-file", "blob", oid) as process:
        assert process.stdout
        while piece := os.read(process.stdout.fileno(), 1 << 20):
            yield piece
        finish(process)
