"""What happened to each line of a change: modified, moved, or only re-spaced."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from lcsdiff.diff.lines import SPACE, Lines
from lcsdiff.diff.moves import Link, Moved
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.diff.whitespace import AT_EOF, Rule, blank_tails
from lcsdiff.diff.words import Span, changed_words, differing_middle
from lcsdiff.engine import kernel
from lcsdiff.model import Change, Hunk

MODIFIED, MOVED, WHITESPACE = "modified", "moved", "whitespace"

# A short passage that keeps most of its words is compared whole, so that reflowing shows nothing.
_MAX_PASSAGE_LINES = 40
_MAX_PASSAGE_CHARACTERS = 4000
_PASSAGE_LIKENESS = 0.6
_MOST_MARKED = 0.7
_CHARACTERS_PER_FILE = 2_000_000


class Line:
    __slots__ = (
        "ending",
        "is_blank_tail",
        "link",
        "mark",
        "number",
        "odd_ending",
        "rule",
        "spans",
        "text",
    )

    def __init__(self, number: int, text: str, ending: str) -> None:
        self.number = number  # from 1
        self.text = text  # without its ending; bytes that are not UTF-8 are lone surrogates
        self.ending = ending
        self.odd_ending = False  # the change mixes CRLF and LF, or CR is an error
        self.mark = ""
        self.link: Link | None = None  # to its other end, if it moved
        self.spans: Sequence[Span] = ()
        self.rule: Rule | None = None  # by which its whitespace is checked, if it is
        self.is_blank_tail = False  # one of the blank lines added at the file's end


class Block(NamedTuple):
    """Lines that both sides have, or one change."""

    changed: bool
    old: list[Line]
    new: list[Line]
    pairs: Sequence[tuple[int, int]] = ()  # the places, in old and new, of each modified line


def stretches(hunk: Hunk) -> Iterator[tuple[bool, Change]]:
    """A hunk's context and changes in turn, and whether each is a change."""
    old, new = hunk.old_start, hunk.new_start
    for change in hunk.changes:
        if old < change.old_start:
            yield False, Change(old, change.old_start, new, change.new_start)
        yield True, change
        old, new = change.old_end, change.new_end
    if old < hunk.old_end:
        yield False, Change(old, hunk.old_end, new, hunk.new_end)


def lines_of(lines: Lines, start: int, end: int) -> list[Line]:
    if start == end:
        return []
    *whole, rest = lines.block(start, end).decode(errors="surrogateescape").split("\n")
    found = [
        Line(number, text[:-1], "\r\n") if text[-1:] == "\r" else Line(number, text, "\n")
        for number, text in zip(lines.numbers[start:end], whole, strict=False)
    ]
    return [*found, Line(lines.numbers[end - 1], rest, "")] if rest else found


