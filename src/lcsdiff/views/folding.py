"""Read a change for the views that fold it, and word the summary that comes before its files."""

import textwrap
from collections.abc import Iterator, Sequence

from lcsdiff.diff.files import FileDiff
from lcsdiff.fold.by_file import by_file
from lcsdiff.fold.exceptions import MOST_EXCEPTIONS
from lcsdiff.fold.files import File
from lcsdiff.fold.reading import read
from lcsdiff.fold.summary import Summary, Where, summary_of
from lcsdiff.policy.exemptions import exemption_of_path
from lcsdiff.policy.rules import Policy
from lcsdiff.text import by_reason, cells, shown_name
from lcsdiff.views.header import names
from lcsdiff.views.painting.details import Found
from lcsdiff.views.painting.themes import theme_for
from lcsdiff.views.painting.wrapping import NO_WRAPPING
from lcsdiff.views.style import ViewOptions

_NAMED_OF_MANY = 2
_MOVES_NAMED = 20
_WIDEST_LABEL = 36

Row = tuple[int, str, str]  # its level, its label and what is said of that


def folded(diffs: Sequence[FileDiff], view: ViewOptions) -> tuple[list[Found], str, list[str]]:
    """What was found in each file, the summary, and why any file was not folded."""
    files = [
        diff.lines
        and File(diff.pair, diff.lines, diff.language, is_unread=_is_lock_file(diff.pair.path))
        for diff in diffs
    ]
    reading = read(present := list(filter(None, files)))
    found = by_file(reading)
    has_summary = view.format != "json" and any(map(any, reading.folds.values()))
    rows = list(_rows(summary_of(reading, present), view)) if has_summary else []
    if view.format == "html":
        from lcsdiff.views.formats.html.page import embedded

        summary = embedded("fold", rows)
    else:
        summary = _painted(rows, view)
    failures = ((file.pair.path, why) for file, why in reading.failures.items())
    return (
        [Found(*found[file]) if file in found else Found() for file in files],
        summary,
        by_reason(failures),
    )


def _is_lock_file(path: bytes) -> bool:
    return bool(exemption_of_path(path, {}, Policy()))


def _rows(summary: Summary, view: ViewOptions) -> Iterator[Row]:
    def place(where: Where) -> str:
        return f"{shown_name(names(where[0].pair, view)[1])}:{where[1]}"

    def named(files: Sequence[File]) -> str:
        only = shown_name(names(files[0].pair, view)[1])
        return only if len(files) == 1 else _counted(len(files), "file")

    yield 0, f"{summary.folded.total():,} of {_counted(summary.changed, 'changed line')} folded", ""
    for repeat in summary.repeats:
        said = f"{_counted(repeat.places, 'place')} in {named(repeat.files)}"
        yield (
            1,
            repeat.said,
            said + "; too much to search for exceptions" * (not repeat.was_searched),
        )
        for label, spots in (
            ("left as it was", repeat.left),
            ("changed otherwise", repeat.otherwise),
        ):
            if len(spots) > MOST_EXCEPTIONS:
                yield 2, label, ", ".join(map(place, spots[:_NAMED_OF_MANY])) + " and many more"
            elif spots:
                yield 2, label, ", ".join(map(place, spots))
    if lines := summary.folded["layout"]:
        yield (
            1,
            "layout only",
            f"{_counted(lines, 'line')} in {named(summary.layout_files)}",
        )
    if lines := summary.imports.total():
        yield 1, "imports reordered", f"{_counted(lines, 'line')} in {named([*summary.imports])}"
    for move in summary.moves[:_MOVES_NAMED]:
        source = shown_name(names(move.source[0].pair, view)[0])
        ends = f"{source}:{move.source[1]} → {place(move.target)}"
        yield 1, f"moved {_counted(move.lines, 'line')}", f"{ends}  {move.first}"
    if rest := summary.moves[_MOVES_NAMED:]:
        lines = sum(move.lines for move in rest)
        yield (
            1,
            f"moved {_counted(lines, 'line')}",
            f"in {_counted(len(rest), 'more block')}, each named below",
        )


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _painted(rows: Sequence[Row], view: ViewOptions) -> str:
    palette, theme = view.palette, theme_for(view)
    widths = (2 * level + cells(label) for level, label, _ in rows if level)
    column = max((width for width in widths if width <= _WIDEST_LABEL), default=0) + 2
    room = max(view.columns - column - 2, 20) if view.columns else NO_WRAPPING
    out = []
    for level, label, said in rows:
        if not level:
            out.append(
                f"{palette.paint(theme.margin['>'], '▌')} {palette.paint(palette.meta, label)}"
            )
            continue
        ink = theme.margin["-"] if level > 1 else palette.meta
        start, used = "  " * level + palette.paint(ink, label), 2 * level + cells(label)
        if used > column - 2:
            out.append(start)
            start, used = "", 0
        for row in textwrap.wrap(said, room, break_long_words=False, break_on_hyphens=False):
            out.append(start + " " * (column - used) + row)
            start, used = "", 0
    return "".join(f"{line}\n" for line in out) + "\n" * bool(out)
