"""What happened to each line of a change: modified, moved, or only re-spaced."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.diff.whitespace import AT_EOF, Rule, blank_tails
from lcsdiff.diff.words import Span, changed_words
from lcsdiff.fold.links import Link, Moved
from lcsdiff.model import Change, Hunk
from lcsdiff.views.painting.lines import MOVED, Block, Line, lines_of, stretches
from lcsdiff.views.painting.modified import Modified

if TYPE_CHECKING:
    from lcsdiff.fold.by_file import Folded


class Found:
    """What the reading of a whole change found in one file."""

    def __init__(self, moved: Moved | None = None, folded: "Folded | None" = None) -> None:
        self.moved = moved or Moved()
        self.folded = folded  # only where a fold is asked for


class Details:
    def __init__(
        self,
        file: FileDiff,
        diff: LineDiff,
        found: Found,
        highlight: str,
        rule: Rule,
        checked_signs: str,
    ) -> None:
        self.diff = diff
        self.found, self._moved = found, found.moved
        self._folds = found.folded.folds if found.folded else ()
        self.unit = highlight
        self.rule, self.checked_signs = rule, checked_signs
        self._tails = (
            blank_tails(diff.old, diff.new) if AT_EOF in rule.checks and diff.new.is_whole else None
        )
        self._modified = Modified(file, diff, highlight)
        self._has_cr = b"\r" in diff.old.data or b"\r" in diff.new.data

    def blocks(self, hunk: Hunk) -> Iterator[Block]:
        for changed, stretch in stretches(hunk):
            yield self.change(stretch) if changed else self.context(stretch)

    def has_marks(self, change: Change) -> bool:
        """False where it is sure, without a look at the lines, that they get none."""
        removed, added = range(*change[:2]), range(*change[2:])
        if (removed and added) or self._has_cr or self._modified.neighbours(change):
            return True
        return not (
            self._moved.old.keys().isdisjoint(removed) and self._moved.new.keys().isdisjoint(added)
        )

    def has_blank_tail(self, change: Change) -> bool:
        return bool(self._tails and change.old_end >= self._tails[0])

    def context(self, stretch: Change) -> Block:
        return Block(False, *self._sides(stretch, "  "))

    def change(self, change: Change) -> Block:
        old, new = self._sides(change, "-+")
        for folds, lines, start in zip(self._folds, (old, new), change[::2], strict=False):
            for index, line in enumerate(lines, start):
                line.fold = folds.get(index)
        if self._tails and self.has_blank_tail(change):
            for line in new[max(self._tails[1] - change.new_start, 0) :]:
                line.is_blank_tail = bool(line.rule)
        if self._has_cr:
            self._mark_endings(old + new, change)
        old_stayed = self._unmoved(old, change.old_start, self._moved.old)
        new_stayed = self._unmoved(new, change.new_start, self._moved.new)
        pairs = self._modified.pairs(old_stayed, new_stayed, change)
        places = [(a.number - old[0].number, b.number - new[0].number) for a, b in pairs]
        return Block(True, old, new, places)

    def _sides(self, ranges: Change, signs: str) -> tuple[list[Line], list[Line]]:
        sides = lines_of(self.diff.old, *ranges[:2]), lines_of(self.diff.new, *ranges[2:])
        for sign, lines in zip(signs, sides, strict=True):
            for line in lines if sign in self.checked_signs else ():
                line.rule = self.rule
        return sides

    def _unmoved(self, lines: list[Line], start: int, moved: Mapping[int, Link]) -> list[Line]:
        if not moved:
            return lines
        for index, line in enumerate(lines, start):
            if link := moved.get(index):
                line.mark, line.link = MOVED, link
                if self.unit != "none" and (link.text is not None or link.is_shifted):
                    line.spans = _edits_in_move(line.text, link, self.unit)
        return [line for line in lines if not line.mark]

    def _mark_endings(self, lines: list[Line], change: Change) -> None:
        endings = {line.ending for line in lines}
        if change.old_start == change.old_end and self.diff.old.count:
            neighbour = max(change.old_start - 1, 0)
            endings.add(lines_of(self.diff.old, neighbour, neighbour + 1)[0].ending)
        # A file that is CRLF throughout is not at fault, unless the team's own rule says so.
        is_mixed, is_strict = endings >= {"\r\n", "\n"}, self.rule.is_chosen and self.rule.faults_cr
        for line in lines:
            line.odd_ending = is_mixed or (is_strict and bool(line.rule) and line.ending == "\r\n")


def _edits_in_move(text: str, link: Link, unit: str) -> list[Span]:
    other = text if link.text is None else link.text.decode(errors="surrogateescape")
    indent = len(text) - len(text.lstrip()) if link.is_shifted else 0
    words = changed_words(text, other, unit).old
    return [(0, indent)] * bool(indent) + [(max(a, indent), b) for a, b in words if b > indent]
