"""Git's config, read once through git itself, so that `git -c` and every include count."""

import os
import re

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.process import GitMissingError, run_git

_UNITS = {"k": 1 << 10, "m": 1 << 20, "g": 1 << 30}


class Config(dict[str, str]):
    """The last value of each key. Sections and names are in lower case."""

    def flag(self, key: str, default: bool = False) -> bool:
        if key not in self:
            return default
        if (value := as_flag(self[key])) is None:
            raise LcsdiffError(f"git config {key} must be true or false, not {self[key]!r}")
        return value

    def number(self, key: str, default: int) -> int:
        text = self.get(key, str(default)).strip().lower()
        unit = _UNITS.get(text[-1:], 1)
        if not (digits := text[:-1] if unit > 1 else text).isdecimal():
            raise LcsdiffError(f"git config {key} must be a whole number, not {self[key]!r}")
        return int(digits) * unit

    def remotes(self) -> list[str]:
        found = (re.fullmatch(r"remote\.(.+)\.url", key) for key in self)
        return [match[1] for match in found if match]

    def promisor(self) -> str:
        """The remote from which a partial clone fetches what it lacks."""
        promising = (name for name in self.remotes() if self.flag(f"remote.{name}.promisor"))
        return self.get("extensions.partialclone") or next(promising, "")

    def colors(self) -> dict[str, str]:
        """The escape sequence for each `color.diff.*` slot that is set."""
        if not any(key.startswith("color.diff.") for key in self):
            return {}
        found = _parse(run_git("config", "-z", "--type=color", "--get-regexp", r"^color\.diff\."))
        return {key.removeprefix("color.diff."): value for key, value in found.items()}


def read_config(*scope: str) -> Config:
    try:
        return _parse(run_git("config", *scope, "-z", "--list"))
    except GitMissingError:  # two files can be compared without git
        return Config()


def as_flag(text: str) -> bool | None:
    text = text.lower()
    if text in ("true", "yes", "on", "false", "no", "off", ""):
        return text in ("true", "yes", "on")
    return bool(int(text)) if text.isdecimal() else None


def _parse(listing: bytes) -> Config:
    entries = (entry.partition("\n") for entry in os.fsdecode(listing).split("\0")[:-1])
    return Config((key, value if has_value else "true") for key, has_value, value in entries)
