"""The unified view for people: a patch's lines, with colour, marks and nothing invisible."""

from collections.abc import Iterator

from lcsdiff.diff.details import Details, Line, stretches
from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.headings import headings
from lcsdiff.diff.lines import Lines
from lcsdiff.diff.moves import Moved
from lcsdiff.model import Hunk
from lcsdiff.text import shown, visible
from lcsdiff.views.header import NO_NEWLINE, git_header, hunk_ranges
from lcsdiff.views.paint import BOM, base_color, painted
from lcsdiff.views.style import Palette, ViewOptions


def render(diff: FileDiff, view: ViewOptions, moved: Moved) -> str:
    palette = view.palette
    out = list(_header(diff, view))
    if diff.lines:
        details = Details(diff.lines, moved, view.word_unit)
        hunks = diff.lines.hunks
        for hunk, heading in zip(hunks, headings(diff.lines.old, hunks, diff.heading), strict=True):
            out.append(hunk_line(hunk, heading, palette))
            out += hunk_body(hunk, diff.lines.new, details, palette)
    return "".join(out)


def hunk_line(hunk: Hunk, heading: bytes, palette: Palette) -> str:
    ranges, reset = palette.paint(palette.frag, hunk_ranges(hunk)), palette.reset
    if heading:
        return f"{ranges}{palette.context} {reset}{palette.func}{shown(heading)}{reset}\n"
    return ranges + "\n"


def hunk_body(hunk: Hunk, new: Lines, details: Details, palette: Palette) -> Iterator[str]:
    unended = f"{palette.context}{NO_NEWLINE}{palette.reset}\n"
    for changed, stretch in stretches(hunk):
        if changed:
            block = details.change(stretch)
            for sign, lines in ("-", block.old), ("+", block.new):
                yield _changed_lines(lines, sign, palette)
                if lines and not lines[-1].ending:
                    yield unended
        else:
            text = new.block(*stretch[2:]).decode(errors="surrogateescape").replace("\r\n", "\n")
            yield _context(text if stretch.new_start else text.removeprefix(BOM), palette)
            if not text.endswith("\n"):
                yield unended


def _header(diff: FileDiff, view: ViewOptions) -> Iterator[str]:
    palette = view.palette
    color = palette.meta
    for line in git_header(diff, view):
        if line.startswith((b"Binary files ", b"GIT binary patch", b"* Unmerged ")):
            color = ""
        text = shown(line).replace("\n", "^J")
        yield palette.paint(color, text.removesuffix("\t")) + "\t" * text.endswith("\t") + "\n"


def _context(text: str, palette: Palette) -> str:
    start, end = palette.context + " ", palette.reset + "\n"
    return start + visible(text.removesuffix("\n")).replace("\n", end + start) + end


def _changed_lines(lines: list[Line], sign: str, palette: Palette) -> str:
    """The escapes are laid out as git's are, for programs that read coloured diffs."""
    out, reset = [], palette.reset
    for line in lines:
        text, color = line.text, base_color(line, sign, palette)
        if line.spans or line.odd_ending or text[-1:] == " " or not text.isprintable():
            out.append(f"{color}{sign}{reset}{painted(line, sign, palette)}\n")
        elif sign == "+" and text:
            out.append(f"{color}+{reset}{color}{text}{reset}\n")
        else:
            out.append(f"{color}{sign}{text}{reset}\n")
    return "".join(out)
