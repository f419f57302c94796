"""Pair removed lines with the added ones that they became, and mark what changed in them."""

from array import array
from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.lines import SPACE, letters
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.diff.words import MAX_CHARACTERS, Span, changed_words, common_ends, differing_middle
from lcsdiff.engine import kernel
from lcsdiff.fold.marks import marks_between, marks_in_space
from lcsdiff.model import Change
from lcsdiff.views.painting.lines import (
    MODIFIED,
    WHITESPACE,
    Line,
    lines_of,
)

# A passage that keeps most of its words is compared whole, so that reflowing shows nothing.
_PASSAGE_LIKENESS = 0.6
_MOST_MARKED = 0.7
_MOST_GROWTH = 3
_BRACKETS_BETWEEN = 2
_CHARACTERS_PER_FILE = 2_000_000


class Modified:
    """For one file."""

    def __init__(self, file: FileDiff, diff: LineDiff, unit: str) -> None:
        self._file, self._diff, self._unit = file, diff, unit
        self._characters_left = _CHARACTERS_PER_FILE

    def pairs(self, old: list[Line], new: list[Line], change: Change) -> list[tuple[Line, Line]]:
        """Of those lines of a change that did not move. It sets their marks."""
        pairs = _pair(old, new) if old and new else []
        if self._unit != "none" and old and new:
            pairs = pairs or self._grown(old, new)
            as_passage = self._highlight(old, new, pairs)
            pairs = [pair for pair in pairs if not _parted(*pair, as_passage)]
        for first, second in pairs:
            if first.mark == WHITESPACE and self._leaves_its_block(first, second, change):
                first.mark = second.mark = MODIFIED
        for neighbour in self.neighbours(change):
            self._mark_indented((old, new), neighbour)
        return pairs

    def _highlight(self, old: list[Line], new: list[Line], pairs: list[tuple[Line, Line]]) -> bool:
        """Whether it was done as a passage."""
        reworded = len(pairs) < max(len(old), len(new)) or any(a.mark == MODIFIED for a, _ in pairs)
        as_passage = reworded and self._highlight_passage(old, new)
        for first, second in pairs:
            texts = first.text, second.text
            if first.mark != WHITESPACE and as_passage:
                continue
            if not self._can_afford(*texts):
                words = differing_middle(*texts)
            elif first.mark == WHITESPACE:
                words = marks_in_space(*texts)
            else:
                words = marks_between(*texts, self._unit, self._has_one_quote)
            first.spans, second.spans, _ = words
        return as_passage

    def _highlight_passage(self, old: list[Line], new: list[Line]) -> bool:
        if len(old) + len(new) <= 2:
            return False
        before, after = ("\n".join([line.text for line in side]) for side in (old, new))
        shorter, longer = sorted(len(text) - text.count(" ") for text in (before, after))
        if 3 * shorter < longer or not self._can_afford(before, after):
            return False
        words = marks_between(before, after, self._unit, self._has_one_quote)
        if words.likeness < _PASSAGE_LIKENESS:
            return False
        _deal_out(words.old, old)
        _deal_out(words.new, new)
        return True

    def _grown(self, old: list[Line], new: list[Line]) -> list[tuple[Line, Line]]:
        """A lone line may be little like the other, and yet be all there in it."""
        if len(old) == 1 == len(new) and self._can_afford(old[0].text, new[0].text):
            words = changed_words(old[0].text, new[0].text, "word")
            shorter = min(old[0].text, new[0].text, key=len)
            if len(shorter.split()) > 1 and bool(words.old) != bool(words.new):
                old[0].mark = new[0].mark = MODIFIED
                return [(old[0], new[0])]
        return []

    def neighbours(self, change: Change) -> list[Change]:
        """The changes that only a bracket parts from it. That may be kept at another depth."""
        changes, place = self._diff.changes, bisect_left(self._diff.changes, change)
        found = []
        for other in changes[max(place - 1, 0) : place + 2]:
            above, below = sorted((change, other))
            if 0 < below.old_start - above.old_end <= _BRACKETS_BETWEEN:
                kept = self._diff.old.block(above.old_end, below.old_start)
                found += [other] * (not letters(kept) and not kept.isspace())
        return found

    def _mark_indented(self, sides: tuple[list[Line], list[Line]], other: Change) -> None:
        theirs = (self._diff.new, *other[2:]), (self._diff.old, *other[:2])
        for side, lines in enumerate(sides):
            texts = (
                {line.text.strip(): line.text for line in lines_of(*theirs[side])} if lines else {}
            )
            for line in lines:
                if not line.mark and (twin := texts.get(line.text.strip(), line.text)) != line.text:
                    line.mark = WHITESPACE
                    line.spans = marks_in_space(line.text, twin).old * (self._unit != "none")

    def _has_one_quote(self) -> bool:
        return self._layout in ("python", "javascript")

    def _leaves_its_block(self, old: Line, new: Line, change: Change) -> bool:
        if old.text.startswith(new.text[: len(new.text) - len(new.text.lstrip()) + 1]):
            return False
        if self._layout not in ("python", "yaml"):
            return False
        from lcsdiff.languages.guesses.enclosing import head_of

        heads = (
            head_of(lines, start + line.number - lines.numbers[start])
            for lines, start, line in zip(self._diff[:2], change[::2], (old, new), strict=True)
        )
        return next(heads) != next(heads)

    @cached_property
    def _layout(self) -> str:
        from lcsdiff.languages.detection import language_of

        language = language_of(self._file.pair.path, self._diff.new.data, self._file.language)
        return language.layout if language else ""

    def _can_afford(self, old: str, new: str) -> bool:
        size = len(old) + len(new)
        self._characters_left -= size if "\n" in old + new else min(size, MAX_CHARACTERS)
        return self._characters_left >= 0


