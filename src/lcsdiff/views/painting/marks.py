"""Cut a line into the parts that look different, and line up two sides. Shared by all views."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.diff.whitespace import INCOMPLETE, errors_in, rule_for
from lcsdiff.diff.words import Span
from lcsdiff.model import SYMLINK
from lcsdiff.text import shown_name, visible
from lcsdiff.views.painting.details import Details, Found
from lcsdiff.views.painting.lines import MOVED, WHITESPACE, Block, Line
from lcsdiff.views.style import Palette, ViewOptions

PLAIN, CHANGED, FAULTY, INDENT = "", "changed", "trailing", "indent"
FOLDED = "≈"  # the sign of a line that is folded, but serves as context
BOM = "\ufeff"
_ENDING_NAMES = {"\r\n": "^M", "\n": "<LF>"}


def details_of(diff: FileDiff, lines: LineDiff, view: ViewOptions, found: Found) -> Details:
    rule = rule_for(view.whitespace, diff.whitespace)
    if SYMLINK in (diff.pair.old.mode, diff.pair.new.mode):  # a link never ends in a newline
        rule = rule._replace(checks=rule.checks - {INCOMPLETE})
    checked = view.checked_signs if view.palette.whitespace or view.format == "html" else ""
    if diff.folded:
        from lcsdiff.views.painting.only_new import FoldedDetails

        return FoldedDetails(diff, lines, found, view.word_unit, rule, checked)
    return Details(diff, lines, found, view.word_unit, rule, checked)


def parts(line: Line) -> list[tuple[int, int, str]]:
    """Ranges of the text, each PLAIN, CHANGED, FAULTY or INDENT."""
    text = line.text
    # The header tells when the byte-order mark changes, so it is only noise here.
    at = int(line.number == 1 and text.startswith(BOM))
    faults, indent = errors_in(text, line.rule) if line.rule else ([], 0)
    if line.is_blank_tail:
        faults = [(0, len(text))]
    marked = [(start, stop, CHANGED) for start, stop in line.spans]
    if faults:
        marked = sorted([*_outside(faults, marked), *((low, high, FAULTY) for low, high in faults)])
    found: list[tuple[int, int, str]] = []
    for start, stop, kind in (*marked, (len(text), len(text), PLAIN)):
        if at < min(start, indent):
            found.append((at, at := min(start, indent), INDENT))
        if at < start:
            found.append((at, at := start, PLAIN))
        if at < stop:
            found.append((at, at := stop, kind))
    return found


def _outside(
    faults: list[Span], marked: list[tuple[int, int, str]]
) -> Iterator[tuple[int, int, str]]:
    for start, stop, kind in marked:
        for low, high in faults:
            if low <= start < high:
                start = high
            elif start < low < stop:
                yield start, low, kind
                start = high
        if start < stop:
            yield start, stop, kind


def tokens_and_parts(
    line: Line, tokens: Sequence[tuple[int, str]]
) -> Iterator[tuple[int, int, str, str]]:
    """The parts, cut again where a token of syntax ends, each with that token's class."""
    remaining = iter([*tokens, (len(line.text), "")])
    token_end, name = next(remaining)
    for start, end, kind in parts(line):
        while start < end:
            while token_end <= start:
                token_end, name = next(remaining)
            yield start, (start := min(end, token_end)), kind, name


def move_note(line: Line, sign: str) -> str:
    """For the first line of a move: where its other end is."""
    if not (link := line.link) or not link.size:
        return ""
    if link.are_imports and link.size > 1:
        return f"{link.size} lines of imports reordered"
    place = f"{shown_name(link.path)}:{link.number}" if link.path else f"line {link.number}"
    what = f"{link.size} lines " * (link.size > 1) + ("copied" if link.is_copy else "moved")
    return f"{what} {'to' if sign == '-' else 'from'} {place}" + ", with edits" * link.has_edits


def ending_mark(line: Line) -> str:
    return _ENDING_NAMES.get(line.ending, "") if line.odd_ending else ""


def base_color(line: Line | None, sign: str, palette: Palette) -> str:
    if sign == " ":
        return palette.context
    if line and line.mark == MOVED:
        return palette.newmoved if sign == "+" else palette.oldmoved
    return palette.new if sign == "+" else palette.old


def colored_pieces(line: Line, sign: str, palette: Palette) -> list[tuple[str, str]]:
    """The line as (colour, visible text)."""
    base = base_color(line, sign, palette)
    colors = {
        PLAIN: base + palette.respaced if line.mark == WHITESPACE else base,
        CHANGED: base + palette.emphasis,
        FAULTY: palette.whitespace,
        INDENT: "",
    }
    pieces = [(colors[kind], visible(line.text[a:b])) for a, b, kind in parts(line)]
    if not (mark := ending_mark(line)):
        return pieces
    is_fault = line.rule and line.rule.faults_cr and line.ending == "\r\n"
    return [*pieces, (colors[FAULTY if is_fault else CHANGED], mark)]


def painted(line: Line, sign: str, palette: Palette) -> str:
    return "".join([palette.paint(*piece) for piece in colored_pieces(line, sign, palette)])


def in_order(block: Block) -> Iterator[tuple[str, Line | None, Line | None]]:
    """Each line of a one-column view: its sign, and its old and new self."""
    if block.changed:
        yield from (("-", line, None) for line in block.old)
        yield from (("+", None, line) for line in block.new)
    else:
        yield from ((" ", old, new) for old, new in zip_longest(block.old, block.new))


def abreast(block: Block) -> Iterator[tuple[Line | None, Line | None]]:
    """Each row of a two-column view. A modified line faces what it became."""
    old_at = new_at = 0
    for i, j in block.pairs:
        yield from zip_longest(block.old[old_at:i], block.new[new_at:j])
        yield block.old[i], block.new[j]
        old_at, new_at = i + 1, j + 1
    yield from zip_longest(block.old[old_at:], block.new[new_at:])
