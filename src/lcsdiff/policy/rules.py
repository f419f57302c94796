"""What a team can decide: limits, the files they apply to, and what is counted."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from lcsdiff.diff.options import DiffOptions

TOTAL_MEASURES = {
    "changed": "changed line",
    "added": "added line",
    "removed": "removed line",
    "files": "file",
}
FILE_MEASURES = {f"file-{name}": TOTAL_MEASURES[name] for name in ("changed", "added", "removed")}
MEASURES = TOTAL_MEASURES | FILE_MEASURES
LIMIT_KEYS = [f"{level}-{measure}" for level in ("max", "warn") for measure in MEASURES]

SWITCHES = {
    "ignore-blank-lines": "do not charge for empty lines",
    "ignore-all-space": "do not charge for changes of whitespace",
    "ignore-moved": "do not charge for blocks moved unchanged",
    "ignore-deleted-files": "do not charge for deleted files",
    "count-lock-files": "charge for lock files",
    "count-generated": "charge for linguist-generated files",
    "count-vendored": "charge for linguist-vendored files",
    "count-binary": "charge for binary files, as if they were text",
    "count-renames": "count pure renames as files",
}

BY_DEFAULT, BY_FLAG = "by default", "on the command line"


class Limit(NamedTuple):
    value: int | None  # None is off
    origin: str  # completes "set ..."


class Rule(NamedTuple):
    name: str
    paths: tuple[str, ...]
    limits: Mapping[str, Limit]


class Choices(NamedTuple):
    """What one source, a file or the command line, says. The rest stays as it was."""

    limits: Mapping[str, int | None] = {}
    switches: Mapping[str, bool] = {}
    exclude: Sequence[str] = ()
    algorithm: str | None = None
    work_limit: int | None = None

    def limits_from(self, origin: str) -> dict[str, Limit]:
        return {key: Limit(value, origin) for key, value in self.limits.items()}


class Policy(NamedTuple):
    limits: Mapping[str, Limit] = {
        "max-changed": Limit(1000, BY_DEFAULT),
        "warn-changed": Limit(400, BY_DEFAULT),
    }
    rules: Sequence[Rule] = ()
    exclude: tuple[str, ...] = ()
    switches: frozenset[str] = frozenset()
    engine: DiffOptions = DiffOptions()

    def updated(self, choices: Choices, origin: str) -> "Policy":
        switches = dict.fromkeys(self.switches, True) | dict(choices.switches)
        work_limit = self.engine.work_limit if choices.work_limit is None else choices.work_limit
        return self._replace(
            limits={**self.limits, **choices.limits_from(origin)},
            exclude=(*self.exclude, *choices.exclude),
            switches=frozenset(key for key, is_on in switches.items() if is_on),
            engine=DiffOptions(choices.algorithm or self.engine.algorithm, work_limit),
        )

    def limits_for(self, path: bytes) -> Mapping[str, Limit]:
        """For each key, a flag wins, and then the last matching rule that sets it."""
        limits = dict(self.limits)
        for rule in self.rules:
            if matches(rule.paths, path):
                limits.update(rule.limits)
        return limits | {
            key: limit for key, limit in self.limits.items() if limit.origin == BY_FLAG
        }


def matches(patterns: tuple[str, ...], path: bytes) -> bool:
    return bool(patterns) and matcher(patterns)(os.fsdecode(path))


@cache
def matcher(patterns: tuple[str, ...]) -> Callable[[str], bool]:
    """Raises ValueError for a pattern that is not gitignore syntax."""
    from pathspec import GitIgnoreSpec

    try:
        return GitIgnoreSpec.from_lines(patterns).match_file
    except re.error as error:
        raise ValueError(error.msg) from None
