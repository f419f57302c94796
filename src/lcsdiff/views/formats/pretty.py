"""The view for people: one numbered column, with syntax colours on tinted lines."""

import os
import re
from collections.abc import Iterator

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.languages.guesses.enclosing import enclosing
from lcsdiff.model import Hunk
from lcsdiff.text import cells, shown
from lcsdiff.views.header import hunk_titles, remarks, title
from lcsdiff.views.painting.details import Found
from lcsdiff.views.painting.lines import Block
from lcsdiff.views.painting.marks import FOLDED, details_of, in_order, move_note
from lcsdiff.views.painting.themes import theme_for
from lcsdiff.views.painting.tinted_lines import Ink, kind_of
from lcsdiff.views.painting.wrapping import clipped, wrapped
from lcsdiff.views.style import ViewOptions

_USUAL_WIDTH = 80
_NO_WRAPPING = 1 << 40
_MIN_TEXT_CELLS = 16
_BARS = {" ": "│", "-": "│", "+": "│", "<": "║", ">": "║"}
_TO_THE_EDGE = "\x1b[K"


def render(diff: FileDiff, view: ViewOptions, found: Found) -> str:
    out = [_banner(diff, view)]
    if lines := diff.lines:
        column, details = _Column(diff, lines, view), details_of(diff, lines, view, found)
        for hunk, written in zip(lines.hunks, hunk_titles(diff, lines, view), strict=True):
            out += column.opening(hunk, _heading(diff, lines, hunk, written))
            for block in details.blocks(hunk):
                out += column.rows(block)
    return "".join(out) + "\n"


def _banner(diff: FileDiff, view: ViewOptions) -> str:
    palette, theme = view.palette, theme_for(view.palette, view.colors, is_light=view.is_light)
    said = remarks(diff)
    if diff.pair.status == "modified":
        said.insert(0, "modified")
    counts = [
        (theme.margin["+"], f"+{diff.counts.added}"),
        (theme.margin["-"], f"-{diff.counts.removed}"),
    ]
    pieces = [(theme.margin[" "], "; ".join(said))] + counts * any(diff.counts[:2])
    name = title(diff, view)
    used = cells(f"▌ {name}") + sum(cells(text) + 1 for _, text in pieces) + len("  ")
    rule = palette.paint(theme.rule, "━" * max((view.columns or _USUAL_WIDTH) - used - 1, 0))
    painted = " ".join(palette.paint(*piece) for piece in pieces)
    head = palette.paint(theme.margin[">"], "▌")
    return (
        f"{head} {_linked(palette.paint(palette.meta, name), _url(diff, view))}  {painted} {rule}\n"
    )


def _heading(diff: FileDiff, lines: LineDiff, hunk: Hunk, written: bytes) -> str:
    old_start, _, new_start, new_end = hunk.changes[0]
    place = (lines.new, new_start) if new_start < new_end else (lines.old, old_start)
    if (found := enclosing(diff.pair.path, diff.heading, *place)) is None:
        found = [written.strip()]
    # The outer ones are named; only the innermost keeps its arguments.
    names = [re.sub(rb"<[^<>]*>|[({].*", b"", line).strip(b" :") for line in found[:-1]]
    names += [line.rstrip(b" :{(") for line in found[-1:]]
    return " › ".join(shown(name).replace("\t", " ") for name in names)


class _Column:
    def __init__(self, diff: FileDiff, lines: LineDiff, view: ViewOptions) -> None:
        self._ink, self._lines = Ink(diff, lines, view), lines
        self._palette, self._theme = view.palette, self._ink.theme
        self._url = _url(diff, view) and _url(diff, view) + view.link_to_line
        self._digits = max(len(str(max(lines.old.last_number, lines.new.last_number))), 3)
        self._blank = " " * (2 * self._digits + 1)
        margin = len(self._blank) + len(" │+ ")
        self._width = max(view.columns - margin, _MIN_TEXT_CELLS) if view.columns else _NO_WRAPPING
        self._rule_width = max((view.columns or _USUAL_WIDTH) - margin, _MIN_TEXT_CELLS)

    def opening(self, hunk: Hunk, heading: str) -> Iterator[str]:
        self._ink.cover(hunk)
        if heading or hunk is not self._lines.hunks[0]:
            paint, rule = self._palette.paint, self._theme.rule
            said = f" {clipped(heading, self._rule_width - 3)} " if heading else ""
            start = paint(rule, "┄" * len(self._blank) + "┄┼┄")
            end = paint(rule, "┄" * (self._rule_width - cells(said)))
            yield f"{start}{paint(self._theme.margin['>'], said)}{end}\n"

    def rows(self, block: Block) -> Iterator[str]:
        theme, reset, digits = self._theme, self._palette.reset, self._digits
        for sign, old, new in in_order(block):
            line = new or old
            assert line
            kind, pieces = kind_of(line, sign), self._ink.pieces(line, sign)
            tint, ink = theme.line[kind] * theme.is_tinted, theme.margin[kind]
            if line.link and (note := move_note(line, sign)):
                if line.link.size > 1:
                    yield from self._note(note, kind)
                else:
                    pieces.append((tint + ink, f"   {note}"))
            before = f"{old.number:>{digits}}" if old else " " * digits
            after = f"{new.number:>{digits}}" if new else " " * digits
            if new and self._url:
                after = _linked(after, f"{self._url}{new.number}")
            shown_sign = FOLDED if sign == " " and not old else sign
            margin = f"{ink}{before} {after} {_BARS[kind]}{tint}{shown_sign} {reset}"
            for row, used in wrapped(pieces, self._width, reset, tint):
                fill = f"{tint}{_TO_THE_EDGE}{reset}" if tint and used < self._width else ""
                yield f"{margin}{row}{fill}\n"
                margin = f"{ink}{self._blank} {_BARS[kind]}{tint}↪ {reset}"

    def _note(self, note: str, kind: str) -> Iterator[str]:
        ink, reset = self._theme.margin[kind], self._palette.reset
        for row, _ in wrapped([(ink, note)], self._width, reset):
            yield f"{ink}{self._blank} ╓╴ {reset}{row}\n"


def _url(diff: FileDiff, view: ViewOptions) -> str:
    if not view.link_start or not diff.pair.new.mode:
        return ""
    path = os.path.join(view.link_folder, diff.pair.new.path)
    escaped = re.sub(rb"[^\w./~-]", lambda match: b"%%%02X" % match[0][0], path)
    return view.link_start + escaped.decode()


def _linked(text: str, url: str) -> str:
    return f"\x1b]8;;{url}\x1b\\{text}\x1b]8;;\x1b\\" if url else text
