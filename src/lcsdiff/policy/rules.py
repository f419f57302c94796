"""What a team can decide: limits, the files they apply to, and what is counted."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from lcsdiff.diff.options import DiffOptions
from lcsdiff.policy.patterns import as_meant, doubt_about, matches
from lcsdiff.text import one_line, toml_string

TOTAL_MEASURES = {
    "changed": "changed line",
    "added": "added line",
    "removed": "removed line",
    "files": "file",
}
FILE_MEASURES = {f"file-{name}": TOTAL_MEASURES[name] for name in ("changed", "added", "removed")}
LINE_MEASURES = TOTAL_MEASURES | FILE_MEASURES
BYTE_MEASURES = {"file-bytes": "added byte"}
MEASURES = LINE_MEASURES | BYTE_MEASURES
LIMIT_KEYS = [f"{level}-{measure}" for level in ("max", "warn") for measure in MEASURES]

SWITCHES = {
    "fold": "charge only what is new: not layout, repeats or moves",
    "ignore-blank-lines": "do not charge for empty lines",
    "ignore-all-space": "do not charge for changes of whitespace",
    "ignore-moved": "do not charge for blocks moved unchanged",
    "ignore-deleted-files": "do not charge for deleted files",
    "count-lock-files": "charge for lock files",
    "count-generated": "charge for linguist-generated files",
    "count-vendored": "charge for linguist-vendored files",
    "count-binary": "charge for binary files, as if they were text",
    "count-renames": "count pure renames as files",
    "waivers": "let a change through with a reason (on by default)",
}

BY_DEFAULT, BY_FLAG = "by default", "on the command line"


_UNITS = {"B": 1, "KB": 10**3, "MB": 10**6, "GB": 10**9}
_UNITS |= {"KIB": 1 << 10, "MIB": 1 << 20, "GIB": 1 << 30}


def is_in_bytes(key: str) -> bool:
    return key.endswith("-bytes")


def bytes_in(text: str) -> int | None:
    if text.lower() == "none":
        return None
    match = re.fullmatch(
        r"(\d{1,18})(?:\.(\d{1,9}))? ?([A-Z]*)", " ".join(text.upper().split()), re.ASCII
    )
    if not match or not (unit := _UNITS.get(match[3] or "B")):
        raise ValueError("a size, such as 500KB or 2MB, or none")
    decimals = match[2] or ""
    return int(match[1] + decimals) * unit // int("1" + "0" * len(decimals))


def spelled(key: str, value: int | None) -> str:
    """A limit as a person would write it."""
    for unit in ("GB", "MB", "KB") if value and is_in_bytes(key) else ():
        if value and not value % _UNITS[unit]:
            return f"{value // _UNITS[unit]}{unit}"
    return "none" if value is None else str(value)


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
        "warn-file-bytes": Limit(1_000_000, BY_DEFAULT),
    }
    rules: Sequence[Rule] = ()
    exclude: tuple[str, ...] = ()
    switches: frozenset[str] = frozenset({"waivers"})
    engine: DiffOptions = DiffOptions()

    def updated(self, choices: Choices, origin: str) -> "Policy":
        switches = dict.fromkeys(self.switches, True) | dict(choices.switches)
        work_limit = self.engine.work_limit if choices.work_limit is None else choices.work_limit
        return self._replace(
            limits={**self.limits, **choices.limits_from(origin)},
            exclude=(*self.exclude, *map(as_meant, choices.exclude)),
            switches=frozenset(key for key, is_on in switches.items() if is_on),
            engine=DiffOptions(choices.algorithm or self.engine.algorithm, work_limit),
        )

    @property
    def allows_waivers(self) -> bool:
        return "waivers" in self.switches

    def doubts(self) -> Iterator[str]:
        for pattern in (*self.exclude, *(path for rule in self.rules for path in rule.paths)):
            if why := doubt_about(pattern):
                yield one_line(f"the pattern {toml_string(pattern)} may match nothing: {why}")

    def limits_for(self, path: bytes) -> Mapping[str, Limit]:
        """For each key, a flag wins, and then the last matching rule that sets it."""
        limits = dict(self.limits)
        for rule in self.rules:
            if matches(rule.paths, path):
                limits.update(rule.limits)
        return limits | {
            key: limit for key, limit in self.limits.items() if limit.origin == BY_FLAG
        }
