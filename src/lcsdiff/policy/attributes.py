"""The attributes that a team has committed.

Git cannot be asked: whatever it is told, it also reads .git/info/attributes, which is personal.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from lcsdiff.git.attributes import SET, UNSET
from lcsdiff.git.contents.objects import Objects
from lcsdiff.git.contents.snapshots import Snapshot
from lcsdiff.policy.patterns import Pattern, compile_pattern
from lcsdiff.regexes import compiled_later
from lcsdiff.text import from_os, unquote

FILE_NAME = b".gitattributes"
GENERATED, VENDORED, DIFF = "linguist-generated", "linguist-vendored", "diff"
LANGUAGE = "linguist-language"

_States = Sequence[tuple[str, str]]  # names and values; an empty value is "unspecified"

_MAX_LINE_BYTES = 2047  # git passes over a longer line
_LINE = compiled_later(rb'[ \t\r]*+(?!#)("(?:\\.|[^"\\])*+"|[^ \t\r]++)(.*)')
_STATE = compiled_later(r"([-!]?)([\w.][\w.-]*)(?:(=)(.*))?", re.ASCII)
_BUILT_IN: Mapping[str, _States] = {"binary": [(DIFF, UNSET)]}


class _File(NamedTuple):
    lines: Sequence[tuple[bytes, _States]] = ()
    macros: Mapping[str, _States] = {}


class TeamAttributes:
    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self.of = cache(self._of)  # a history asks about the same paths again and again
        self._by_folder: dict[bytes, list[tuple[Pattern, _States]]] = {}

    def language_of(self, path: bytes) -> str:
        return self.of(path).get(LANGUAGE, "").partition("=")[2]

    def _of(self, path: bytes) -> dict[str, str]:
        """Each is SET, UNSET or "=value". The nearest file wins, and in it the last line."""
        found: dict[str, str] = {}
        for start in reversed([0, *(slash.end() for slash in re.finditer(b"/", path))]):
            for pattern, states in self._rules(path[:start]):
                if pattern.matches(path[start:]):
                    self._fill(found, states)
        return {name: value for name, value in found.items() if value}

    def _fill(self, found: dict[str, str], states: _States) -> None:
        waiting = list(states)
        while waiting:
            name, value = waiting.pop()
            if name not in found:
                found[name] = value
                if value == SET:
                    waiting += self._macros.get(name, ())

    def _rules(self, folder: bytes) -> list[tuple[Pattern, _States]]:
        """Last first, and only those that we ever ask about."""
        if folder not in self._by_folder:
            wanted = {GENERATED, VENDORED, DIFF, LANGUAGE, *self._macros}
            self._by_folder[folder] = [
                (_compiled(pattern), states)
                for pattern, states in reversed(self._file(folder).lines)
                if any(name in wanted for name, _ in states)
            ]
        return self._by_folder[folder]

    @cached_property
    def _macros(self) -> Mapping[str, _States]:
        return {**_BUILT_IN, **self._file(b"").macros}

    def _file(self, folder: bytes) -> _File:
        entry = self._snapshot.entry(folder + FILE_NAME)
        return _parsed(self._snapshot.objects, entry.oid) if entry.is_regular else _File()


_compiled = lru_cache(maxsize=4096)(compile_pattern)


@lru_cache(maxsize=256)
def _parsed(objects: Objects, oid: str) -> _File:
    lines, macros = [], {}
    for pattern, states in _lines(objects.read(oid).removeprefix(b"\xef\xbb\xbf")):
        if pattern.startswith(b"[attr]") and pattern != b"[attr]":
            macros[from_os(pattern.removeprefix(b"[attr]"))] = states
        elif not pattern.startswith(b"!"):
            lines.append((pattern, states))
    return _File(lines, macros)


def _lines(data: bytes) -> Iterator[tuple[bytes, _States]]:
    for line in data.partition(b"\0")[0].split(b"\n"):
        if len(line) <= _MAX_LINE_BYTES and (match := _LINE.match(line)):
            words = [_STATE.fullmatch(from_os(word)) for word in match[2].split()]
            if all(words):
                yield unquote(match[1]), [_state(*word.groups()) for word in words if word]


def _state(sign: str, name: str, equals: str | None, value: str | None) -> tuple[str, str]:
    if sign:
        return name, UNSET if sign == "-" else ""
    # Kept apart from the states themselves: diff=unset names a driver.
    return name, f"={value}" if equals else SET
