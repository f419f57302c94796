"""Draw one commit of git's output. Whatever cannot be drawn passes through."""

from collections.abc import Generator, Sequence
from contextlib import suppress
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING

from lcsdiff.cli.diffing.paged_settings import sections_for, setup_for
from lcsdiff.cli.diffing.places import Places
from lcsdiff.cli.options.paging import PagerFlags
from lcsdiff.cli.terminal.output import Terminal
from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.caller.paged_command import may_be_a_listing
from lcsdiff.git.config import Config
from lcsdiff.git.contents.plain_files import Files
from lcsdiff.git.contents.repository import repository_or_files
from lcsdiff.parallel import ordered_map
from lcsdiff.patch.colors import COLOR, has_marks
from lcsdiff.patch.diffs import Reading, Sections
from lcsdiff.patch.reader import Commit
from lcsdiff.patch.section import Section, label_in, pair_in
from lcsdiff.regexes import compiled_later
from lcsdiff.text import shown
from lcsdiff.views.painting.details import Found
from lcsdiff.views.render import prepared, render, warm_up
from lcsdiff.views.style import ViewOptions

if TYPE_CHECKING:
    from lcsdiff.cli.diffing.paged_listing import Listing
    from lcsdiff.cli.diffing.paged_merge import Merges

# All but colours, links, and erasing the rest of a line; and what hides text or overstrikes it.
_STEERING = compiled_later(rb"\x1b(?!\[[\d;:]*[mK]|\]8;|\\)|\x1b(?=\[(?:0*\d?;)*0*8[;m])|\x08")
_LISTED_AT_ONCE = 2000

_Piece = tuple[bytes | Section, tuple[Reading, ViewOptions, Found] | None]


