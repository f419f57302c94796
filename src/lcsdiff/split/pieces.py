"""A staged file, and a piece of it: the smallest edit that a part may hold without the rest."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.languages.plain.text import names_in
from lcsdiff.languages.source import Source
from lcsdiff.model import Change, FilePair
from lcsdiff.policy.counts import FileCount
from lcsdiff.split.file_roles import Role, role_of

OLD, NEW = 0, 1


@dataclass(eq=False)
class File:
    count: FileCount  # the check's, of all that is staged
    diff: LineDiff | None = None  # None where it is exempt, or cannot be taken apart by lines
    sources: Sequence[Source] = ()  # the old and the new side of that diff
    holds_rules: bool = False  # that hooks will judge the other parts by
    folds: Sequence[Mapping[int, str]] = ({}, {})  # of each side's lines, by the whole change

    @cached_property
    def pair(self) -> FilePair:
        return self.count.pair

    @cached_property
    def path(self) -> bytes:
        return self.pair.path

    @cached_property
    def role(self) -> Role:
        return role_of(self.path)

    @property
    def is_code(self) -> bool:
        return self.role in ("code", "test")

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

    def ranges(self, side: int) -> Iterator[tuple[Source, int, int]]:
        return ((self.file.sources[side], *range_of(change, side)) for change in self.changes)

    @cached_property
    def old(self) -> bytes:
        return b"".join(source.lines.block(*lines) for source, *lines in self.ranges(OLD))

    @cached_property
    def new(self) -> bytes:
        return b"".join(source.lines.block(*lines) for source, *lines in self.ranges(NEW))

    @cached_property
    def size(self) -> int:
        return sum(map(size_of, self.changes)) or self.file.count.size

    def folds(self, side: int) -> list[str | None]:
        """One for each of its lines."""
        lines = (line for change in self.changes for line in range(*range_of(change, side)))
        return list(map(self.file.folds[side].get, lines))

    @property
    def only_formats(self) -> bool:
        pair, kinds = self.file.pair, {*self.folds(OLD), *self.folds(NEW)}
        return kinds == {"layout"} and pair.status == "modified" and pair.old.mode == pair.new.mode

    @cached_property
    def old_names(self) -> dict[bytes, None]:
        """With those in comments. Not a set, whose order would differ from run to run."""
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
    def old_uses(self) -> dict[bytes, None]:
        return dict.fromkeys(self._asked(Source.used, OLD))

    @cached_property
    def new_uses(self) -> dict[bytes, None]:
        return dict.fromkeys(self._asked(Source.used, NEW))

    @cached_property
    def old_definitions(self) -> list[bytes]:
        return self._asked(Source.defined, OLD) if self.file.is_code else []

    @cached_property
    def new_definitions(self) -> list[bytes]:
        return self._asked(Source.defined, NEW) if self.file.is_code else []

    @cached_property
    def old_imports(self) -> list[bytes]:
        return self._asked(Source.imported, OLD) if self.file.is_code else []

    @cached_property
    def new_imports(self) -> list[bytes]:
        return self._asked(Source.imported, NEW) if self.file.is_code else []

    @cached_property
    def place(self) -> list[bytes]:
        """The names of the definitions that it starts in, outermost first."""
        if not self.changes or not self.file.is_code:
            return []
        source, line, _ = next(self.ranges(NEW if self.new.strip() else OLD))
        around = (each for each in source.around(line) if each.start < line)
        return [each.label for each in around if each.label and each.kind != "import"]

    @cached_property
    def functions(self) -> list[tuple[int, int]]:
        """Those that it edits, each by its side and its first line."""
        return [
            (side, each.start)
            for side in (OLD, NEW)
            for source, start, end in (self.ranges(side) if self.file.is_code else ())
            for each in source.touching(start, end)
            if each.kind == "function"
        ]

    def _asked(self, question: Callable[[Source, int, int], list[bytes]], side: int) -> list[bytes]:
        return [name for each in self.ranges(side) if each[1] < each[2] for name in question(*each)]


def range_of(change: Change, side: int) -> tuple[int, int]:
    return change[2:] if side == NEW else change[:2]


def size_of(change: Change) -> int:
    return change.old_end - change.old_start + change.new_end - change.new_start


def span_of(changes: Sequence[Change]) -> Change:
    first, last = changes[0], changes[-1]
    return Change(first.old_start, last.old_end, first.new_start, last.new_end)


def opened_by(file: File, change: Change) -> int:
    """How many more brackets and blocks stand open after a change than did before it."""
    old, new = file.sources
    return new.opened(*range_of(change, NEW)) - old.opened(*range_of(change, OLD))


class Move(NamedTuple):
    """Of one line: the file and the line at each end."""

    source: tuple[File, int]
    target: tuple[File, int]


def by_file(pieces: Iterable[Piece]) -> dict[File, list[Piece]]:
    found: dict[File, list[Piece]] = {}
    for piece in pieces:
        found.setdefault(piece.file, []).append(piece)
    return found
