"""Some lines of a file, made ready for painting."""

from collections.abc import Callable, Sequence

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.lines import Lines
from lcsdiff.model import REGULAR, FilePair, Hunk, Version
from lcsdiff.patch.section import Part, Section
from lcsdiff.patch.sides import diff_of, excerpts_of, partial_diff
from lcsdiff.views.painting.details import Found
from lcsdiff.views.painting.lines import Line, lines_as_written, lines_of
from lcsdiff.views.painting.marks import details_of
from lcsdiff.views.painting.tinted_lines import Ink
from lcsdiff.views.style import ViewOptions

UrlOf = Callable[[bytes], str]  # of a file, by its name as git printed it; or empty


def unchanged(
    path: bytes, texts: Sequence[bytes], view: ViewOptions, *, is_top: bool
) -> tuple[Ink, list[Line]]:
    numbers = None if is_top else list(range(2, len(texts) + 2))
    lines = Lines(b"\n".join([*texts, b""]), numbers)
    ink = Ink(_file(path), diff_of(lines, lines, []), view)
    ink.cover(Hunk(0, 0, 0, lines.count, ()))
    return ink, lines_of(lines, 0, lines.count)


def changed(path: bytes, signed: list[bytes], view: ViewOptions) -> tuple[Ink, list[Line]]:
    """Each line starts with its sign. They get the marks of a diff."""
    diff = partial_diff(excerpts_of(Section([], [Part(1, 1, b"", signed, signed)], False)))
    ink = Ink(_file(path), diff, view)
    ink.cover(diff.hunks[0])
    details = details_of(_file(path), diff, view._replace(checked_signs=""), Found())
    return ink, list(filter(None, lines_as_written(signed, details.blocks(diff.hunks[0]))))


def _file(path: bytes) -> FileDiff:
    return FileDiff(FilePair(Version(path, REGULAR), Version(path, REGULAR)))
