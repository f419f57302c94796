"""`git blame`, with a commit's details only where its lines start."""

import re
from collections.abc import Iterator
from itertools import groupby

from lcsdiff.patch.colors import COLOR
from lcsdiff.regexes import compiled_later
from lcsdiff.text import cells, shown
from lcsdiff.views.listings.excerpt import UrlOf, unchanged
from lcsdiff.views.painting.frame import linked
from lcsdiff.views.painting.themes import theme_for
from lcsdiff.views.painting.wrapping import NO_WRAPPING, clipped
from lcsdiff.views.style import ViewOptions

_START = rb"(?P<color>%s)?(?P<commit>[\^?*]{0,2}[0-9a-f]{4,64}| {4,64}(?= ))" % COLOR.pattern
_END = rb" (?P<number> *+\d{1,9})\) (?(color)\x1b\[m)(?P<code>.*)"
_DATE = rb"(?P<day>\d{4}-\d\d-\d\d)(?P<time> \d\d:\d\d):\d\d [-+]\d{4}"
# Between the commit and the bracket can stand the file's name and the line's number in that commit.
_ORIGIN = rb"(?P<path>[^\t]{0,999}?)(?P<was> ++\d{1,9})?"
_USUAL = compiled_later(rb"%s%s ?\((?P<who>[^\t]{0,200}?) %s%s" % (_START, _ORIGIN, _DATE, _END))
_ANY = compiled_later(rb"%s%s(?: ?\((?P<who>[^\t]{0,200}?\S))?%s" % (_START, _ORIGIN, _END))
_WIDE = 120
_NAME_CELLS, _WIDE_NAME_CELLS = 12, 20
_MIN_TEXT_CELLS = 24


def starts_a_blame(line: bytes) -> bool:
    return bool(_USUAL.fullmatch(line))


class Blame:
    def __init__(self, path: bytes, view: ViewOptions, url_of: UrlOf) -> None:
        self._path, self._view, self._theme = path, view, theme_for(view)
        self._url = path and url_of(path)
        inks = theme_for(view._replace(style="")).syntax[" "]
        self._inks = [inks.get(name, "") for name in "ksnd"]  # to tell commits apart
        self._told: set[tuple[bytes, bytes]] = set()  # commits in which the file had another name
        self._last: tuple[object, ...] = ()

    def paint(self, lines: list[bytes]) -> Iterator[bytes | str]:
        """What it cannot read stays bytes."""
        found = [(_USUAL.fullmatch(line) or _ANY.fullmatch(line), line) for line in lines]
        for is_read, run in groupby(found, lambda each: bool(each[0])):
            if is_read:
                yield from self._rows([match for match, _ in run if match])
            else:
                yield from (line for _, line in run)

    def _rows(self, entries: list[re.Match[bytes]]) -> Iterator[str]:
        view, theme, paint = self._view, self._theme, self._view.palette.paint
        path, is_top = self._path or entries[0]["path"].strip(), int(entries[0]["number"]) == 1
        ink, lines = unchanged(path, [entry["code"] for entry in entries], view, is_top=is_top)
        details, used = "", 0
        for entry, line in zip(entries, lines, strict=True):
            commit, origin, number = entry["commit"], entry["path"].strip(), int(entry["number"])
            goes_on = (commit, origin, number - 1) == self._last
            color = (entry["color"] or b"").decode() or self._inks[sum(commit) % len(self._inks)]
            if not used or not goes_on:
                details, used = self._details(entry, color)
            if not self._path.endswith(origin) and (commit, origin) not in self._told:
                self._told.add((commit, origin))
                yield paint(color, f"╭ in {shown(origin)}")
            self._last, thread = (commit, origin, number), paint(color, "│") + " " * (used - 1)
            numbers = ((entry["was"] or b"") + b" " + entry["number"]).decode() * view.has_gutter
            url = f"{self._url}{view.link_to_line}{number}" if self._url else ""
            margin = (thread if goes_on else details) + linked(
                paint(theme.margin[" "], numbers), url
            )
            room = view.columns - used - len(numbers) - len(" │ ")
            is_wrapped = view.has_gutter and room >= _MIN_TEXT_CELLS
            for row, _ in ink.rows(line, " ", room if is_wrapped else NO_WRAPPING):
                yield f"{margin} {paint(theme.rule, '│')} {row}"
                margin = thread + paint(theme.margin[" "], "↪".rjust(len(numbers)))

    def _details(self, entry: re.Match[bytes], color: str) -> tuple[str, int]:
        """Painted, and the cells that they fill. Git has padded all lines alike."""
        theme, is_wide = self._theme, self._view.columns >= _WIDE
        who, when = shown(entry["who"] or b""), ""
        if "day" in entry.re.groupindex:
            most = NO_WRAPPING if who[:1] == "<" else _WIDE_NAME_CELLS if is_wide else _NAME_CELLS
            width, who = min(cells(who), most), clipped(who.rstrip(), most)
            who += " " * (width - cells(who))
            when = (entry["day"] + entry["time"] * is_wide).decode()
        pieces = [(color, entry["commit"].decode()), ("", who), (theme.margin[" "], when)]
        pieces = [((entry["color"] or b"").decode() or ink, text) for ink, text in pieces if text]
        painted = " ".join([self._view.palette.paint(*piece) for piece in pieces])
        return painted, cells(" ".join([text for _, text in pieces]))
