"""Find blocks that were removed in one place and added, unchanged, in another: `ignore-moved`.

What it frees is a promise to stored policies, so it is apart from the looser moves that are shown.

Invariant: a removed line is paired with at most one added line, so a second copy is not a move.
Cost: linear in the changed lines, since each tries at most _CANDIDATES partners.

A block must be more than a coincidence: it has _ENOUGH_LETTERS letters and digits, or holds a
line that stands only once in each of its two files. So `import os` can move, and `}` cannot.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from lcsdiff.diff.lines import Lines, equal_block, letters

_ENOUGH_LETTERS = 20
_CANDIDATES = 16
_LINES_FOLLOWED = 40
_SEARCHES_BEFORE_INDEXING = 10

_Block = tuple[int, int, int]  # its places in the two pools, and its length


class Edits(NamedTuple):
    """One side of one file, and the ranges of it that were removed or added."""

    lines: Lines
    ranges: Iterable[tuple[int, int]]


class Moved(NamedTuple):
    """The indexes of one file's moved lines."""

    old: set[int]
    new: set[int]


def find_moves(removed: Sequence[Edits], added: Sequence[Edits]) -> list[Moved]:
    old, new = _Pool(removed), _Pool(added)
    blocks = list(_take_blocks(old, new))
    _take_fragments(old, new, blocks)
    return [Moved(*sides) for sides in zip(old.taken, new.taken, strict=True)]


def _take_blocks(old: "_Pool", new: "_Pool") -> Iterator[_Block]:
    shared = set(old.texts).intersection(new.texts)
    anchors = {text for text in shared if text and letters(text)}
    places: dict[bytes | None, list[int]] = {text: [] for text in anchors}
    for i in reversed([i for i, text in enumerate(old.texts) if text in anchors]):
        places[old.texts[i]].append(i)
    for j in [j for j, text in enumerate(new.texts) if text in anchors]:
        candidates = places.get(new.texts[j], [])
        while candidates and old.texts[candidates[-1]] is None:
            candidates.pop()
        # A line that only gained or lost the file's last newline is where it was.
        partners = (i for i in candidates[: -_CANDIDATES - 1 : -1] if old.gaps[i] != new.gaps[j])
        blocks = [equal_block(old.texts, new.texts, i, j) for i in partners]
        old_start, new_start, length = max(blocks, key=lambda block: block[2], default=(0, 0, 0))
        if length and _is_telling(old, new, old_start, new_start, length):
            old.take(old_start, length)
            new.take(new_start, length)
            yield old_start, new_start, length


def _take_fragments(old: "_Pool", new: "_Pool", blocks: list[_Block]) -> None:
    """The LCS keeps a `}` or a blank line of one moved function for another's, and so leaves
    scraps of both. Follow each block on through kept lines, and pair the scraps that it meets."""
    scraps: tuple[set[int | None], set[int | None]] = set(), set()
    for i, j, length in blocks:
        for edge, step in (0, -1), (length - 1, 1):
            both = zip(old.beyond(i + edge, step), new.beyond(j + edge, step), strict=False)
            for (old_line, old_place), (new_line, new_place) in both:
                if old_line != new_line:
                    break
                scraps[0].add(old_place)
                scraps[1].add(new_place)
    waiting: dict[bytes | None, list[int]] = {}
    for i in sorted(filter(None, scraps[0])):
        waiting.setdefault(old.texts[i], []).append(i)
    for j in sorted(filter(None, scraps[1])):
        if new.texts[j] is not None and (partners := waiting.get(new.texts[j])):
            old.take(partners.pop(), 1)
            new.take(j, 1)


class _Pool:
    """The changed lines of all files in one list. None parts blocks, and replaces taken lines."""

    def __init__(self, files: Sequence[Edits]) -> None:
        self._files = files
        self._searches: Counter[int] = Counter()
        self._uses: dict[int, Counter[bytes]] = {}
        self._places: list[dict[int, int]] = [{} for _ in files]  # by line index
        self.taken: list[set[int]] = [set() for _ in files]
        self.texts: list[bytes | None] = [None]
        self._origins = [(0, 0)]  # by place: the file, and what to add to reach the line's index
        self.gaps = [(0, 0)]  # by place: the file, and how many kept lines come before
        for file, (lines, ranges) in enumerate(files):
            for start, end in ranges:
                self.gaps += [(file, start - len(self._places[file]))] * (end - start + 1)
                self._places[file].update(zip(range(start, end), count(len(self.texts))))
                self._origins += [(file, start - len(self.texts))] * (end - start + 1)
                self.texts += lines.bare(start, end)
                self.texts.append(None)

    def take(self, place: int, length: int) -> None:
        self.texts[place : place + length] = [None] * length
        file, shift = self._origins[place]
        self.taken[file].update(range(place + shift, place + shift + length))

    def beyond(self, place: int, step: int) -> Iterator[tuple[bytes, int | None]]:
        """The file's lines on one side of a place, each with its own place if it was changed."""
        file, shift = self._origins[place]
        lines, places, start = self._files[file].lines, self._places[file], place + shift + step
        for index in range(start, lines.count if step > 0 else -1, step)[:_LINES_FOLLOWED]:
            yield lines.line(index), places.get(index)

    def stands_once(self, place: int, text: bytes) -> bool:
        file = self._origins[place][0]
        data = self._files[file].lines.data
        self._searches[file] += 1
        if self._searches[file] <= _SEARCHES_BEFORE_INDEXING:
            data, line = b"\n%s\n" % data, b"\n%s\n" % text
            return data.find(line, data.find(line) + 1) < 0
        if file not in self._uses:
            self._uses[file] = Counter(data.split(b"\n"))
        return self._uses[file][text] == 1


def _is_telling(old: _Pool, new: _Pool, i: int, j: int, length: int) -> bool:
    texts = [text for text in new.texts[j : j + length] if text]
    return letters(b"".join(texts)) >= _ENOUGH_LETTERS or any(
        letters(text) and old.stands_once(i, text) and new.stands_once(j, text) for text in texts
    )
