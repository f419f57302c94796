"""A combined diff, as of a merge or a conflict, taken apart into a plain diff for each parent.

Each line has a sign for each parent. With a `-` among them it is not in the result, and is in just
those parents; else it is in the result, and in the parents that have no `+` for it.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.model import ABSENT, REGULAR, FilePair, Version
from lcsdiff.patch.colors import COLOR
from lcsdiff.patch.section import Part, Section
from lcsdiff.patch.sides import excerpts_of, partial_diff
from lcsdiff.text import unquote


class Row(NamedTuple):
    signs: str
    text: bytes
    olds: Sequence[int]  # its number in each parent, or 0
    place: int  # how many lines of the result come before it
    is_placed: bool = True  # its number in the first parent is sure

    @property
    def is_removed(self) -> bool:
        return "-" in self.signs


class Combined(NamedTuple):
    pair: FilePair
    parent_ids: list[str]
    remarks: list[bytes]  # the header's lines that the pair does not tell
    hunks: list[tuple[bytes, list[Row]]]  # each with its heading
    parents: list[LineDiff]

    @property
    def is_unmerged(self) -> bool:
        """Its result is a file of the work tree, to which git gives no id."""
        return bool(self.pair.new.oid) and not self.pair.new.oid.strip("0")


def combined_in(section: Section) -> Combined:
    """Raises ValueError for a section that makes no sense."""
    first, *header = (COLOR.sub(b"", line).removesuffix(b"\r") for line in section.header)
    path = unquote(first.split(b" ", 2)[2])
    index = next((line[6:] for line in header if line.startswith(b"index ")), b"")
    olds, _, new = index.decode(errors="replace").partition("..")
    remarks = [x for x in header if not x.startswith((b"index ", b"--- ", b"+++ ", b"deleted "))]
    names = [line[4:] for line in header if line.startswith(b"--- ")]
    remarks += [b"from " + b", ".join(names)] * (len(set(names)) > 1)  # --combined-all-paths
    is_deleted = any(line.startswith(b"deleted ") for line in header)
    pair = FilePair(Version(path, REGULAR), Version(path, ABSENT if is_deleted else REGULAR, new))
    hunks, parts = [], list[list[Part]]([] for _ in range(section.parents))
    for part in section.parts:
        _, ranges, title = COLOR.sub(b"", part.head).split(b"@" * (section.parents + 1), 2)
        numbers = [(int(start), int(size)) for start, size in re.findall(rb"(\d+),(\d+)", ranges)]
        # Git also counts a parent's removed lines that it leaves out of the first context.
        unnumbered = _rows(part.bare, [0] * len(numbers))
        printed = [sum(bool(row.olds[n]) for row in unnumbered) for n in range(section.parents)]
        unseen = [size - count for (_, size), count in zip(numbers, printed, strict=False)] + [0]
        if min(unseen) < 0:
            raise ValueError("a parent has more lines than the hunk says")
        starts = [
            start - bool(size) + more for (start, size), more in zip(numbers, unseen, strict=True)
        ]
        rows = _rows(part.bare, starts)
        for at in range(len(rows) * bool(unseen[0])):
            if rows[at].signs.strip():
                break
            rows[at] = rows[at]._replace(is_placed=False)
        hunks.append((title.strip(), rows))
        for parent, own in enumerate(parts):
            lines = [
                row.signs[parent].encode() + row.text
                for row in rows
                if row.olds[parent] or not row.is_removed
            ]
            own.append(Part(starts[parent], starts[-1], b"", lines, lines))
    parents = [partial_diff(excerpts_of(section._replace(parts=own))) for own in parts]
    return Combined(pair, olds.split(","), remarks, hunks, parents)


def _rows(lines: list[bytes], starts: list[int]) -> list[Row]:
    *olds, place = starts
    rows = []
    for line in lines:
        signs = line[: len(olds)].decode()
        present = "-" if "-" in signs else " "
        olds = [number + (sign == present) for number, sign in zip(olds, signs, strict=True)]
        numbers = [number * (sign == present) for number, sign in zip(olds, signs, strict=True)]
        rows.append(Row(signs, line[len(olds) :], numbers, place))
        place += present == " "
    return rows
