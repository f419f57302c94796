"""One file's part of a patch, as it was written."""

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from lcsdiff.model import ABSENT, REGULAR, FilePair, Version
from lcsdiff.patch.colors import COLOR, uncolored
from lcsdiff.regexes import compiled_later
from lcsdiff.text import unquote

_NAME = rb'"(?:\\.|[^"\\])*+"'
_FIELD = compiled_later(
    rb"(?m)^(diff --git|index|(?:old|new|new file|deleted file) mode|similarity index"
    rb"|(?:rename|copy) (?:from|to)|---|\+\+\+|Binary files|encoding changed|@@) (.*[^\r\n]|)\r?$"
)
_NO_LABEL = (b"", b"/dev/null")
_AFTER_A_NAME = compiled_later(rb"\t.*|  ++\d{4}-\d\d-\d\d \d\d:.*")
# The epoch in any time zone, and what Subversion says.
_NEVER = compiled_later(rb"\t(?:19(?:69-12-31|70-01-01) |\((?:nonexistent|revision 0)\))")
_INDEX = compiled_later(rb"([0-9a-f]{4,64})\.\.([0-9a-f]{4,64})(?: ([0-7]{6}))?")


class Part(NamedTuple):
    """A hunk. Its starts are 0-based, as in a Hunk."""

    old_start: int
    new_start: int
    head: bytes  # the `@@` line
    lines: list[bytes]
    bare: list[bytes]  # the same, without colours


class Section(NamedTuple):
    header: list[bytes]  # no line here has its LF
    parts: list[Part]
    is_colored: bool
    prefix: bytes = b""  # the graph, which stood before each of its lines
    parents: int = 1  # more in a combined diff

    def text(self) -> bytes:
        body = (line for part in self.parts for line in (part.head, *part.lines))
        return self.prefix + (b"\n" + self.prefix).join([*self.header, *body]) + b"\n"

    def unprefixed(self) -> bytes:
        return self._replace(prefix=b"").text()

    def exact(self) -> "Section":
        """With each part's `bare` lines exact. The reader takes off a file's own escapes too."""
        parts = [
            part._replace(bare=uncolored(part.lines, part.bare) if self.is_colored else part.lines)
            for part in self.parts
        ]
        return self._replace(parts=parts)

    def fields(self) -> dict[bytes, bytes]:
        lines = b"\n".join([*self.header, *(part.head for part in self.parts[:1])])
        return dict(_FIELD.findall(COLOR.sub(b"", lines)))


def pair_in(fields: dict[bytes, bytes], prefixes: Sequence[bytes] = ()) -> FilePair:
    """Its ids are as short as they were written, and empty where there are none. `prefixes` are
    what git is known to have been told to write in place of a/ and b/."""
    index = _INDEX.fullmatch(fields.get(b"index", b""))
    old_id, new_id, both = index.groups(b"") if index else (b"", b"", b"")
    old_name, new_name = _names(fields, prefixes)
    old_mode = _mode(fields.get(b"old mode") or fields.get(b"deleted file mode") or both)
    new_mode = _mode(fields.get(b"new mode") or fields.get(b"new file mode") or both)
    if b"new file mode" in fields or _is_missing(fields, b"---"):
        old_mode = ABSENT
    if b"deleted file mode" in fields or _is_missing(fields, b"+++"):
        new_mode = ABSENT
    pair = FilePair(
        Version(old_name, old_mode, old_id.decode()), Version(new_name, new_mode, new_id.decode())
    )
    if b"rename to" in fields or b"copy to" in fields:
        digits = fields.get(b"similarity index", b"").removesuffix(b"%")[:3]
        score = int(digits) if digits.isdigit() else 0
        return pair._replace(relation="copied" if b"copy to" in fields else "renamed", score=score)
    return pair


def _mode(text: bytes) -> int:
    return int(text, 8) if re.fullmatch(rb"[0-7]{6}", text) else REGULAR


def label_in(fields: dict[bytes, bytes], key: bytes) -> bytes:
    """The name after `---` or `+++`, without a date or a revision."""
    return unquote(_AFTER_A_NAME.sub(b"", fields.get(key, b"")))


def _is_missing(fields: dict[bytes, bytes], key: bytes) -> bool:
    """`diff -N` gives a missing file the date of the epoch, but a real one may have that too."""
    is_empty = key[:1] + b"0,0" in fields.get(b"@@", b"").split()[:2]
    is_dated_zero = is_empty and bool(_NEVER.search(fields.get(key, b"")))
    return label_in(fields, key) == b"/dev/null" or is_dated_zero


def _names(fields: dict[bytes, bytes], prefixes: Sequence[bytes]) -> tuple[bytes, bytes]:
    for verb in b"rename", b"copy":
        if verb + b" to" in fields:
            return unquote(fields.get(verb + b" from", b"")), unquote(fields[verb + b" to"])
    old, new = label_in(fields, b"---"), label_in(fields, b"+++")
    if (line := fields.get(b"diff --git")) is not None and not {old, new}.isdisjoint(_NO_LABEL):
        old, new = _halves(line, prefixes)
    for first, second in (prefixes, prefixes[::-1]) if prefixes else ():  # -R swaps them
        if old.startswith(first) and new.startswith(second):
            return old[len(first) :], new[len(second) :]
    if b"/dev/null" in (old, new):
        return old.removeprefix(b"a/"), new.removeprefix(b"b/")
    # The prefixes can be any, or none; but the same path follows both.
    olds, news = old.split(b"/"), new.split(b"/")
    if {old[:2], new[:2]} in ({b"a/", b"b/"}, {b"1/", b"2/"}):  # two files, perhaps named apart
        return old[2:], new[2:]
    shared = takewhile(lambda both: both[0] == both[1], zip(olds[::-1], news[::-1], strict=False))
    same = b"/".join([name for name, _ in shared][::-1])
    return (same, same) if same else (old, new)


def _halves(line: bytes, prefixes: Sequence[bytes]) -> tuple[bytes, bytes]:
    """Two names with one path are about as long as each other, whatever spaces they hold."""
    quoted = re.fullmatch(b"(%s) (%s)" % (_NAME, _NAME), line)
    spaces = [space.start() for space in re.finditer(b" ", line)] or [0]
    middle = len(line) - 1 + (len(prefixes[0]) - len(prefixes[1]) if prefixes else 0)
    cut = quoted.end(1) if quoted else min(spaces, key=lambda at: abs(2 * at - middle))
    return unquote(line[:cut]), unquote(line[cut + 1 :])
