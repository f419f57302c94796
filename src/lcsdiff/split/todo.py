"""A plan as a text for the user to edit, and the way back.

Invariant: a text is taken only if it lists each piece exactly once.
"""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lcsdiff.errors import LcsdiffError
from lcsdiff.split.pieces import NEW, OLD, Piece, by_file
from lcsdiff.split.planner import Plan, Split
from lcsdiff.split.work import Part, Step
from lcsdiff.text import one_line, plural, shown_name

_HELP = """\
# part SUBJECT   starts a commit. The commits are made from the top down.
# join           in the place of `part`, joins that part to the one above, and drops its message.
# > TEXT         is a line of the message's body.
# NUMBER ...     is a piece: a file, or one of its definitions. Only the number is read.
#
# Move lines as you like, but keep each piece, once. To give up, delete everything."""
_LINE = re.compile(r"(part|p|join|j|>|\d{1,9}+)(?:(?<=>) ?|[ \t]++|$)(.*)")


class _Item(NamedTuple):
    split: int
    pieces: Sequence[Piece]
    label: str


class _Entry(NamedTuple):
    line: int
    message: list[str]
    items: list[int]


class Todo:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._items: list[_Item] = []
        self._lines = list(self._listed())
        listing = repr(
            [(i.label, [(p.file.pair, p.changes) for p in i.pieces]) for i in self._items]
        )
        # An edit that was kept can be taken up again only with the same numbers.
        self.mark = f"# lcsdiff split, plan {hashlib.sha256(listing.encode()).hexdigest()[:12]}"

    def text(self) -> str:
        return "\n".join([*self._lines, _HELP, self.mark, ""])

    def plan_from(self, text: str) -> Plan | None:
        """None if it is empty."""
        if not (entries := _entries(text)):
            return None
        self._expect_each_once(entries)
        steps: list[list[Step]] = [[] for _ in self._plan.splits]
        last = 0
        for entry in (entry for entry in entries if entry.items):
            items = [self._items[number - 1] for number in entry.items]
            if {item.split for item in items} != {items[0].split} or items[0].split < last:
                raise LcsdiffError(f"line {entry.line}: a piece cannot pass to another commit")
            subject, *body = entry.message
            if not subject.strip():
                raise LcsdiffError(f"line {entry.line}: this part has no subject")
            message = f"{subject.strip()}\n\n" + "\n".join(body).strip("\n")
            pieces = [piece for item in items for piece in item.pieces]
            steps[last := items[0].split].append(Step(pieces, (), message.strip()))
        both = zip(self._plan.splits, steps, strict=True)
        splits = [split.as_in(own) if own else split for split, own in both]
        notes = [n for split, own in zip(splits, steps, strict=True) for n in _taken(split, own)]
        return self._plan._replace(splits=splits, warnings=notes, is_verified=False)

    def _expect_each_once(self, entries: Sequence[_Entry]) -> None:
        counts = Counter(number for entry in entries for number in entry.items)
        if unknown := [number for number in counts if not 0 < number <= len(self._items)]:
            raise LcsdiffError(f"there is no piece {unknown[0]}")
        for number, item in enumerate(self._items, 1):
            if counts[number] != 1:
                what = f"is there {counts[number]} times" if counts[number] else "is missing"
                others = sum(counts[n] != 1 for n in range(number + 1, len(self._items) + 1))
                more = f" (and {plural(others, 'other piece')} not once)" * bool(others)
                raise LcsdiffError(f"this piece {what}{more}: {number} {item.label}")

    def _listed(self) -> Iterator[str]:
        for place, split in enumerate(self._plan.splits):
            if split.original and len(self._plan.splits) > 1:
                title = one_line(split.original.message.partition("\n")[0])
                yield f"# {'From' if split.work else 'Kept:'} {split.original.oid[:10]} {title}"
            for part in split.parts if split.work else ():
                yield f"part {part.subject}"
                yield from (f"> {line}".rstrip() for line in part.message.split("\n")[2:])
                if not part.verdict.ok:
                    yield from (f"# too large: {each.message}" for each in part.verdict.violations)
                    if part.step.knot:
                        yield f"# cannot be cut: {part.step.knot.why}"
                for pieces, label in _items_of(part):
                    self._items.append(_Item(place, pieces, label))
                    yield f"{len(self._items):>4} {label}"
                yield ""


def _items_of(part: Part) -> Iterator[tuple[Sequence[Piece], str]]:
    if part.step.subjects:
        yield (
            part.step.pieces,
            f"{one_line(part.step.subjects[0])}, in {plural(len(part.pairs), 'file')}",
        )
        return
    for file, pieces in by_file(part.step.pieces).items():
        by_name: dict[str, list[Piece]] = {}
        for piece in sorted(pieces, key=lambda piece: piece.changes):
            by_name.setdefault(_name_of(piece), []).append(piece)
        for name, own in by_name.items():
            removed, added = (sum(len(p.folds(side)) for p in own) for side in (OLD, NEW))
            size = f"+{added} -{removed}" if file.diff else file.pair.status
            yield own, "  ".join(filter(None, [shown_name(file.path), name, size]))


def _name_of(piece: Piece) -> str:
    if names := piece.title:
        return shown_name(b".".join(names))
    if imported := piece.imports[NEW] or piece.imports[OLD]:
        return "import " + shown_name(b", ".join(imported[:3])) + ", ..." * (len(imported) > 3)
    return f"line {piece.changes[0].new_start + 1}" if piece.changes else ""


def _entries(text: str) -> list[_Entry]:
    entries: list[_Entry] = []
    is_joined = False
    for number, line in enumerate(text.removeprefix("\ufeff").split("\n"), 1):
        if not (line := line.strip()) or line.startswith("#"):
            continue
        if not (found := _LINE.fullmatch(line)):
            raise LcsdiffError(f"line {number} starts with none of part, join, > and a number")
        word, rest = found.groups()
        if word in ("part", "p"):
            entries.append(_Entry(number, [rest], []))
        elif not entries:
            raise LcsdiffError(f"line {number} has no part above it")
        elif word.isdigit():
            entries[-1].items.append(int(word))
        elif word == ">" and not is_joined and not entries[-1].items:
            entries[-1].message.append(rest)
        elif word == ">" and not is_joined:
            raise LcsdiffError(f"line {number}: a message's body goes right under its `part`")
        is_joined = word in ("join", "j") or (is_joined and word == ">")
    return entries


def _taken(split: Split, steps: Sequence[Step]) -> Iterator[str]:
    """What a part needs so badly that it has it, though the user put it later."""
    asked = {piece: step.message for step in steps for piece in step.pieces}
    for part in split.parts if steps else ():
        if more := [piece for piece in part.step.pieces if asked[piece] != part.message]:
            path = shown_name(more[0].file.path)
            why = "which would not parse without it" if more[0].changes else "on which it builds"
            yield f"{part.subject}: this part also takes a later piece of {path}, {why}"
