"""The records that the layers hand to each other. Ranges are 0-based and half-open."""

import os
import stat
from typing import Literal, NamedTuple

ABSENT = 0
REGULAR = 0o100644
EXECUTABLE = 0o100755
SYMLINK = 0o120000
SUBMODULE = 0o160000

Action = Literal["copy", "delete", "insert"]


class Step(NamedTuple):
    """One step of an edit script. A delete has an empty new range; an insert, an empty old one."""

    action: Action
    old_start: int
    old_end: int
    new_start: int
    new_end: int


class Change(NamedTuple):
    """A block of old lines replaced by a block of new ones. Either may be empty."""

    old_start: int
    old_end: int
    new_start: int
    new_end: int


class Hunk(NamedTuple):
    """Changes that lie close together, with their context."""

    old_start: int
    old_end: int
    new_start: int
    new_end: int
    changes: tuple[Change, ...]


class Version(NamedTuple):
    """Where one side of a file is: in the object `oid`, or else in `file`."""

    path: bytes
    mode: int = ABSENT
    oid: str = ""
    file: bytes = b""

    @property
    def is_regular(self) -> bool:
        return stat.S_ISREG(self.mode)


class FilePair(NamedTuple):
    old: Version
    new: Version
    relation: Literal["", "renamed", "copied", "unmerged"] = ""
    score: int = 0  # git's similarity, in per cent, for a rename or copy

    @property
    def sides(self) -> tuple[Version, Version]:
        return self.old, self.new

    @property
    def path(self) -> bytes:
        return self.new.path if self.new.mode else self.old.path

    @property
    def status(self) -> str:
        if self.relation:
            return self.relation
        return "added" if not self.old.mode else "modified" if self.new.mode else "deleted"

    def reversed(self) -> "FilePair":
        return self._replace(old=self.new, new=self.old)

    def parts(self) -> list["FilePair"]:
        """A patch can only show a change of type, file to symlink say, as two files."""
        old, new = self.old, self.new
        if old.mode and new.mode and stat.S_IFMT(old.mode) != stat.S_IFMT(new.mode):
            return [FilePair(old, Version(old.path)), FilePair(Version(new.path), new)]
        return [self]


class HeadingRule(NamedTuple):
    """How to find the line shown after `@@`: by the user's own patterns, else by language."""

    language: str = ""
    patterns: bytes = b""
    basic: bool = False  # the patterns are POSIX basic expressions, not extended ones


class Traits(NamedTuple):
    """What git's attributes and config say about a path's content."""

    binary: bool | None = None  # None leaves it to the content
    encoding: str = ""
    heading: HeadingRule = HeadingRule()
    word_regex: str = ""
    whitespace: str = ""  # the attribute, as git check-attr prints it
    language: str = ""  # linguist-language


class Blob(NamedTuple):
    """One side's content, as git would store it."""

    data: bytes = b""
    traits: Traits = Traits()
    converted: bytes | None = None  # the output of a textconv command


def git_mode(status: os.stat_result) -> int:
    if stat.S_ISLNK(status.st_mode):
        return SYMLINK
    # On Windows, Python makes that bit up from a name's suffix.
    is_executable = status.st_mode & stat.S_IXUSR and os.name != "nt"
    return EXECUTABLE if stat.S_ISREG(status.st_mode) and is_executable else REGULAR
