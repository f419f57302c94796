"""An edit with the files that it is in, and what stands round it."""

import re
from collections.abc import Hashable
from typing import NamedTuple

from lcsdiff.fold.files import NEW, OLD, File
from lcsdiff.fold.passages import Edit
from lcsdiff.languages.plain.statements import indent_of

LONGEST_CALL = 2000
_LEAVING = re.compile(rb"\s*+(?:return|break|continue|raise|throw)\b")


class Place(NamedTuple):
    files: tuple[File, File]  # they differ in a move
    edit: Edit

    def text(self, side: int) -> bytes:
        return self.files[side].sides[side].data[slice(*self.edit.spans[side])]

    def line(self, side: int) -> int:
        return self.files[side].sides[side].index_at(self.edit.spans[side][0])

    def lines(self) -> list[tuple[File, int, int]]:
        return [(self.files[side], side, n) for side in (OLD, NEW) for n in self.edit.lines[side]]

    def before(self, size: int) -> bytes:
        start = self.edit.spans[NEW][0]
        return self.files[NEW].diff.new.data[max(start - size, 0) : start]

    def callee(self) -> bytes:
        """The name before the innermost bracket that is open here."""
        backwards = self.before(LONGEST_CALL)[::-1]
        name = re.compile(rb"\w*+").match(backwards, len(in_brackets(b")" + backwards, b")")) - 1)
        return name[0][::-1] if name else b""

    def setting(self) -> Hashable:
        """Of an insertion: the call that gains it; or its depth, and whether it can be reached."""
        if self.text(OLD):
            return None
        lines, line = self.files[NEW].diff.new, self.line(NEW)
        if not line or lines.data[lines.starts[line] : self.edit.spans[NEW][0]].strip():
            return self.callee() if b"," in self.text(NEW) else None
        above, depth = lines.line(line - 1), indent_of(lines.line(line))
        return depth, bool(_LEAVING.match(above)) and indent_of(above) == depth


def in_brackets(text: bytes, opener: bytes = b"(") -> bytes:
    """Up to where the bracket that it starts with is closed."""
    depth = 0
    for bracket in re.finditer(rb"[()]", text):
        if not (depth := depth + (1 if bracket[0] == opener else -1)):
            return text[: bracket.end()]
    return text
