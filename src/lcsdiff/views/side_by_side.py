"""Two aligned, numbered columns; one for an added or deleted file."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

from lcsdiff.diff.details import Line
from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.moves import Moved
from lcsdiff.text import cells, shown
from lcsdiff.views.header import banner, hunk_ranges, hunk_titles
from lcsdiff.views.paint import abreast, base_color, colored_pieces, details_of
from lcsdiff.views.style import Palette, ViewOptions

_DIVIDER = " │ "
_USUAL_WIDTH = 120
_TAB_STOP = 4
_MIN_TEXT_CELLS = 4


def render(diff: FileDiff, view: ViewOptions, moved: Moved) -> str:
    out, palette = [banner(diff, view)], view.palette
    if not (lines := diff.lines):
        return out[0]
    width = max(view.columns or _USUAL_WIDTH, _MIN_TEXT_CELLS)
    both = diff.pair.old.mode and diff.pair.new.mode
    column = _Column(
        (width - len(_DIVIDER)) // 2 if both else width,
        len(str(max(lines.old.last_number, lines.new.last_number))),
        palette,
    )
    divider = palette.paint(palette.faint, _DIVIDER)
    details = details_of(diff, lines, view, moved)
    hunks = lines.hunks
    for hunk, heading in zip(hunks, hunk_titles(diff, lines, view), strict=True):
        pieces = (
            (palette.frag, hunk_ranges(diff.written_as.get(hunk, [hunk])[0])),
            (palette.func, f" {shown(heading)}".rstrip()),
        )
        out.append(next(_wrap(pieces, width, palette))[0] + "\n")
        for block in details.blocks(hunk):
            for old, new in abreast(block):
                left = column.rows(old, "-" if block.changed else " ")
                right = column.rows(new, "+" if block.changed else " ")
                if not both:
                    out += (row + "\n" for row, _ in left or right)
                    continue
                for (row, used), (other, _) in zip_longest(left, right, fillvalue=("", 0)):
                    out.append(f"{row}{' ' * (column.width - used)}{divider}{other}\n")
    return "".join(out)


class _Column:
    def __init__(self, width: int, digits: int, palette: Palette) -> None:
        self._digits = digits
        self._margin = digits + len(" + ")
        self._palette = palette
        self.width = max(width, self._margin + _MIN_TEXT_CELLS)

    def rows(self, line: Line | None, sign: str) -> list[tuple[str, int]]:
        """The line as painted rows, each with the number of cells it fills."""
        if line is None:
            return []
        palette = self._palette
        pieces = colored_pieces(line, sign, palette)
        if not line.ending and sign != " ":
            pieces.append((palette.faint, " (no newline)"))
        color = palette.faint if sign == " " else base_color(line, sign, palette)
        margin = palette.paint(color, f"{line.number:>{self._digits}} {sign} ")
        rows = []
        for row, used in _wrap(pieces, self.width - self._margin, palette):
            rows.append((margin + row, self._margin + used))
            margin = palette.paint(color, f"{'':>{self._digits}} ↪ ")
        return rows


def _wrap(
    pieces: Iterable[tuple[str, str]], width: int, palette: Palette
) -> Iterator[tuple[str, int]]:
    row, used = "", 0
    for color, text in pieces:
        if used + len(text) <= width and text.isascii() and "\t" not in text:
            row, used = row + palette.paint(color, text), used + len(text)
            continue
        run = ""
        for character in _characters(text):
            if character == "\t":
                character = " " * min(_TAB_STOP - used % _TAB_STOP, width - used or _TAB_STOP)
            size = cells(character)
            if used + size > width:
                yield row + palette.paint(color, run), used
                row, run, used = "", "", 0
            run, used = run + character, used + size
        row += palette.paint(color, run)
    yield row, used


def _characters(text: str) -> Iterable[str]:
    """As a person sees them: a letter with its accents, or a whole emoji."""
    if text.isascii():
        return text
    from wcwidth import iter_graphemes

    return iter_graphemes(text)
