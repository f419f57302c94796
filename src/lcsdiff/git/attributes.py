"""Git's attributes for a path, asked of git itself."""

import os
from collections.abc import Iterable, Mapping, Sequence

from lcsdiff.git import ahead
from lcsdiff.git.process import Coprocess, run_git
from lcsdiff.text import from_os

SET, UNSET = "set", "unset"
_ASK = ("check-attr", "--stdin", "-z")
_FIELDS = 3  # path, name, value
_MAX_REMEMBERED = 8


class Attributes:
    def __init__(self, names: Sequence[str], top: bytes | None, env: Mapping[str, str]) -> None:
        """`top` leads from here to the top of the work tree; None where git can read none."""
        self._names = names
        self._top = top
        self._env = env
        self._git = Coprocess(*_ASK, *names, env=env)
        self._loaded: dict[bytes, dict[str, str]] = {}
        self._recent: dict[bytes, dict[str, str]] = {}

    def load(self, paths: Iterable[bytes]) -> None:
        """Ask for many paths in one go, which is quicker than one by one."""
        if wanted := sorted(filter(self._is_inside, set(paths) - self._loaded.keys())):
            feed = b"".join(map(self._question, wanted))
            answer = run_git(*_ASK, *self._names, feed=feed, env=self._env)
            self._loaded.update(zip(wanted, _values(answer, len(self._names)), strict=True))

    def ask_ahead(self, path: bytes) -> None:
        """Only for the first: where more files follow, one git answers for them all."""
        if self._is_inside(path) and self._env is os.environ and not (self._loaded or self._recent):
            ahead.ask(self._one_question(path))

    def of(self, path: bytes) -> dict[str, str]:
        """The attributes that are specified."""
        if path in self._loaded or not self._is_inside(path):
            return self._loaded.get(path, {})
        if answer := ahead.take(self._one_question(path)):
            self._recent[path] = _values(answer, len(self._names))[0]
        if path not in self._recent:
            stream, answer = self._git.ask(self._question(path)), b""
            while answer.count(0) < _FIELDS * len(self._names):
                if not (piece := os.read(stream.fileno(), 1 << 16)):
                    raise self._git.failure()
                answer += piece
            if len(self._recent) > _MAX_REMEMBERED:
                self._recent.clear()
            self._recent[path] = _values(answer, len(self._names))[0]
        return self._recent[path]

    def _is_inside(self, path: bytes) -> bool:
        """`git diff --no-index` can name any path, and check-attr dies on one outside."""
        return self._top is not None and not os.path.isabs(path) and b"/../" not in b"/" + path

    def _one_question(self, path: bytes) -> ahead.Words:
        return "check-attr", "-z", *self._names, "--", self._question(path)[:-1]

    def _question(self, path: bytes) -> bytes:
        return (self._top or b"") + path + b"\0"


def _values(answer: bytes, per_path: int) -> list[dict[str, str]]:
    fields = from_os(answer).split("\0")
    found: list[dict[str, str]] = [{} for _ in range(len(fields) // _FIELDS // per_path)]
    for index, value in enumerate(fields[2::_FIELDS]):
        if value != "unspecified":
            found[index // per_path][fields[_FIELDS * index + 1]] = value
    return found
