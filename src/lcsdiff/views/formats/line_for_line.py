"""A section of a patch with our marks: a line out for each line in, and git's where it will do."""

from collections.abc import Iterator

from lcsdiff.diff.files import FileDiff
from lcsdiff.model import Hunk
from lcsdiff.patch.colors import COLOR
from lcsdiff.patch.section import Part, Section
from lcsdiff.regexes import compiled_later
from lcsdiff.text import shown
from lcsdiff.views.formats.unified import painted_lines
from lcsdiff.views.painting.details import Details, Found
from lcsdiff.views.painting.lines import Line, lines_as_written
from lcsdiff.views.painting.marks import BOM, details_of
from lcsdiff.views.painting.tinted_lines import Ink
from lcsdiff.views.style import ViewOptions

_PRINTABLE = bytes(range(32, 127)) + b"\t\n"
_SET = COLOR.pattern
_GITS_HEAD = compiled_later(rb"%s@@[^\x1b]*%s(?:(?:%s)? %s(?:%s)?[^\x1b]*%s)?" % ((_SET,) * 6))
_ONLY_COLORED = compiled_later(rb"(?:%s)?[^\x1b]*(?:%s)?\t?" % (_SET, _SET))


def header_of(section: Section, view: ViewOptions) -> Iterator[bytes]:
    palette = view.palette
    for line in section.header:
        text = COLOR.sub(b"", line) if section.is_colored else line
        if section.is_colored and _ONLY_COLORED.fullmatch(line) and _is_safe(text):
            yield line
        else:
            color = "" if text.startswith(b"Binary files ") else palette.meta
            yield _ended(palette.paint(color, shown(text.removesuffix(b"\r"))), text, view)


def render_marked(section: Section, diff: FileDiff, view: ViewOptions, found: Found) -> bytes:
    out = list(header_of(section, view))
    if diff.lines:
        details = details_of(diff, diff.lines, view, found)
        is_colored = section.is_colored and not view.is_colorblind
        ink = Ink(diff, diff.lines, view) if view.is_tinted else None
        for part, hunk in zip(section.parts, diff.lines.hunks, strict=True):
            out.append(head_of(section, part.head, view))
            if ink:
                out += _tinted(part, hunk, details, ink, view)
            else:
                out += _body(part, hunk, details, view, is_colored=is_colored)
    return b"\n".join([*out, b""])


def head_of(section: Section, line: bytes, view: ViewOptions) -> bytes:
    text, palette = COLOR.sub(b"", line) if section.is_colored else line, view.palette
    if section.is_colored and _GITS_HEAD.fullmatch(line) and _is_safe(text):
        return line
    ranges, _, heading = shown(text.removesuffix(b"\r")).partition(" @@")
    painted = palette.paint(palette.frag, ranges + " @@") + palette.paint(palette.func, heading)
    return _ended(painted, text, view)


def _tinted(
    part: Part, hunk: Hunk, details: Details, ink: Ink, view: ViewOptions
) -> Iterator[bytes]:
    ink.cover(hunk)
    for text, line in zip(
        part.bare, lines_as_written(part.bare, details.blocks(hunk)), strict=True
    ):
        if not line:
            yield _ended(shown(text.removesuffix(b"\r")), text, view)
            continue
        sign = text[:1].strip(b"\r").decode()
        signs = sign + BOM * (line.number == 1 and line.text.startswith(BOM))
        yield (ink.unwrapped(line, sign or " ", signs) + _kept_ending(line, view)).encode()


def _kept_ending(line: Line, view: ViewOptions) -> str:
    is_stray = line.odd_ending and line.rule and line.rule.faults_cr
    return view.palette.paint(view.palette.whitespace * bool(is_stray), line.ending[:-1])


def _body(
    part: Part, hunk: Hunk, details: Details, view: ViewOptions, *, is_colored: bool
) -> Iterator[bytes]:
    bare, palette = part.bare, view.palette
    is_fine = is_colored and _is_safe(b"\n".join(bare))
    changed: dict[bytes, list[Line | None]] = {b"-": [], b"+": []}
    for change in reversed(hunk.changes):
        if is_fine and not details.has_marks(change):
            changed[b"-"] += [None] * (change.old_end - change.old_start)
            changed[b"+"] += [None] * (change.new_end - change.new_start)
        else:
            block = details.change(change)
            changed[b"-"] += reversed(block.old)
            changed[b"+"] += reversed(block.new)
    if is_fine and not any(changed[b"-"]) and not any(changed[b"+"]):
        yield from part.lines
        return
    for raw, text in zip(part.lines, bare, strict=True):
        sign = text[:1]
        line = changed[sign].pop() if sign in changed else None
        is_marked = line and (line.mark or line.spans or line.odd_ending)
        if not is_marked and (is_fine or (is_colored and _is_safe(text))):
            yield raw
        elif line:
            yield _changed(line, sign.decode(), raw if is_colored else b"", view)
        else:
            text_shown = shown(
                text.removesuffix(b"\r").replace(BOM.encode(), b"", 1 - view.keeps_text)
            )
            yield _ended(palette.context + text_shown + palette.reset, text, view)


def _changed(line: Line, sign: str, raw: bytes, view: ViewOptions) -> bytes:
    if color := COLOR.match(raw):  # git's, even where we cannot see the config that it came from
        slot, theirs = "old" if sign == "-" else "new", color[0].decode()
        if theirs != getattr(view.palette, slot):
            view = view._replace(palette=view.palette._replace(**{slot: theirs}))
    if not view.keeps_text:
        return painted_lines([line], sign, view)[:-1].encode()
    ending, line.odd_ending = _kept_ending(line, view), False
    text = painted_lines([line], sign, view)[:-1]
    if line.number == 1 and line.text.startswith(BOM):
        text = text.replace(sign, sign + BOM, 1)
    return (text + ending).encode()


def _ended(painted: str, text: bytes, view: ViewOptions) -> bytes:
    return painted.encode() + b"\r" * (view.keeps_text and text.endswith(b"\r"))


def _is_safe(text: bytes) -> bool:
    return not text.translate(None, _PRINTABLE) or shown(text).encode() == text
