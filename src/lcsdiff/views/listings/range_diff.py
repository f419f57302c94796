"""`git range-diff`, line for line. It is a diff of two patches, so a line has two signs.

The first says how the patch changed, and gives the line its tint and its marks. The second, what
the patch does to the file, keeps a colour of its own.
"""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from lcsdiff.patch.colors import COLOR
from lcsdiff.regexes import compiled_later
from lcsdiff.text import shown
from lcsdiff.views.listings.excerpt import changed
from lcsdiff.views.painting.themes import theme_for
from lcsdiff.views.style import ViewOptions

_INDENT = "    "
_PAIR = compiled_later(rb" *(?:\d+|-): +(?:[0-9a-f]{4,}|-+) [=!<>] +(?:\d+|-): ")
_SETS = b"(?:%s)*" % COLOR.pattern
_LINE = compiled_later(rb"    %s([-+ ])%s([-+ ]?)([^\x1b]*+)%s(\r?)" % (_SETS, _SETS, _SETS))
_HEADING = compiled_later(
    rb"    (?:[-+ ]?@@ ([^:]*)|[-+ ] ## (.*?)(?: \((?:new|deleted|mode change .*)\))* ##$)"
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
        text, palette = COLOR.sub(b"", line), self._view.palette
        if heading := _HEADING.match(text):
            self._path = (heading[1] or heading[2] or b"").removesuffix(b" (new)")
            return line if text != line else palette.paint(palette.frag, shown(text))
        if _PAIR.match(text) or not (parts := _LINE.fullmatch(line)):
            return line
        return _Entry(self._path, parts[1].decode(), parts[2].decode(), parts[3] + parts[4])

    def _rows(self, entries: list[_Entry]) -> Iterator[str]:
        theme, palette = self._theme, self._view.palette
        signed = [entry.outer.encode() + entry.code for entry in entries]
        ink, lines = changed(entries[0].path, signed, self._view)
        for (_, outer, inner, _), line in zip(entries, lines, strict=True):
            tint = theme.line[outer] * theme.is_tinted
            chip = theme.margin[outer] + palette.emphasis if outer != " " else ""
            second = tint + palette.meta + theme.margin[inner] if inner.strip() else tint
            signs = palette.paint(chip, outer) + palette.paint(second, inner)
            yield _INDENT + ink.unwrapped(line, outer, signs)
