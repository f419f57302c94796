"""`git grep`, line for line. Only git's colours tell a name from its number and its code."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import groupby
from typing import NamedTuple

from lcsdiff.diff.words import Span
from lcsdiff.patch.colors import shown_in_color
from lcsdiff.text import unquote
from lcsdiff.views.listings.excerpt import UrlOf, unchanged
from lcsdiff.views.painting.frame import linked
from lcsdiff.views.style import ViewOptions

_USUAL = {"filename": "35", "linenumber": "32", "column": "32", "separator": "36", "match": "1;31"}
_RESET = b"\x1b[m"


def starts_a_grep(head: bytes) -> bool:
    return bool(
        re.match(
            rb"(?:\x1b\[35m[^\x1b]+\x1b\[m\n?|\x1b\[32m\d+\x1b\[m)+\x1b\[36m[-:=]\x1b\[m", head
        )
    )


class _Entry(NamedTuple):
    path: bytes
    run: int  # the same for lines that follow each other in the file
    lead: str
    code: bytes
    found: list[Span]


class Grep:
    def __init__(self, colors: Mapping[str, str], view: ViewOptions, url_of: UrlOf) -> None:
        """`colors` are those of the `color.grep.*` slots that are set."""
        slots = {slot: f"\x1b[{code}m" for slot, code in _USUAL.items()} | dict(colors)

        def colored(text: bytes, *names: str) -> bytes:
            inks = [slots.get(name, "").encode() for name in names]
            ends = b"(?:%s)" % re.escape(_RESET) + b"?" * (not all(inks))
            return b"(?:%s)%s%s" % (b"|".join(map(re.escape, inks)), text, ends)

        gap, count = colored(b"[-:=]", "separator"), colored(rb"(\d++)", "linenumber", "column")
        name = colored(rb"([^\x1b]++)", "filename")
        numbers = b"((?:%s%s)?(?:%s%s)?)" % (count, gap, count, gap)
        self._line = re.compile(b"(?:(?!%s%s)(%s)(%s))?%s(.*)" % (count, gap, name, gap, numbers))
        self._name = re.compile(name if slots["filename"] else b"(?!)")
        self._gap = re.compile(colored(b"--", "separator") + b"|Binary file .* matches|")
        self._matches = {ink.encode() for slot, ink in slots.items() if slot.startswith("match")}
        others = {slots.get(slot, "").encode() for slot in ("context", "function", "selected")}
        inks = b"|".join(re.escape(ink) for ink in self._matches | others if ink) or b"(?!)"
        self._colored = re.compile(b"(%s)(.*?)%s" % (inks, re.escape(_RESET)))
        self._view, self._url_of = view, cache(url_of)
        self._heading, self._number, self._run = b"", 0, 0

    def paint(self, lines: list[bytes]) -> Iterator[bytes | str]:
        """What it cannot read stays bytes."""
        entries = map(self._entry, lines)
        for key, run in groupby(entries, lambda x: x[:2] if isinstance(x, _Entry) else None):
            if not key:
                yield from (line for line in run if not isinstance(line, _Entry))
                continue
            own = [entry for entry in run if isinstance(entry, _Entry)]
            path = own[0].path.rpartition(b":")[2]  # it may follow a revision
            ink, painted = unchanged(path, [entry.code for entry in own], self._view, is_top=False)
            for entry, line in zip(own, painted, strict=True):
                line.spans = [(start, min(end, len(line.text))) for start, end in entry.found]
                yield entry.lead + ink.unwrapped(line, " ", "")

    def _entry(self, line: bytes) -> _Entry | bytes | str:
        if alone := self._name.fullmatch(line):
            self._heading = unquote(alone[1])
            return linked(shown_in_color(line), self._url_of(self._heading))
        if self._gap.fullmatch(line) or b"\0" in line or not (parts := self._line.fullmatch(line)):
            return line
        *_, name, bare_name, gap, numbers, number, _, code = parts.groups(b"")
        path = unquote(bare_name) or self._heading
        self._run += not number or int(number[:9]) != self._number + 1
        self._number = int(number[:9] or 0)
        url = path and self._url_of(path)
        place = f"{url}{self._view.link_to_line}{self._number}" if url and number else url or ""
        lead = shown_in_color(name + gap + numbers)
        return _Entry(path, self._run, lead and linked(lead, place), *self._without_colors(code))

    def _without_colors(self, code: bytes) -> tuple[bytes, list[Span]]:
        """An escape that is none of git's is the file's own, and stays to be spelled out."""
        first, *rest = self._colored.split(code)
        pieces, found, at = [first], [], _length(first)
        for ink, text, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            if ink in self._matches:
                found.append((at, at + _length(text)))
            pieces += text, after
            at += _length(text) + _length(after)
        return b"".join(pieces), found


def _length(text: bytes) -> int:
    return len(text.decode(errors="surrogateescape"))
