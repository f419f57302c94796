"""Draw one commit of git's output. Whatever cannot be drawn passes through."""

import os
from collections.abc import Generator, Sequence
from contextlib import suppress
from functools import cache, cached_property

from lcsdiff.cli.diffing.settings import Setup, settle
from lcsdiff.cli.options.diffing import DiffFlags
from lcsdiff.cli.options.paging import PagerFlags
from lcsdiff.cli.terminal.output import Terminal
from lcsdiff.diff.options import DiffOptions
from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.config import Config
from lcsdiff.git.contents.plain_files import Files
from lcsdiff.git.contents.repository import repository_or_files
from lcsdiff.parallel import ordered_map
from lcsdiff.patch.colors import has_marks
from lcsdiff.patch.diffs import Reading, Sections
from lcsdiff.patch.reader import Commit
from lcsdiff.patch.section import Section, pair_in
from lcsdiff.regexes import compiled_later
from lcsdiff.views.painting.details import Found
from lcsdiff.views.render import prepared, render, warm_up
from lcsdiff.views.style import ViewOptions

# What less lets through: colours, links, and erasing the rest of a line.
_STEERING = compiled_later(rb"\x1b(?!\[[\d;:]*[mK]|\]8;|\\)")

_Piece = tuple[bytes | Section, tuple[Reading, ViewOptions, Found] | None]


class Painter:
    FAILURES: type[Exception] = Exception  # whatever goes wrong, git's text will do

    def __init__(
        self, flags: PagerFlags, config: Config, terminal: Terminal, call: GitCall
    ) -> None:
        self._flags, self._config, self._terminal, self._call = flags, config, terminal, call
        self._setup = cache(self._setup_for)
        self._sections = cache(self._sections_for)
        self._is_first = True

    @property
    def notes(self) -> list[str]:
        return self._setup(False).notes

    def warm_up(self, commits: Sequence[Commit]) -> None:
        """Load now what every forked child would load again; or ask git early of a lone file."""
        sections = [piece for commit in commits for piece in commit if isinstance(piece, Section)]
        if len(sections) == 1 and self._is_first:
            with suppress(self.FAILURES):
                self._source.warm_up(pair_in(sections[0].fields()).path)
        self._is_first &= not sections
        if len(sections) > 1:
            view = self._setup(sections[0].is_colored).view
            self._sections(sections[0].is_colored)
            warm_up((pair_in(section.fields()).path for section in sections), view)

    def draw(self, commit: Commit) -> Generator[bytes, None, None]:
        commit = [piece.exact() if isinstance(piece, Section) else piece for piece in commit]
        sections = [piece for piece in commit if isinstance(piece, Section)]
        readings = list(ordered_map(self._read, sections))
        # Our driver's output is not drawn again; but a file's own escapes must not pass for it.
        suspects = zip(sections, readings, strict=True)
        if any(s.is_colored and not (r and r.is_proven) and _is_painted(s) for s, r in suspects):
            readings = [r if r and r.is_proven and _has_escapes(r) else None for r in readings]
        read = [(section, r) for section, r in zip(sections, readings, strict=True) if r]
        own_views = [self._setup(section.is_colored).view for section, _ in read]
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
            pieces.insert(
                next(n for n, (_, drawing) in enumerate(pieces) if drawing), (summary, None)
            )
        return ordered_map(self._draw_piece, pieces)

    def _read(self, section: Section) -> Reading | None:
        try:
            return self._sections(section.is_colored).read(section)
        except self.FAILURES:
            return None

    def _draw_piece(self, item: _Piece) -> bytes:
        piece, drawing = item
        if isinstance(piece, Section) and drawing:
            with suppress(self.FAILURES):
                return _drawn(piece, *drawing)
        text = piece.text() if isinstance(piece, Section) else piece
        return _STEERING.sub(b"^[", text) if self._terminal.is_tty else text

    def _setup_for(self, is_colored: bool) -> Setup:
        flags = DiffFlags().overlay(self._flags)
        # Git itself knows nothing of NO_COLOR, so on a terminal its colour is no sign of a wish.
        is_refused = self._terminal.is_tty and os.environ.get("NO_COLOR")
        if is_colored and not flags.color and not is_refused:
            flags.color = "always"
        if self._flags.keep_lines:
            flags.format, flags.fold = "unified", False
        usual = "pretty" if self._terminal.is_tty else "unified"
        setup = settle(flags, self._config, self._terminal, self._call, usual_format=usual)
        # Of our settings for a diff, only those of looks apply: git has chosen what to show.
        view = setup.view._replace(word_diff="", keeps_text=self._flags.keep_lines)
        return setup._replace(
            view=view if not view.is_data else view._replace(format="unified", folds=False)
        )

    def _sections_for(self, is_colored: bool) -> Sections:
        setup = self._setup(is_colored)
        chosen = setup.diff
        options = DiffOptions(
            algorithm=chosen.algorithm,
            work_limit=chosen.work_limit,
            context=self._config.number("diff.context", 3),
            inter_hunk_context=self._config.number("diff.interhunkcontext", 0),
            tidy=chosen.tidy,
            encoding=chosen.encoding,
        )
        rediffs = not self._flags.keep_lines and not setup.asks_git
        return Sections(self._source, options, rediffs=rediffs, decodes=not setup.view.is_patch)

    @cached_property
    def _source(self) -> Files:
        return repository_or_files(self._config, None, decode=self._terminal.is_tty)


def _drawn(section: Section, reading: Reading, view: ViewOptions, found: Found) -> bytes:
    diff = reading.diff
    if view.format == "listing" and not reading.is_proven:  # there is no whole file to list
        view = view._replace(format="unified")
    if view.format != "unified" or (diff.lines and b"Binary files" in section.fields()):
        return render(diff, view, found)
    from lcsdiff.views.formats.line_for_line import header_of, render_marked

    if reading.is_as_written:
        return section.text() if view.is_patch else render_marked(section, diff, view, found)
    header = section.header if view.is_patch else list(header_of(section, view))
    return b"\n".join([*header, render(diff, view._replace(has_header=False), found)])


def _is_painted(section: Section) -> bool:
    return any(has_marks(part.lines) for part in section.parts)


def _has_escapes(reading: Reading) -> bool:
    lines = reading.diff.lines
    return bool(lines and (b"\x1b" in lines.old.data or b"\x1b" in lines.new.data))
