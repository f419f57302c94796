"""Find the policy that a change is judged by."""

import os
from collections.abc import Callable
from functools import cache

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.contents.snapshots import Snapshot
from lcsdiff.paths import below
from lcsdiff.policy.file import OWN_FILE, SHARED_FILE, parse_policy, read_policy_file
from lcsdiff.policy.rules import BY_FLAG, Choices, Policy
from lcsdiff.text import from_os, to_os

USUAL_PATHS = (OWN_FILE.encode(), SHARED_FILE.encode())

_parse = cache(parse_policy)  # the file on disk is nearly always the one that is staged


class Policies:
    def __init__(self, repository: Repository, choices: Choices, config: str | None) -> None:
        """`choices` are the command line's, and `config` is a file that it names."""
        self._checkout = repository.checkout
        self._choices = choices
        self.named: Policy | None = None
        self.paths: tuple[bytes, ...] = USUAL_PATHS  # where the policy is, if git tracks it
        if config is not None:
            self.named = _parse(read_policy_file(to_os(config)), config) or Policy()
            path = below(self._checkout or b".", os.path.realpath(config))
            self.paths = (to_os(path),) if path else ()

    def completed(self, policy: Policy | None) -> Policy:
        return (policy or Policy()).updated(self._choices, BY_FLAG)

    def committed(self, snapshot: Snapshot) -> Policy | None:
        return self._first(snapshot.read)

    def checked_out(self, tracked: Snapshot) -> Policy | None:
        """A sparse checkout, or none, leaves a tracked file off the disk."""

        def read(path: bytes) -> bytes | None:
            if self._checkout is not None and os.path.lexists(self._checkout + path):
                return read_policy_file(self._checkout + path)
            return tracked.read(path)

        return self._first(read)

    def strays_from(self, tracked: Snapshot) -> str:
        """The file on disk that makes the policy another than the tracked one, if any."""
        try:
            if self.committed(tracked) == self.checked_out(tracked):
                return ""
        except LcsdiffError:
            pass
        is_own = os.path.lexists((self._checkout or b"") + OWN_FILE.encode())
        return OWN_FILE if is_own else SHARED_FILE

    def _first(self, read: Callable[[bytes], bytes | None]) -> Policy | None:
        for path in self.paths:
            if (data := read(path)) is not None and (policy := _parse(data, from_os(path))):
                return policy
        return None
