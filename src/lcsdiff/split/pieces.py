"""A staged file, and a piece of it: the smallest edit that a part may hold without the rest."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.languages.detection import language_of
from lcsdiff.languages.language import Language
from lcsdiff.languages.outline import Statement
from lcsdiff.languages.plain.text import names_in
from lcsdiff.languages.signatures import calls_around
from lcsdiff.languages.source import Source
from lcsdiff.model import Change, FilePair
from lcsdiff.policy.counts import FileCount
from lcsdiff.split.file_roles import Role, role_of

OLD, NEW = 0, 1

MAKERS = b"__init__", b"constructor", b"initialize"  # which are called by their class's name


@dataclass(eq=False)
class File:
    count: FileCount  # the check's, of all that is staged
    diff: LineDiff | None = None  # None where it is exempt, or cannot be taken apart by lines
    language: str = ""  # its linguist-language
    sources: Sequence[Source] = ()  # the old and the new side of that diff
    holds_rules: bool = False  # that hooks will judge the other parts by
    folds: Sequence[Mapping[int, str]] = ({}, {})  # of each side's lines, by the whole change
    below: "File | None" = None  # the mechanical edit of it, from whose result this one starts
    skimmed_names: bytes | None = None  # in the lines left out, where its diff is an excerpt

    @property
    def is_skimmed(self) -> bool:
        return self.skimmed_names is not None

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

    @cached_property
    def parsed_as(self) -> Language | None:
        return next((each.language for each in self.sources if each.is_parsed), None)

    @property
    def is_parsed(self) -> bool:
        return bool(self.parsed_as)

    @property
    def is_typed(self) -> bool:
        return bool(self.parsed_as and self.parsed_as.is_typed)

    @cached_property
    def scope(self) -> str:
        """By its name, where it is not read: one that is only renamed is not."""
        language = self.parsed_as if self.sources else language_of(self.path, b"")
        return language.scope if language else "file"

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
    def uses(self) -> list[dict[bytes, None]]:
        """On each side, as are the next three."""
        return [dict.fromkeys(self._asked(Source.used, side)) for side in (OLD, NEW)]

    @cached_property
    def code(self) -> list[bytes]:
        """Without comments, and with strings blotted out, unless a macro's body is read as one."""
        texts = (b"".join(s.code(*lines) for s, *lines in self.ranges(side)) for side in (OLD, NEW))
        whole = zip(texts, (self.old, self.new), strict=True)
        return [text if b"define" in code and b"#" in code else code for code, text in whole]

    @cached_property
    def callees(self) -> list[bytes]:
        """Those whose arguments it edits, below the line that names them."""
        ranges = self.ranges(NEW) if self.file.is_parsed and self.file.is_code else ()
        return [name for source, line, _ in ranges for name in calls_around(source, line)]

    @cached_property
    def code_names(self) -> list[set[bytes]]:
        return [set(names_in(text)) for text in self.code]

    @cached_property
    def definitions(self) -> list[list[bytes]]:
        return [
            self._asked(Source.defined, side) if self.file.is_code else [] for side in (OLD, NEW)
        ]

    @cached_property
    def imports(self) -> list[list[bytes]]:
        return [
            self._asked(Source.imported, side) if self.file.is_code else [] for side in (OLD, NEW)
        ]

    @cached_property
    def place(self) -> list[bytes]:
        """The names of the definitions that it starts in, outermost first."""
        if not self.changes or not self.file.is_code:
            return []
        source, line, _ = next(self.ranges(NEW if self.new.strip() else OLD))
        around = (each for each in source.around(line) if each.start < line)
        return [each.label for each in around if each.label and each.kind != "import"]

    @cached_property
    def title(self) -> list[bytes]:
        """The names of the definition that it edits, brings or ends, outermost first."""
        for side in (NEW, OLD) if self.file.is_code else ():
            for source, start, end in self.ranges(side):
                for each in source.touching(start, end) if start < end else ():
                    if (
                        each.label
                        and each.kind != "import"
                        and (each.start >= start or not each.members)
                    ):
                        outer = (e.label for e in source.around(each.start) if e.start < each.start)
                        return list(filter(None, [*outer, each.owner, each.label]))
        return self.place

    @cached_property
    def functions(self) -> list[tuple[int, int]]:
        """Those that it edits, each by its side and its first line."""
        return [
            (side, each.start)
            for side in (OLD, NEW)
            for source, start, end in (self.ranges(side) if self.file.is_code else ())
            for each in source.touching(start, end)
            # Between two ends of a bracket, a whole definition only seems to be in another.
            if each.kind == "function" and (start < end or not self.within or self.alters)
        ]

    @cached_property
    def redeclared(self) -> dict[bytes, None]:
        """Names whose declaration it changes: a function's head, a field's type, a constant."""
        found = [name for name in self.definitions[NEW] if name in self.definitions[OLD]]
        for side, each in self._heads():
            if each.names and each.label not in self.definitions[side]:
                found.append(each.label)
        is_made = len(self.title) > 1 and self.title[-1] in found and self.title[-1] in MAKERS
        return dict.fromkeys([*found, *self.title[-2:-1] * is_made])

    @cached_property
    def is_idle(self) -> bool:
        """Only comments and layout."""
        kinds = {*self.folds(OLD), *self.folds(NEW)}
        has_code = any(map(bytes.strip, self.code))
        return bool(self.changes) and (kinds == {"layout"} or not has_code)

    @cached_property
    def only_respaces(self) -> bool:
        """It has the same code on both sides, so it can come at any time as far as names go."""
        return bool(self.old.strip()) and b"".join(self.old.split()) == b"".join(self.new.split())

    @cached_property
    def alters(self) -> bool:
        """Whether it changes what was there, and does not just add or remove whole definitions."""
        if self.file.pair.status in ("added", "deleted") or not self.changes:
            return self.file.pair.status == "modified"
        if not self.title and (self.imports[OLD] or self.imports[NEW]):
            return False
        if not self.file.is_code or (self.old.strip() and self.new.strip()):
            return True
        side = NEW if self.new.strip() else OLD
        touched = [
            start <= each.start and each.end <= end
            for source, start, end in self.ranges(side)
            for each in source.touching(start, end)
            if not each.members and each.label
        ]
        return not (all(touched) and self.title and (touched or self.title != self.place))

    @property
    def is_a_test(self) -> bool:
        """And no helper. Nothing calls it, so it may go a part before it comes again."""
        return self.file.role == "test" and b"test" in b"".join(self.title).lower()

    @property
    def lists_modules(self) -> bool:
        return self.file.path.endswith(b".rs") and b"mod " in self.old + self.new

    def has_preamble(self, side: int) -> bool:
        """An import that binds no name."""
        return self.file.is_code and any(
            each.kind == "import" and not each.names
            for source, start, end in self.ranges(side)
            for each in (source.touching(start, end) if start < end else ())
        )

    def _heads(self) -> Iterator[tuple[int, Statement]]:
        """Each function whose head it has lines of, with the side."""
        for side in (OLD, NEW) if self.file.is_code else ():
            for source, start, end in self.ranges(side):
                for each in source.touching(start, end) if start < end else ():
                    if each.kind == "function" and start < source.end_of_head(each):
                        yield side, each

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
