"""Draw a combined diff. For a conflict, the index has what its markers lack."""

from contextlib import suppress
from functools import cached_property

from lcsdiff.cli.diffing.places import Places
from lcsdiff.diff.lines import Lines
from lcsdiff.diff.options import DiffOptions
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.contents.plain_files import Files
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.contents.unmerged import Unmerged
from lcsdiff.patch.combined import Combined, combined_in
from lcsdiff.patch.conflicts import Conflict, Stages, conflicts_in
from lcsdiff.patch.section import Section
from lcsdiff.views.formats import merge
from lcsdiff.views.style import ViewOptions


class Merges:
    def __init__(self, source: Files, places: Places, work_limit: int) -> None:
        self._source, self._places = source, places
        self._options = DiffOptions(work_limit=work_limit)

    def draw(self, section: Section, view: ViewOptions) -> bytes:
        if view.is_patch or view.keeps_text:
            return section.unprefixed()
        combined = combined_in(section)
        if not view.is_tinted:
            return merge.render_lines(section, combined, view)
        conflicts: list[Conflict] = []
        with suppress(LcsdiffError, OSError):  # git's lines will do
            conflicts = self._conflicts(combined)
        view = self._places.linking(view, combined.pair.path)
        return merge.render(combined, conflicts, view).encode()

    def _conflicts(self, combined: Combined) -> list[Conflict]:
        if not combined.is_unmerged or not self._unmerged:
            return []
        if not (contents := self._unmerged.read(combined.pair.path, combined.parent_ids)):
            return []
        file = Lines(contents[0])
        rows = [row for _, rows in combined.hunks for row in rows if not row.is_removed]
        # The patch may be an old one, or of a textconv's output.
        if any(
            row.place >= file.count or file.bare(row.place, row.place + 1) != [row.text]
            for row in rows
        ):
            return []
        fresh = {row.place for row in rows if row.signs == "++"}
        return conflicts_in(file, fresh, Stages(*contents[1:]), self._options)

    @cached_property
    def _unmerged(self) -> Unmerged | None:
        return Unmerged(self._source) if isinstance(self._source, Repository) else None