class Details:
    def __init__(
        self, diff: LineDiff, moved: Moved, highlight: str, rule: Rule, checked_signs: str
    ) -> None:
        self._diff = diff
        self._moved = moved
        self._unit = highlight
        self.rule, self.checked_signs = rule, checked_signs
        self._tails = (
            blank_tails(diff.old, diff.new) if AT_EOF in rule.checks and diff.new.is_whole else None
        )
        self._characters_left = _CHARACTERS_PER_FILE
        self._has_cr = b"\r" in diff.old.data or b"\r" in diff.new.data

    def blocks(self, hunk: Hunk) -> Iterator[Block]:
        for changed, stretch in stretches(hunk):
            yield self.change(stretch) if changed else self.context(stretch)

    def has_marks(self, change: Change) -> bool:
        """False where it is sure, without a look at the lines, that they get none."""
        removed, added = range(*change[:2]), range(*change[2:])
        if (removed and added) or self._has_cr:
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
        if self._tails and self.has_blank_tail(change):
            for line in new[max(self._tails[1] - change.new_start, 0) :]:
                line.is_blank_tail = bool(line.rule)
        if self._has_cr:
            self._mark_endings(old + new, change)
        old_stayed = self._unmoved(old, change.old_start, self._moved.old)
        new_stayed = self._unmoved(new, change.new_start, self._moved.new)
        if not old_stayed or not new_stayed:
            return Block(True, old, new)
        pairs = _pair(old_stayed, new_stayed)
        if self._unit != "none":
            as_passage = self._highlight(old_stayed, new_stayed, pairs)
            pairs = [pair for pair in pairs if not _parted(*pair, as_passage)]
        places = [(a.number - old[0].number, b.number - new[0].number) for a, b in pairs]
        return Block(True, old, new, places)

    def _sides(self, ranges: Change, signs: str) -> tuple[list[Line], list[Line]]:
        sides = lines_of(self._diff.old, *ranges[:2]), lines_of(self._diff.new, *ranges[2:])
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
                if self._unit != "none" and (link.text is not None or link.is_shifted):
                    line.spans = _edits_in_move(line.text, link, self._unit)
        return [line for line in lines if not line.mark]

    def _mark_endings(self, lines: list[Line], change: Change) -> None:
        endings = {line.ending for line in lines}
        if change.old_start == change.old_end and self._diff.old.count:
            neighbour = max(change.old_start - 1, 0)
            endings.add(lines_of(self._diff.old, neighbour, neighbour + 1)[0].ending)
        # A file that is CRLF throughout is not at fault, unless the team's own rule says so.
        is_mixed, is_strict = endings >= {"\r\n", "\n"}, self.rule.is_chosen and self.rule.faults_cr
        for line in lines:
            line.odd_ending = is_mixed or (is_strict and bool(line.rule) and line.ending == "\r\n")

    def _highlight(self, old: list[Line], new: list[Line], pairs: list[tuple[Line, Line]]) -> bool:
        """Whether it was done as a passage."""
        reworded = len(pairs) < max(len(old), len(new)) or any(a.mark == MODIFIED for a, _ in pairs)
        as_passage = reworded and self._highlight_passage(old, new)
        for first, second in pairs:
            if first.mark == WHITESPACE or not as_passage:
                unit = "space" if first.mark == WHITESPACE else self._unit
                first.spans, second.spans, _ = (
                    changed_words(first.text, second.text, unit)
                    if self._can_afford(first.text, second.text)
                    else differing_middle(first.text, second.text)
                )
        return as_passage

    def _highlight_passage(self, old: list[Line], new: list[Line]) -> bool:
        if not 2 < len(old) + len(new) <= _MAX_PASSAGE_LINES:
            return False
        before, after = ("\n".join([line.text for line in side]) for side in (old, new))
        shorter, longer = sorted((len(before), len(after)))
        if longer > _MAX_PASSAGE_CHARACTERS or 3 * shorter < longer:
            return False
        if not self._can_afford(before, after):
            return False
        words = changed_words(before, after, self._unit)
        if words.likeness < _PASSAGE_LIKENESS:
            return False
        _deal_out(words.old, old)
        _deal_out(words.new, new)
        return True

    def _can_afford(self, old: str, new: str) -> bool:
        self._characters_left -= min(len(old) + len(new), 2 * _MAX_PASSAGE_CHARACTERS)
        return self._characters_left >= 0


def _edits_in_move(text: str, link: Link, unit: str) -> list[Span]:
    other = text if link.text is None else link.text.decode(errors="surrogateescape")
    indent = len(text) - len(text.lstrip()) if link.is_shifted else 0
    words = changed_words(text, other, unit).old
    return [(0, indent)] * bool(indent) + [(max(a, indent), b) for a, b in words if b > indent]


def _parted(old: Line, new: Line, in_passage: bool) -> bool:
    """Lines that only look alike, and of which little stays, are a plain removal and addition."""
    if old.mark != MODIFIED or not (_is_mostly_marked(old) or _is_mostly_marked(new)):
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
    for at in reversed(range(0, len(flat), 2)):
        i, j = flat[at], flat[at + 1]
        first, second = old[i], new[j]
        if first.text != second.text or first.ending != second.ending:  # --tidy joins equal lines
            first.mark = second.mark = WHITESPACE if old_keys[i] == new_keys[j] else MODIFIED
            pairs.append((first, second))
    return pairs


def _without_space(lines: list[Line]) -> list[bytes]:
    """Indentation would make any two deep lines look alike."""
    data = "\n".join([line.text for line in lines]).encode(errors="surrogateescape")
    return data.translate(None, SPACE).split(b"\n")


def _packed(keys: list[bytes]) -> tuple[bytes, Sequence[int]]:
    return b"".join(keys), array("i", accumulate(map(len, keys), initial=0))


def _deal_out(spans: list[Span], lines: list[Line]) -> None:
    """Give each line its part of the spans over a whole passage."""
    start = 0
    for line in lines:
        text = line.text
        end = start + len(text)
        if inside := [(a - start, b - start) for a, b in spans if a < end and b > start]:
            first, last = len(text) - len(text.lstrip(" \t")), len(text.rstrip(" \t"))
            line.spans = [
                (max(a, first), min(b, last)) for a, b in inside if max(a, first) < min(b, last)
            ]
        start = end + 1
