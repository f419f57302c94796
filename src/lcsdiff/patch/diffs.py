"""The diff to show for a section: ours where its blobs prove it to be their plain diff.

The proof is that the hunks turn the blob that the `index` line names into content with the other
id there. That one test rules out -w, -I, textconv, -L, a patch from elsewhere and a clash of short
ids; and it needs no file for a work-tree side, whose id git prints but never stored.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from lcsdiff.diff.files import FileDiff, Source, diff_file
from lcsdiff.diff.hunks import hunks_of
from lcsdiff.diff.lines import Lines
from lcsdiff.diff.options import DiffOptions
from lcsdiff.diff.pipeline import Counts, LineDiff
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.contents.plain_files import Files
from lcsdiff.git.contents.repository import Repository
from lcsdiff.model import SUBMODULE, Blob, FilePair, Hunk, Traits, Version
from lcsdiff.patch.colors import COLOR
from lcsdiff.patch.section import Section, pair_in
from lcsdiff.patch.sides import Excerpt, applied, diff_of, excerpts_of, partial_diff
from lcsdiff.text import shown


class Reading(NamedTuple):
    diff: FileDiff
    is_as_written: bool = True  # it has the section's own lines
    is_proven: bool = False


class Sections:
    def __init__(
        self,
        source: Files,
        options: DiffOptions,
        prefixes: Sequence[bytes],
        context: int | None,
        *,
        rediffs: bool,
        decodes: bool,
    ) -> None:
        """`context` takes the place of git's. Without `rediffs`, every section keeps its lines.
        `decodes` is for people."""
        self._prefixes, self._own_context = prefixes, context
        self._source = source
        self._repository = source if isinstance(source, Repository) else None
        self._options = options
        self._rediffs = rediffs
        self._decodes = decodes

    def warm_up(self, pairs: Sequence[FilePair]) -> None:
        if self._repository and len(pairs) == 1:
            self._repository.attributes.ask_ahead(pairs[0].path)
            self._repository.objects.ask_ahead(pairs[0].old.oid if pairs[0].new.mode else "")
        elif self._repository:
            self._repository.attributes.load(pair.path for pair in pairs)
            self._repository.objects.open()

    def read(self, section: Section) -> Reading:
        """Raises ValueError for a section that makes no sense."""
        reading = self._read(section)
        plain = (COLOR.sub(b"", line) for line in section.header if b"remerge " in line)
        said = tuple(shown(line[8:]) for line in plain if line.startswith(b"remerge "))
        return reading._replace(diff=reading.diff._replace(said=said)) if said else reading

    def _read(self, section: Section) -> Reading:
        fields, excerpts = section.fields(), excerpts_of(section)
        pair = pair_in(fields, self._prefixes)
        if b"Binary files" in fields:
            return self._wide_text(pair) or Reading(FileDiff(pair, binary=(b"", b"")))
        said = fields.get(b"encoding changed")  # by our driver
        encoding_change = f"encoding changed {shown(said)}" if said else ""
        if not excerpts:
            return Reading(FileDiff(pair, encoding_change=encoding_change))
        traits, sides = Traits(), None
        with suppress(LcsdiffError, OSError):  # git's lines will do
            traits = self._traits(pair)._replace(binary=False)
            sides = self._proven(pair, excerpts)
        hunks = [excerpt.hunk for excerpt in excerpts]
        lines = diff_of(*sides, hunks) if sides else partial_diff(excerpts)
        titles = [COLOR.sub(b"", part.head).partition(b" @@")[2][1:] for part in section.parts]
        written = FileDiff(
            pair,
            Counts(lines.added, lines.removed),
            lines,
            heading=traits.heading,
            whitespace=traits.whitespace,
            language=traits.language,
            encoding_change=encoding_change,
            written_as=dict(zip(lines.hunks, zip(hunks, titles, strict=True), strict=True)),
        )
        has_one_diff = not pair.old.mode or not pair.new.mode
        if has_one_diff and not self._options.encoding and not traits.encoding:
            return Reading(written, is_proven=bool(sides))
        if not sides or not self._rediffs or (context := self._context(lines)) is None:
            return Reading(written, is_proven=bool(sides))
        blobs = Blob(lines.old.data, traits), Blob(lines.new.data, traits)
        ours = self._diff(pair, *blobs, self._options._replace(context=context))
        if not ours.lines or not ours.counts.exact:
            return Reading(written, is_proven=True)
        if ours.lines.hunks == hunks and not any(ours.decoded_from):
            return Reading(written._replace(encoding_change=ours.encoding_change), is_proven=True)
        # A hunk that starts where one of git's did has git's heading.
        by_start = {hunk.old_start: title for hunk, title in zip(hunks, titles, strict=True)}
        known = [hunk for hunk in ours.lines.hunks if hunk.old_start in by_start]
        written_as = {hunk: (hunk, by_start[hunk.old_start]) for hunk in known}
        return Reading(ours._replace(written_as=written_as), is_as_written=False, is_proven=True)

    def _proven(self, pair: FilePair, excerpts: list[Excerpt]) -> tuple[Lines, Lines] | None:
        if not pair.old.oid or SUBMODULE in (pair.old.mode, pair.new.mode):
            return None
        is_reversed = not pair.new.mode or (old := self._blob(pair.old)) is None
        if is_reversed:
            pair, excerpts = pair.reversed(), [excerpt.reversed() for excerpt in excerpts]
            old = self._blob(pair.old)
        if old is None or (new := applied(excerpts, start := Lines(old))) is None:
            return None
        if not self._source.id_of(new.data).startswith(pair.new.oid):
            return None
        return (new, start) if is_reversed else (start, new)

    def _blob(self, side: Version) -> bytes | None:
        if not side.mode:
            return b""
        return self._repository.objects.read_abbreviated(side.oid) if self._repository else None

    def _traits(self, pair: FilePair) -> Traits:
        if not self._repository or not any(side.is_regular for side in pair.sides):
            return Traits()
        return self._repository.traits(self._repository.attributes.of(pair.path))

    def _context(self, lines: LineDiff) -> int | None:
        """The size that the user chose; None where no size explains the hunks, as under -W."""
        margins = [margin for hunk in lines.hunks for margin in _margins(hunk)]
        between = self._options.inter_hunk_context
        for context in max(*margins, self._options.context), max(margins):
            if hunks_of(lines.changes, lines.old.count, context, between) == lines.hunks:
                return context if self._own_context is None else self._own_context
        return None

    def _diff(self, pair: FilePair, old: Blob, new: Blob, options: DiffOptions) -> FileDiff:
        options = options._replace(binary=not self._decodes)
        return diff_file(pair, _Given(pair, old, new), options, full_ids=False)

    def _wide_text(self, pair: FilePair) -> Reading | None:
        """Git takes UTF-16 for binary."""
        with suppress(LcsdiffError, OSError):
            if self._rediffs and self._decodes and pair.old.oid:
                (old, new), traits = map(self._blob, pair.sides), self._traits(pair)
                if old is not None and new is not None:
                    diff = self._diff(pair, Blob(old, traits), Blob(new, traits), self._options)
                    return Reading(diff, is_as_written=not diff.lines, is_proven=True)
        return None


class _Given(Source):
    def __init__(self, pair: FilePair, old: Blob, new: Blob) -> None:
        self._blobs = {pair.old: old, pair.new: new}

    def read(self, version: Version, *, textconv: bool) -> Blob:
        return self._blobs[version]

    def object_id(self, version: Version, blob: Blob, *, full: bool) -> str:
        return version.oid


def _margins(hunk: Hunk) -> Sequence[int]:
    return hunk.changes[0].old_start - hunk.old_start, hunk.old_end - hunk.changes[-1].old_end
