"""Git's config, read once through git itself, so that `git -c` and every include count."""

import os
import re

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.process import GitMissingError, run_git
from lcsdiff.text import from_os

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
        if key not in self:
            return default
        if (value := as_number(self[key])) is None or value < 0:
            raise LcsdiffError(f"git config {key} must be a whole number, not {self[key]!r}")
        return value

    def for_this_run(self, key: str) -> str | None:
        """Its value if that came from `git -c`, and not from a file."""
        given = f"'{key}" in os.environ.get("GIT_CONFIG_PARAMETERS", "").lower()
        return self.get(key) if given else None

    def remotes(self) -> list[str]:
        found = (re.fullmatch(r"remote\.(.+)\.url", key) for key in self)
        return [match[1] for match in found if match]

    def promisor(self) -> str:
        """The remote from which a partial clone fetches what it lacks."""
        promising = (name for name in self.remotes() if self.flag(f"remote.{name}.promisor"))
        return self.get("extensions.partialclone") or next(promising, "")

    def colors(self, of: str = "diff") -> dict[str, str]:
        """The escape sequence for each `color.diff.*` slot that is set, by its old name too."""
        if not any(key.startswith((f"color.{of}.", f"{of}.color.")) for key in self):
            return {}
        slots = rf"^(color\.{of}|{of}\.color)\.[a-z]+$"
        found = _parse(run_git("config", "-z", "--type=color", "--get-regexp", slots))
        return {key.rpartition(".")[2]: value for key, value in found.items()}


def read_config(*scope: str) -> Config:
    try:
        return _parse(run_git("config", *scope, "-z", "--list"))
    except GitMissingError:  # two files can be compared without git
        return Config()


def as_flag(text: str) -> bool | None:
    text = text.lower()
    if text in ("true", "yes", "on", "false", "no", "off", ""):
        return text in ("true", "yes", "on")
    return None if (number := as_number(text)) is None else bool(number)


def as_number(text: str) -> int | None:
    """As C reads one, in any of its bases, and then a unit."""
    pattern = r"\s*([-+]?)(0x[0-9a-f]{1,16}|0[0-7]{0,22}|[1-9][0-9]{0,18})([kmg]?)\s*"
    if not (match := re.fullmatch(pattern, text.lower())):
        return None
    sign, digits, unit = match.groups()
    base = 16 if digits.startswith("0x") else 8 if digits.startswith("0") else 10
    return int(sign + digits, base) * _UNITS.get(unit, 1)


def _parse(listing: bytes) -> Config:
    entries = (entry.partition("\n") for entry in from_os(listing).split("\0")[:-1])
    return Config((key, value if has_value else "true") for key, has_value, value in entries)