class Painter:
    FAILURES: type[Exception] = Exception  # whatever goes wrong, git's text will do

    def __init__(
        self, flags: PagerFlags, config: Config, terminal: Terminal, call: GitCall
    ) -> None:
        self._flags, self._config, self._terminal, self._call = flags, config, terminal, call
        self._setup = cache(partial(setup_for, flags, config, terminal, call))
        self._sections = cache(self._sections_for)
        self._places = Places(call, config)
        self._listing: Listing | None = None

    @property
    def notes(self) -> list[str]:
        return self._setup(False).notes

    def lists(self, head: bytes) -> bool:
        """Whether the stream that starts so is one of git's listings. It is then drawn as one."""
        if may_be_a_listing(self._call, head) and not self._flags.keep_lines:
            from lcsdiff.cli.diffing.paged_listing import listing_for

            if (view := self._setup(b"\x1b" in head[:200]).view).is_tinted:
                self._listing = listing_for(head, self._call, self._config, view, self._places)
        return bool(self._listing)

    def warm_up(self, commits: Sequence[Commit]) -> None:
        """Ask git early, and load now what every forked child would load again."""
        pieces = (piece for commit in commits for piece in commit)
        sections = [piece for piece in pieces if isinstance(piece, Section) and piece.parents == 1]
        if not sections:
            return
        with suppress(self.FAILURES):
            pairs = [pair_in(section.fields(), self._places.prefixes) for section in sections]
            self._sections(sections[0].is_colored).warm_up(pairs)
            warm_up((pair.path for pair in pairs), self._setup(sections[0].is_colored).view)

    def draw(self, commit: Commit) -> Generator[bytes, None, None]:
        if self._listing:
            return self._draw_listing(
                self._listing, b"".join(x for x in commit if isinstance(x, bytes))
            )
        commit = [piece.exact() if isinstance(piece, Section) else piece for piece in commit]
        sections = [piece for piece in commit if isinstance(piece, Section)]
        readings = list(ordered_map(self._read, sections))
        # Our driver's output is not drawn again; but a file's own escapes must not pass for it.
        suspects = zip(sections, readings, strict=True)
        if any(s.is_colored and not (r and r.is_proven) and _is_painted(s) for s, r in suspects):
            readings = [r if r and r.is_proven and _has_escapes(r) else None for r in readings]
        read = [(section, r) for section, r in zip(sections, readings, strict=True) if r]
        own_views = [self._view_for(*both) for both in read]
        try:
            files, summary, notes = prepared([reading.diff for _, reading in read], own_views)
        except self.FAILURES:
            files, summary, notes = [(v._replace(folds=False), Found()) for v in own_views], b"", ()
        looks = iter(files)
        drawings = (reading and (reading, *next(looks)) for reading in readings)
        pieces = [
            (piece, next(drawings) if isinstance(piece, Section) else None) for piece in commit
        ]
        if summary := "".join(f"lcsdiff: {note}\n" for note in notes).encode() + summary:
            first = next(n for n, (_, drawing) in enumerate(pieces) if drawing)
            pieces.insert(first, (own_views[0].prefixed(summary), None))
        return ordered_map(self._draw_piece, pieces)

    def _read(self, section: Section) -> Reading | None:
        with suppress(self.FAILURES):
            if section.parents == 1:
                return self._sections(section.is_colored).read(section)
        return None

    def _view_for(self, section: Section, reading: Reading | None) -> ViewOptions:
        view = self._setup(section.is_colored).view
        if section.prefix:
            room = max(view.columns - len(COLOR.sub(b"", section.prefix)), 1) * bool(view.columns)
            view = view._replace(line_prefix=section.prefix, columns=room)
        if reading and view.link_start:
            is_gits = b"diff --git" in (fields := section.fields())
            label = b"" if is_gits else label_in(fields, b"+++")
            view = self._places.linking(view, reading.diff.pair.path, label)
        return view

    def _draw_piece(self, item: _Piece) -> bytes:
        piece, drawing = item
        if isinstance(piece, bytes):
            return self._as_text(piece)
        with suppress(self.FAILURES):
            if drawing:
                return drawing[1].prefixed(_drawn(piece, *drawing))
            if piece.parents > 1:
                view = self._view_for(piece, None)
                return view.prefixed(self._merges.draw(piece, view))
        return self._as_text(piece.text())

    def _draw_listing(self, listing: "Listing", text: bytes) -> Generator[bytes, None, None]:
        lines = text.split(b"\n")[:-1]
        for start in range(0, len(lines), _LISTED_AT_ONCE):
            own: list[bytes | str] = [*lines[start : start + _LISTED_AT_ONCE]]
            with suppress(self.FAILURES):
                own = list(listing(lines[start : start + _LISTED_AT_ONCE]))
            rows = [row.encode() if isinstance(row, str) else self._as_text(row) for row in own]
            yield b"\n".join([*rows, b""])

    def _as_text(self, text: bytes) -> bytes:
        if not self._terminal.is_tty:
            return text
        return _STEERING.sub(lambda found: shown(found[0]).encode(), text)

    def _sections_for(self, is_colored: bool) -> Sections:
        setup, prefixes = self._setup(is_colored), self._places.prefixes
        return sections_for(setup, self._source, self._config, self._call, prefixes)

    @cached_property
    def _merges(self) -> "Merges":
        from lcsdiff.cli.diffing.paged_merge import Merges

        return Merges(self._source, self._places, self._setup(False).diff.work_limit)

    @cached_property
    def _source(self) -> Files:
        return repository_or_files(self._config, None, decode=self._terminal.is_tty)


def _drawn(section: Section, reading: Reading, view: ViewOptions, found: Found) -> bytes:
    diff = reading.diff
    if view.format == "listing" and not reading.is_proven:  # there is no whole file to list
        view = view._replace(format="unified")
    is_redrawn = view.format != "unified" and not view.keeps_text
    if is_redrawn or (diff.lines and b"Binary files" in section.fields()):
        return render(diff, view, found)
    from lcsdiff.views.formats.line_for_line import header_of, render_marked

    if reading.is_as_written:
        if view.is_patch:
            return section.unprefixed()
        return render_marked(section, diff, view, found)
    header = section.header if view.is_patch else list(header_of(section, view))
    return b"\n".join([*header, render(diff, view._replace(has_header=False), found)])


def _is_painted(section: Section) -> bool:
    return any(has_marks(part.lines) for part in section.parts)


def _has_escapes(reading: Reading) -> bool:
    lines = reading.diff.lines
    return bool(lines and (b"\x1b" in lines.old.data or b"\x1b" in lines.new.data))
