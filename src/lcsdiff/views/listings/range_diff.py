"""`git range-diff`, line for line. It is a diff of two patches, so a line has two signs.

The first says how the patch changed, and gives the line its tint and its marks. The second, what
the patch does to the file, keeps a colour of its own.
"""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from lcsdiff.patch.colors import COLOR, uncolored
from lcsdiff.regexes import compiled_later
from lcsdiff.text import shown
from lcsdiff.views.listings.excerpt import changed
from lcsdiff.views.painting.themes import theme_for
from lcsdiff.views.style import ViewOptions

_INDENT = "    "
_PAIR = compiled_later(rb" *(?:\d+|-): +(?:[0-9a-f]{4,}|-+) [=!<>] +(?:\d+|-): ")
_CHIP = b"\x1b[7m"  # before the first sign; the rest is coloured as in any patch
_HEADING = compiled_later(
    rb"(?:[-+ ]?@@ ([^:]*)|[-+ ] ## (.*?)(?: \((?:new|deleted|mode change .*)\))* ##$)"
)


def starts_a_range_diff(line: bytes) -> bool:
    return bool(_PAIR.match(COLOR.sub(b"", line)))


class _Entry(NamedTuple):
    path: bytes
    outer: str
    inner: str
    code: bytes


class RangeDiff:
    def __init__(self, view: ViewOptions) -> None:
        self._view, self._theme = view, theme_for(view)
        self._path = b""

    def paint(self, lines: list[bytes]) -> Iterator[bytes | str]:
        """What it cannot read stays bytes."""
        for is_code, run in groupby(map(self._entry, lines), lambda x: isinstance(x, _Entry)):
            if is_code:
                yield from self._rows([entry for entry in run if isinstance(entry, _Entry)])
            else:
                yield from (line for line in run if not isinstance(line, _Entry))

    def _entry(self, line: bytes) -> _Entry | bytes | str:
        if not line.startswith(_INDENT.encode()) or _PAIR.match(COLOR.sub(b"", line)):
            return line
        line, paint = line[len(_INDENT) :].removeprefix(_CHIP), self._view.palette.paint
        text = COLOR.sub(b"", line)
        outer = text[:1].decode(errors="replace")
        if heading := _HEADING.match(text):
            self._path = (heading[1] or heading[2] or b"").removesuffix(b" (new)")
            sign = outer.strip("@")
            return (
                _INDENT
                + paint(self._chip(sign), sign)
                + paint(self._theme.title, shown(text[len(sign) :]))
            )
        if outer not in ("-", "+", " "):
            return _INDENT + shown(text)
        [text] = uncolored([line], [text])
        inner = text[1:2].decode() if text[1:2] in b"-+ " else ""
        return _Entry(self._path, outer, inner, text[1 + len(inner) :])

    def _chip(self, sign: str) -> str:
        return self._theme.margin[sign] + self._view.palette.emphasis if sign.strip() else ""

    def _rows(self, entries: list[_Entry]) -> Iterator[str]:
        theme, palette = self._theme, self._view.palette
        signed = [entry.outer.encode() + entry.code for entry in entries]
        ink, lines = changed(entries[0].path, signed, self._view)
        for (_, outer, inner, _), line in zip(entries, lines, strict=True):
            tint = theme.line[outer] * theme.is_tinted
            second = tint + palette.meta + theme.margin[inner] if inner.strip() else tint
            signs = palette.paint(self._chip(outer), outer) + palette.paint(second, inner)
            yield _INDENT + ink.unwrapped(line, outer, signs)
