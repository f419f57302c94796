"""A staged file, and a piece of it: the smallest edit that a part may hold without the rest."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.model import Change, FilePair
from lcsdiff.policy.counts import FileCount
from lcsdiff.split.cutting.cut_points import is_container, openers
from lcsdiff.split.file_roles import Role, role_of
from lcsdiff.split.imports import imports_in, stands_alone
from lcsdiff.split.names import defined_by, names_in


@dataclass(eq=False)
class File:
    count: FileCount  # the check's, of all that is staged
    diff: LineDiff | None  # None where it is exempt, or cannot be taken apart by lines
    holds_rules: bool = False  # that hooks will judge the other parts by

    @cached_property
    def pair(self) -> FilePair:
        return self.count.pair

    @cached_property
    def path(self) -> bytes:
        return self.pair.path

    @cached_property
    def role(self) -> Role:
        return role_of(self.path)

    @cached_property
    def imports(self) -> tuple[dict[int, list[bytes]], ...]:
        """By line, of the old side and of the new."""
        is_code = self.role in ("code", "test")
        sides = (self.diff.old, self.diff.new) if self.diff and is_code else ()
        return tuple(dict(imports_in(side)) for side in sides) or ({}, {})

    def imports_alone(self, side: int, line: int) -> bool:
        assert self.diff
        lines = self.diff.new if side else self.diff.old
        return line in self.imports[side] and stands_alone(lines.line(line))

    def content(self, applied: Iterable["Piece"]) -> bytes:
        assert self.diff
        old, new, at = self.diff.old, self.diff.new, 0
        blocks: list[bytes] = []
        for change in sorted(change for piece in applied for change in piece.changes):
            blocks += old.block(at, change.old_start), new.block(change.new_start, change.new_end)
            at = change.old_end
        *body, last = [block for block in (*blocks, old.block(at, old.count)) if block] or [b""]
        # One side's last line may lack its newline, and not be the last for now.
        return b"".join(block.removesuffix(b"\n") + b"\n" for block in body) + last


@dataclass(eq=False)
class Piece:
    file: File
    changes: list[Change]  # none where the file has no diff
    within: "Piece | None" = None  # that holds the head of its class, or of its new file

    @cached_property
    def old(self) -> bytes:
        diff = self.file.diff
        return b"".join(diff.old.block(c.old_start, c.old_end) for c in self.changes if diff)

    @cached_property
    def new(self) -> bytes:
        diff = self.file.diff
        return b"".join(diff.new.block(c.new_start, c.new_end) for c in self.changes if diff)

    @cached_property
    def size(self) -> int:
        return sum(map(size_of, self.changes)) or self.file.count.size

    @cached_property
    def old_names(self) -> dict[bytes, None]:
        """Not a set, whose order would differ from run to run."""
        return dict.fromkeys(names_in(self.old))

    @cached_property
    def new_names(self) -> dict[bytes, None]:
        return dict.fromkeys(names_in(self.new))

    @cached_property
    def lost(self) -> list[bytes]:
        return [name for name in self.old_names if name not in self.new_names]

    @cached_property
    def gained(self) -> list[bytes]:
        return [name for name in self.new_names if name not in self.old_names]

    @cached_property
    def old_definitions(self) -> list[bytes]:
        return self._defined(self.old.split(b"\n"))

    @cached_property
    def new_definitions(self) -> list[bytes]:
        return self._defined(self.new.split(b"\n"))

    @cached_property
    def old_imports(self) -> list[bytes]:
        lines = (n for c in self.changes for n in range(c.old_start, c.old_end))
        return [name for line in lines for name in self.file.imports[0].get(line, ())]

    @cached_property
    def new_imports(self) -> list[bytes]:
        lines = (n for c in self.changes for n in range(c.new_start, c.new_end))
        return [name for line in lines for name in self.file.imports[1].get(line, ())]

    @cached_property
    def place(self) -> list[bytes]:
        """The names of the definitions that it is in, outermost first."""
        return self._defined(self._openers)

    @cached_property
    def function(self) -> list[bytes]:
        """The names of the function whose head or body it edits, and of its classes, if any."""
        head = self.new.lstrip().split(b"\n", 1)[:1] if self.old else []
        lines = [*self._openers, *head]
        for depth, line in enumerate(lines, 1):
            if not is_container(line):
                return self._defined(lines[:depth]) if defined_by(line) and b"(" in line else []
        return []

    @cached_property
    def _openers(self) -> list[bytes]:
        if not (diff := self.file.diff) or not self.changes:
            return []
        first = self.changes[0]
        side = (diff.new, first.new_start) if self.new.strip() else (diff.old, first.old_start)
        return openers(*side)

    def _defined(self, lines: list[bytes]) -> list[bytes]:
        is_code = self.file.role in ("code", "test")
        return list(filter(None, map(defined_by, lines))) if is_code else []


def size_of(change: Change) -> int:
    return change.old_end - change.old_start + change.new_end - change.new_start


def span_of(changes: Sequence[Change]) -> Change:
    first, last = changes[0], changes[-1]
    return Change(first.old_start, last.old_end, first.new_start, last.new_end)
