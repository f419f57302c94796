"""The unified view for people: a patch's lines, with colour, marks and nothing invisible."""

from collections.abc import Iterator

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.diff.whitespace import INCOMPLETE
from lcsdiff.model import Change, Hunk
from lcsdiff.text import shown, visible
from lcsdiff.views.header import NO_NEWLINE, git_header, hunk_ranges, hunk_titles
from lcsdiff.views.painting.details import Details, Found
from lcsdiff.views.painting.lines import WHITESPACE, Line, stretches
from lcsdiff.views.painting.marks import BOM, base_color, colored_pieces, details_of
from lcsdiff.views.style import Palette, ViewOptions

_PLAIN_BYTES = bytes(range(32, 127)) + b"\n"


def render(diff: FileDiff, view: ViewOptions, found: Found) -> str:
    palette = view.palette
    out = list(header_lines(diff, view))
    if diff.lines:
        details = details_of(diff, diff.lines, view, found)
        hunks = diff.lines.hunks
        titles = hunk_titles(diff, diff.lines, view)
        for hunk, heading in zip(hunks, titles, strict=True):
            out.append(hunk_line(hunk, heading, palette))
            out += hunk_body(hunk, diff.lines, details, view)
    return "".join(out)


def hunk_line(hunk: Hunk, heading: bytes, palette: Palette) -> str:
    ranges, reset = palette.paint(palette.frag, hunk_ranges(hunk)), palette.reset
    if heading:
        return f"{ranges}{palette.context} {reset}{palette.func}{shown(heading)}{reset}\n"
    return ranges + "\n"


def hunk_body(hunk: Hunk, diff: LineDiff, details: Details, view: ViewOptions) -> Iterator[str]:
    palette, new = view.palette, diff.new

    def unended(sign: str) -> str:
        is_fault = INCOMPLETE in details.rule.checks and sign in details.checked_signs
        return f"{palette.whitespace if is_fault else palette.context}{NO_NEWLINE}{palette.reset}\n"

    for changed, stretch in stretches(hunk):
        if changed and (bulk := _in_bulk(stretch, diff, details, view)):
            yield bulk
        elif changed or " " in details.checked_signs:
            block = details.change(stretch) if changed else details.context(stretch)
            for sign, lines in (
                (("-", block.old), ("+", block.new)) if changed else [(" ", block.new)]
            ):
                yield painted_lines(lines, sign, view)
                if lines and not lines[-1].ending:
                    yield unended(sign)
        else:
            text = new.block(*stretch[2:]).decode(errors="surrogateescape").replace("\r\n", "\n")
            yield _context(text if stretch.new_start else text.removeprefix(BOM), view)
            if not text.endswith("\n"):
                yield unended(" ")


def _in_bulk(change: Change, diff: LineDiff, details: Details, view: ViewOptions) -> str:
    """As painted_lines() would, where no line needs a look of its own; else nothing."""
    if details.has_marks(change) or details.rule.is_chosen:
        return ""
    is_added = change.new_start < change.new_end
    data = diff.new.block(*change[2:]) if is_added else diff.old.block(*change[:2])
    is_plain = not data.translate(None, _PLAIN_BYTES) and b" \n" not in data
    if not is_plain or data[-1:] != b"\n" or (is_added and details.has_blank_tail(change)):
        return ""
    sign, reset = "+" if is_added else "-", view.palette.reset
    color = base_color(None, sign, view.palette)
    start, lines = color + view.signs[sign], data.decode().split("\n")[:-1]
    if sign not in details.checked_signs:
        return start + f"{reset}\n{start}".join(lines) + f"{reset}\n"
    blank, lead = f"{start}{reset}\n", f"{start}{reset}{color}"
    return "".join([f"{lead}{line}{reset}\n" if line else blank for line in lines])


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


def painted_lines(lines: list[Line], sign: str, view: ViewOptions) -> str:
    """The escapes are laid out as git's are, for programs that read coloured diffs."""
    out, palette, mark, reset = [], view.palette, view.signs[sign], view.palette.reset
    usual = base_color(None, sign, palette)
    for line in lines:
        text, spans, rule = line.text, line.spans, line.rule
        color = base_color(line, sign, palette) if line.mark else usual
        code = text.lstrip("\t")
        tabs = len(text) - len(code)
        # Nearly all lines have nothing to spell out and no fault, and need no cutting to tell.
        is_simple = code.isprintable() and not line.odd_ending and line.mark != WHITESPACE
        if line.is_blank_tail:
            out.append(f"{palette.whitespace}{mark}{visible(text)}{reset}\n")
        elif not text and not line.odd_ending:
            out.append(f"{color}{mark}{reset}\n")
        elif not is_simple or (rule and (rule.is_chosen or code[-1:] in " ")):
            out.append(_in_pieces(line, sign, view))
        elif not spans:
            lead = f"{reset}{text[:tabs]}{color}" if rule else text[:tabs]
            out.append(f"{color}{mark}{lead}{code}{reset}\n")
        else:
            at = tabs if rule and spans[0][0] >= tabs else 0
            out.append(f"{color}{mark}{reset}{text[:at]}")
            for start, end in spans:
                if at < start:
                    out.append(f"{color}{text[at:start]}{reset}")
                out.append(f"{color}{palette.emphasis}{text[start : (at := end)]}{reset}")
            out.append(f"{color}{text[at:]}{reset}\n" if at < len(text) else "\n")
    return "".join(out)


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
