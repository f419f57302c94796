"""The diff of one pair of files: the one result that every view draws."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from lcsdiff import limits
from lcsdiff.diff.content import Text, encoding_change, texts_of
from lcsdiff.diff.options import DiffOptions
from lcsdiff.diff.pipeline import Counts, LineDiff, count_lines, diff_lines
from lcsdiff.errors import TooLargeError
from lcsdiff.model import Blob, FilePair, HeadingRule, Hunk, Version


class Source(ABC):
    """Where contents come from: a repository, or plain files."""

    @abstractmethod
    def read(self, version: Version, *, textconv: bool) -> Blob: ...

    @abstractmethod
    def object_id(self, version: Version, blob: Blob, *, full: bool) -> str:
        """The id for an `index` line: all zeros for an absent side."""


class FileDiff(NamedTuple):
    pair: FilePair
    counts: Counts = Counts()
    lines: LineDiff | None = None  # None for a binary or unmerged file, or when only counting
    binary: tuple[bytes, bytes] | None = None
    ids: tuple[str, str] | None = None  # None when the content is the same
    heading: HeadingRule = HeadingRule()
    word_regex: str = ""
    whitespace: str = ""
    language: str = ""
    decoded_from: tuple[str, str] = ("", "")
    encoding_change: str = ""
    written_as: Mapping[Hunk, tuple[Hunk, bytes]] = {}  # in a patch: its ranges and its heading
    said: tuple[str, ...] = ()  # by git, of a merge that it did again
    folded: int = 0  # lines that a folded view has left out of its hunks and counts

    @property
    def differs(self) -> bool:
        """Whether anything is left to report, after what the options ignore."""
        pair = self.pair
        return bool(
            self.counts.added
            or self.counts.removed
            or (self.binary and self.binary[0] != self.binary[1])
            or self.encoding_change
            or pair.relation
            or pair.old.mode != pair.new.mode
        )


def diff_file(pair: FilePair, source: Source, options: DiffOptions, *, full_ids: bool) -> FileDiff:
    if pair.relation == "unmerged":
        return FileDiff(pair)
    old, new, texts = _read(pair, source, options)
    ids = None
    if old.data != new.data or not (pair.old.mode and pair.new.mode):
        full = full_ids or (options.binary and not texts_of(old, new, options._replace(text=False)))
        ids = source.object_id(pair.old, old, full=full), source.object_id(pair.new, new, full=full)
        if ids[0] == ids[1]:  # a dirty submodule
            ids = None
    if options.omit_deleted and not pair.new.mode:
        counts = count_lines(*_unless_equal(texts), options) if texts else Counts()
        return FileDiff(pair, counts, ids=ids)
    if not texts:
        return FileDiff(pair, binary=(old.data, new.data), ids=ids)
    lines = diff_lines(*_unless_equal(texts), options)
    driver = old.traits if any(old.traits.heading) else new.traits
    if options.function_context and lines.hunks:
        from lcsdiff.diff.functions import whole_functions
        from lcsdiff.diff.headings import heading_test

        hunks = whole_functions(lines, heading_test(driver.heading), options.context)
        lines = lines._replace(hunks=hunks)
    return FileDiff(
        pair,
        Counts(lines.added, lines.removed, lines.exact),
        lines,
        ids=ids,
        heading=driver.heading,
        word_regex=driver.word_regex,
        whitespace=(new if pair.new.mode else old).traits.whitespace,
        language=(new if pair.new.mode else old).traits.language,
        decoded_from=(texts[0].encoding, texts[1].encoding),
        encoding_change=_encoding_change(pair, texts),
    )


def count_file(pair: FilePair, source: Source, options: DiffOptions) -> FileDiff:
    """Only the counts. Like git's, they are of the stored content, with no textconv."""
    if pair.relation == "unmerged":
        return FileDiff(pair)
    old, new, texts = _read(pair, source, options._replace(textconv=False))
    if not texts:
        return FileDiff(pair, binary=(old.data, new.data))
    counts = count_lines(*_unless_equal(texts), options)
    return FileDiff(pair, counts, encoding_change=_encoding_change(pair, texts))


def _read(
    pair: FilePair, source: Source, options: DiffOptions
) -> tuple[Blob, Blob, tuple[Text, Text] | None]:
    blobs = []
    for side in pair.sides:
        with _blaming(side):
            blobs.append(source.read(side, textconv=options.textconv))
    if texts := texts_of(blobs[0], blobs[1], options):
        for side, data in zip(pair.sides, _unless_equal(texts), strict=True):
            with _blaming(side):
                limits.check_content(data)
    return blobs[0], blobs[1], texts


@contextmanager
def _blaming(side: Version) -> Iterator[None]:
    try:
        yield
    except TooLargeError as error:
        error.path = side.path
        raise


def _encoding_change(pair: FilePair, texts: tuple[Text, Text]) -> str:
    return encoding_change(*texts) if pair.old.mode and pair.new.mode else ""


def _unless_equal(texts: tuple[Text, Text]) -> tuple[bytes, bytes]:
    """Most files of two folders are equal, and not worth cutting into lines."""
    old, new = texts[0].data, texts[1].data
    return (b"", b"") if old == new else (old, new)
