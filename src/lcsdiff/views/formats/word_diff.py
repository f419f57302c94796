"""--word-diff, laid out as git's is: in colour, in brackets, or a piece a line for programs."""

from collections.abc import Iterator

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.lines import Lines
from lcsdiff.diff.word_diff import patterns_for, word_diff
from lcsdiff.text import visible
from lcsdiff.views.formats.patch import hunk_head
from lcsdiff.views.formats.unified import header_lines, hunk_line
from lcsdiff.views.header import git_header, hunk_titles
from lcsdiff.views.painting.lines import stretches
from lcsdiff.views.style import ViewOptions

_WRAPPERS = {
    "color": {" ": ("", ""), "-": ("", ""), "+": ("", "")},
    "plain": {" ": ("", ""), "-": ("[-", "-]"), "+": ("{+", "+}")},
    "porcelain": {sign: (sign, "\n") for sign in " -+"},
}


def render_words(diff: FileDiff, view: ViewOptions) -> bytes:
    if view.is_patch:
        out = [_decoded(line) + "\n" for line in git_header(diff, view)]
    else:
        out = list(header_lines(diff, view))
    if lines := diff.lines:
        language = diff.heading.language
        patterns = patterns_for(view.word_regex or diff.word_regex, language, view.usual_words)
        for hunk, heading in zip(lines.hunks, hunk_titles(diff, lines, view), strict=True):
            if view.is_patch:
                out.append(_decoded(hunk_head(hunk, heading)))
            else:
                out.append(hunk_line(hunk, heading, view.palette))
            for changed, (old_start, old_end, new_start, new_end) in stretches(hunk):
                new = _passage(lines.new, new_start, new_end, view)
                if changed:
                    pieces = word_diff(_passage(lines.old, old_start, old_end, view), new, patterns)
                    out += (text for sign, piece in pieces for text in _piece(sign, piece, view))
                else:
                    out += _context(new, view)
    return "".join(out).encode(errors="surrogateescape")


def _passage(lines: Lines, start: int, end: int, view: ViewOptions) -> str:
    text = _decoded(lines.block(start, end))
    text += "\n" * (start < end and not text.endswith("\n"))
    return text if view.is_patch else text.replace("\r\n", "\n")


def _piece(sign: str, text: str, view: ViewOptions) -> Iterator[str]:
    palette, (before, after) = view.palette, _WRAPPERS[view.word_diff][sign]
    color = {" ": palette.context, "-": palette.old, "+": palette.new}[sign]
    for index, line in enumerate(text.split("\n")):
        if index:
            yield "~\n" if view.word_diff == "porcelain" else "\n"
        if line:
            yield palette.paint(color, before + (line if view.is_patch else visible(line)) + after)


def _context(text: str, view: ViewOptions) -> Iterator[str]:
    palette, for_programs = view.palette, view.word_diff == "porcelain"
    for line in (text if view.is_patch else visible(text)).split("\n")[:-1]:
        if line := " " * for_programs + line:
            yield palette.context + line + palette.reset
        yield "\n~\n" if for_programs else "\n"


def _decoded(data: bytes) -> str:
    return data.decode(errors="surrogateescape")