def _parted(old: Line, new: Line, in_passage: bool) -> bool:
    """Lines that only look alike, and of which little stays, are a plain removal and addition."""
    if old.mark != MODIFIED or not (old.spans and new.spans):  # all of one is in the other
        return False
    if not (_is_mostly_marked(old) or _is_mostly_marked(new)):
        return False
    old.mark = new.mark = ""
    if not in_passage:  # where a line with no highlight is one whose words all stay
        old.spans = new.spans = ()
    return True


def _is_mostly_marked(line: Line) -> bool:
    return sum([end - start for start, end in line.spans]) > _MOST_MARKED * len(line.text.strip())


def _pair(old: list[Line], new: list[Line]) -> list[tuple[Line, Line]]:
    old_keys, new_keys = _without_space(old), _without_space(new)
    flat = kernel.pair_lines(*_packed(old_keys), *_packed(new_keys))
    pairs = []
    places = list(zip(flat[::2], flat[1::2], strict=True))[::-1]
    if len(places) < len(new):
        places = _toward_whole(places, old_keys, new_keys)
    for i, j in places:
        first, second = old[i], new[j]
        if first.text != second.text or first.ending != second.ending:  # --tidy joins equal lines
            first.mark = second.mark = WHITESPACE if old_keys[i] == new_keys[j] else MODIFIED
            pairs.append((first, second))
    return pairs


def _toward_whole(
    places: list[tuple[int, int]], old: list[bytes], new: list[bytes]
) -> list[tuple[int, int]]:
    """A line that only gained something in one place beats a neighbour that is more alike."""

    def has_grown(i: int, j: int) -> bool:
        return len(old[i]) <= len(new[j]) < _MOST_GROWTH * len(old[i]) and sum(
            common_ends(old[i], new[j])
        ) == len(old[i])

    taken = {-1, len(new), *(j for _, j in places)}
    for at, (i, j) in enumerate(places):
        for other in j - 1, j + 1:
            if other not in taken and has_grown(i, other) and not has_grown(i, j):
                places[at] = i, other
                taken.add(other)
                break
    return places


def _without_space(lines: list[Line]) -> list[bytes]:
    """Indentation would make any two deep lines look alike."""
    data = "\n".join([line.text for line in lines]).encode(errors="surrogateescape")
    return data.translate(None, SPACE).split(b"\n")


def _packed(keys: list[bytes]) -> tuple[bytes, Sequence[int]]:
    return b"".join(keys), array("i", accumulate(map(len, keys), initial=0))


def _deal_out(spans: list[Span], lines: list[Line]) -> None:
    """Give each line its part of the spans over a whole passage."""
    start = place = 0
    for line in lines:
        text = line.text
        end = start + len(text)
        while place < len(spans) and spans[place][1] <= start:
            place += 1
        stop = bisect_left(spans, (end,), place)
        if inside := [(a - start, b - start) for a, b in spans[place:stop]]:
            first, last = len(text) - len(text.lstrip(" \t")), len(text.rstrip(" \t"))
            line.spans = [
                (max(a, first), min(b, last)) for a, b in inside if max(a, first) < min(b, last)
            ]
        start = end + 1
