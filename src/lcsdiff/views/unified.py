"""The unified view for people: a patch's lines, with colour, marks and nothing invisible."""

from collections.abc import Iterator

from lcsdiff.diff.details import Details, Line, stretches
from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.lines import Lines
from lcsdiff.diff.moves import Moved
from lcsdiff.diff.whitespace import INCOMPLETE, NOT_TABS
from lcsdiff.model import Hunk
from lcsdiff.text import shown, visible
from lcsdiff.views.header import NO_NEWLINE, git_header, hunk_ranges, hunk_titles
from lcsdiff.views.paint import BOM, base_color, colored_pieces, details_of
from lcsdiff.views.style import Palette, ViewOptions


def render(diff: FileDiff, view: ViewOptions, moved: Moved) -> str:
    palette = view.palette
    out = list(header_lines(diff, view))
    if diff.lines:
        details = details_of(diff, diff.lines, view, moved)
        hunks = diff.lines.hunks
        titles = hunk_titles(diff, diff.lines, view)
        for hunk, heading in zip(hunks, titles, strict=True):
            out.append(hunk_line(hunk, heading, palette))
            out += hunk_body(hunk, diff.lines.new, details, view)
    return "".join(out)


def hunk_line(hunk: Hunk, heading: bytes, palette: Palette) -> str:
    ranges, reset = palette.paint(palette.frag, hunk_ranges(hunk)), palette.reset
    if heading:
        return f"{ranges}{palette.context} {reset}{palette.func}{shown(heading)}{reset}\n"
    return ranges + "\n"


def hunk_body(hunk: Hunk, new: Lines, details: Details, view: ViewOptions) -> Iterator[str]:
    palette = view.palette

    def unended(sign: str) -> str:
        is_fault = INCOMPLETE in details.rule.checks and sign in details.checked_signs
        return f"{palette.whitespace if is_fault else palette.context}{NO_NEWLINE}{palette.reset}\n"

    for changed, stretch in stretches(hunk):
        if changed or " " in details.checked_signs:
            block = details.change(stretch) if changed else details.context(stretch)
            for sign, lines in (
                (("-", block.old), ("+", block.new)) if changed else [(" ", block.new)]
            ):
                yield _lines(lines, sign, view)
                if lines and not lines[-1].ending:
                    yield unended(sign)
        else:
            text = new.block(*stretch[2:]).decode(errors="surrogateescape").replace("\r\n", "\n")
            yield _context(text if stretch.new_start else text.removeprefix(BOM), view)
            if not text.endswith("\n"):
                yield unended(" ")


def header_lines(diff: FileDiff, view: ViewOptions) -> Iterator[str]:
    palette = view.palette
    color = palette.meta
    for line in git_header(diff, view):
        if line.startswith((b"Binary files ", b"GIT binary patch", b"* Unmerged ")):
            color = ""
        text = shown(line).replace("\n", "^J")
        yield palette.paint(color, text.removesuffix("\t")) + "\t" * text.endswith("\t") + "\n"


def _context(text: str, view: ViewOptions) -> str:
    start, end = view.palette.context + view.signs[" "], view.palette.reset + "\n"
    lines = visible(text.removesuffix("\n"))
    if view.suppress_blank_empty:
        return "".join([start + line + end if line else "\n" for line in lines.split("\n")])
    return start + lines.replace("\n", end + start) + end


def _lines(lines: list[Line], sign: str, view: ViewOptions) -> str:
    """The escapes are laid out as git's are, for programs that read coloured diffs."""
    out, palette, mark, reset = [], view.palette, view.signs[sign], view.palette.reset
    for line in lines:
        text, color = line.text, base_color(line, sign, palette)
        is_plain = not line.spans and not line.odd_ending and line.number > 1
        if line.is_blank_tail:
            out.append(f"{palette.whitespace}{mark}{visible(text)}{reset}\n")
        elif is_plain and not line.rule:
            out.append(f"{color}{mark}{visible(text)}{reset}\n")
        elif is_plain and _is_surely_clean(line):
            out.append(f"{color}{mark}{reset}{color}{text}{reset}\n")
        else:
            out.append(_in_pieces(line, sign, view))
    return "".join(out)


def _is_surely_clean(line: Line) -> bool:
    """Most lines are, and need not be cut into pieces."""
    counts_spaces = line.rule and NOT_TABS in line.rule.checks
    return not counts_spaces and line.text[-1:] not in " " and line.text.isprintable()


def _in_pieces(line: Line, sign: str, view: ViewOptions) -> str:
    color, reset = base_color(line, sign, view.palette), view.palette.reset
    pieces = colored_pieces(line, sign, view.palette)
    if not line.rule and not line.spans and not line.odd_ending:
        return f"{color}{view.signs[sign]}{''.join(text for _, text in pieces)}{reset}\n"
    # Git resets the colour of context even where it has none, but not that of indentation.
    indent = line.text[: len(line.text) - len(line.text.lstrip(" \t"))].rfind("\t") + 1
    body, at = "", 0
    for piece_color, text in pieces:
        at += len(text)
        body += piece_color + text + reset * bool(piece_color or at > indent)
    return f"{color}{view.signs[sign]}{reset}{body}\n"
