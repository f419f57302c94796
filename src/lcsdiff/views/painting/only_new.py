"""A file as the folded views draw it: its new lines, amid the new side's kept and folded ones."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.words import Span
from lcsdiff.fold.by_file import Folded, hunks_round, old_line_of
from lcsdiff.model import Change, Hunk
from lcsdiff.views.header import remarks
from lcsdiff.views.painting.details import Details
from lcsdiff.views.painting.lines import Block, Line, lines_of

_MOST_EDITED = 0.5


def only_new(diff: FileDiff, folded: Folded, context: int) -> FileDiff | None:
    """None if there is nothing left to say of it."""
    if not diff.lines or not any(folded.folds):
        return diff
    changes = folded.changes()
    if not changes and not remarks(diff):
        return None
    hunks = hunks_round(changes, diff.lines.changes, diff.lines.new.count, context)
    removed, added = (sum(change[n + 1] - change[n] for change in changes) for n in (0, 2))
    return diff._replace(
        lines=diff.lines._replace(hunks=hunks),
        counts=diff.counts._replace(added=added, removed=removed),
        written_as={},
        folded=diff.counts.added + diff.counts.removed - added - removed,
    )


class FoldedDetails(Details):
    """For the hunks of only_new()."""

    def blocks(self, hunk: Hunk) -> Iterator[Block]:
        at = hunk.new_start
        for change in hunk.changes:
            yield from self._around(at, change.new_start)
            yield self._with_edits(self.change(change), change)
            at = change.new_end
        yield from self._around(at, hunk.new_end)

    def _around(self, start: int, end: int) -> Iterator[Block]:
        def shift(line: int) -> int | None:
            old = old_line_of(self.diff.changes, line)
            return None if old is None else old - line

        for by, group in groupby(range(start, end), shift):
            first, last = (lines := list(group))[0], lines[-1] + 1
            if by is not None:
                yield self.context(Change(first + by, last + by, first, last))
            else:
                yield Block(False, [], lines_of(self.diff.new, first, last))

    def _with_edits(self, block: Block, change: Change) -> Block:
        """Where little was edited, mark just that, and not the layout beside it."""
        sides = zip((block.old, block.new), self._edited, change[::2], strict=True)
        marks = [
            (line, _in_characters(line, edited.get(index, ())))
            for lines, edited, start in sides
            for index, line in enumerate(lines, start)
        ]
        marked = sum(end - start for _, spans in marks for start, end in spans)
        size = sum(len(line.text.strip()) for line, _ in marks)
        if self.unit == "word" and 0 < marked <= _MOST_EDITED * size:
            for line, spans in marks:
                line.spans = spans
        return block

    @cached_property
    def _edited(self) -> Sequence[Mapping[int, Sequence[Span]]]:
        assert self.found.folded
        return self.found.folded.edited()


def _in_characters(line: Line, spans: Sequence[Span]) -> list[Span]:
    text = line.text
    if not text.isascii():
        data, spans = text.encode(errors="surrogateescape"), sorted(spans)[:100]
        sizes = [len(data[:at].decode(errors="surrogateescape")) for span in spans for at in span]
        spans = list(zip(sizes[::2], sizes[1::2], strict=True))
    indent = len(text) - len(text.lstrip()) if text.strip() else 0
    found = ((max(start, indent), min(end, len(text))) for start, end in sorted(spans))
    return [(start, end) for start, end in found if start < end]
