"""Find blocks that were removed in one place and added in another: as they were, re-indented, or
lightly edited.

A move starts from equal lines, runs of them first, and is then followed both ways through the
files: past lines that the LCS kept, and past a few that were edited, added or dropped.

Invariant: a line belongs to one move at most; where a removed block is added again, that is a copy.
No run of moved lines inside a larger change has fewer than ENOUGH_LETTERS letters and digits, so
`else:` does not move.
Cost: linear in the changed lines, since each tries at most _CANDIDATES partners.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from itertools import starmap
from typing import NamedTuple

from lcsdiff.diff.lines import equal_block, letters
from lcsdiff.diff.pipeline import LineDiff
from lcsdiff.diff.words import changed_words
from lcsdiff.fold.links import ENOUGH_LETTERS, Moved, Step, links_of
from lcsdiff.fold.pools import Pool

_CANDIDATES = 12
_MOST_IN_A_ROW = 3  # lines that were kept, or edited, or added, or dropped
_LIKENESS = 0.6
_SEARCHES_IN_A_FILE = 50
_JUMPS = sorted(
    ((a, b) for a in range(_MOST_IN_A_ROW + 1) for b in range(_MOST_IN_A_ROW + 1) if a or b),
    key=lambda jump: (sum(jump), abs(jump[0] - jump[1])),
)

_Ahead = tuple[tuple[bytes | None, int], tuple[bytes | None, int]]  # Pool.line_at() of each side


class Move(NamedTuple):
    """Each of its ends: the file's place in the change, and the lines, changed or kept."""

    files: tuple[int, int]
    lines: tuple[list[int], list[int]]


def moves_among(files: Sequence[tuple[bytes, LineDiff | None]]) -> list[Moved]:
    found = iter(search_among([(path, diff) for path, diff in files if diff])[1])
    return [next(found) if diff else Moved() for _, diff in files]


def search_among(
    diffs: Sequence[tuple[bytes, LineDiff]], renames: Mapping[bytes, bytes] = {}
) -> tuple[Iterator[Move], list[Moved]]:
    """The moves, and for each file the marks of its lines. Old lines are taken as if renamed."""
    old = Pool([(d.old, [change[:2] for change in d.changes]) for _, d in diffs], renames)
    new = Pool([(d.new, [change[2:] for change in d.changes]) for _, d in diffs])
    search, paths = _Search(old, new), [path for path, _ in diffs]
    moves, copies = list(search.moves()), list(search.copies())
    swapped = [[(j, i) for i, j in move] for move in moves + copies]
    links = links_of(moves, old, new, paths), links_of(swapped, new, old, paths, len(moves))
    return _extents(moves, old, new), list(map(Moved, *links))


def _extents(moves: list[list[Step]], old: Pool, new: Pool) -> Iterator[Move]:
    """From the first line that both ends changed to the last, less what other moves have."""
    owners = [
        {
            pool.origin(step[side])[::2]: n
            for n, move in enumerate(moves)
            for step in move
            if step[side]
        }
        for side, pool in enumerate((old, new))
    ]
    for number, move in enumerate(moves):
        both = [place for place, step in enumerate(move) if all(step)]
        files, lines = [], []
        for side, pool in enumerate((old, new)):
            (file, _, first), (_, _, last) = (
                pool.origin(move[n][side]) for n in (both[0], both[-1])
            )
            span = range(first - both[0], last + len(move) - both[-1])
            files.append(file)
            lines.append(
                [
                    n
                    for n in span
                    if 0 <= n < pool.lines[file].count
                    and owners[side].setdefault((file, n), number) == number
                ]
            )
        yield Move((files[0], files[1]), (lines[0], lines[1]))


class _Search:
    def __init__(self, old: Pool, new: Pool) -> None:
        self._old, self._new = old, new
        self._searches = [0] * len(new.lines)
        shared = {key for key in set(old.keys).intersection(new.keys) if key and letters(key)}
        self._olds, self._news = (
            [n for n, key in enumerate(pool.keys) if key in shared] for pool in (old, new)
        )

    def moves(self) -> Iterator[list[Step]]:
        for run in 3, 2, 1:
            yield from filter(None, starmap(self._take, self._blocks(self._old.free, run)))

    def copies(self) -> Iterator[list[Step]]:
        """After the moves. One line that is added twice is no more than a common line."""
        for i, j, length in self._blocks(self._old.keys, 2):
            keys = list(filter(None, self._new.keys[j : j + length]))
            if len(keys) > 1 and letters(b"".join(keys)) >= ENOUGH_LETTERS:
                self._new.free[j : j + length] = [None] * length
                yield list(zip(range(i, i + length), range(j, j + length), strict=True))

    def _blocks(self, old: list[bytes | None], run: int) -> Iterator[tuple[int, int, int]]:
        """Of at least this many equal lines that are still free: both places, and the length."""
        new = self._new.free
        self._news = [j for j in self._news if new[j]]
        wanted = {new[j] for j in self._news}
        places: dict[Hashable, list[int]] = {}
        for i in reversed(self._olds):
            if old[i] in wanted:
                places.setdefault(tuple(old[i : i + run]), []).append(i)
        for j in self._news:
            if not new[j] or None in (start := tuple(new[j : j + run])):
                continue
            if not (rivals := places.get(start)):
                continue
            while rivals and old[rivals[-1]] is None:
                rivals.pop()
            file, best = self._new.origin(j)[0], (0, 0, 0)
            for i in rivals[: -_CANDIDATES - 1 : -1]:
                block = equal_block(old, new, i, j)
                if block[2] > best[2] or (block[2] == best[2] and self._is_nearer(i, best, file)):
                    best = block
            if best[2] >= run:
                yield best

    def _is_nearer(self, place: int, best: tuple[int, int, int], file: int) -> bool:
        return self._old.origin(place)[0] == file != self._old.origin(best[0])[0]

    def _take(self, i: int, j: int, length: int) -> list[Step]:
        old, new = self._old, self._new
        # Lines that stay in their change were only re-spaced, and are shown as that.
        stays = self._is_in_place(i, j)
        is_telling = letters(b"".join(filter(None, new.keys[j : j + length]))) >= ENOUGH_LETTERS
        if not stays and not is_telling and not self._moves_alone(i, j, length):
            return []
        old.free[i : i + length] = new.free[j : j + length] = [None] * length
        if stays:
            return []
        before = list(self._follow(i, j, -1, length))
        after = self._follow(i + length - 1, j + length - 1, 1, length)
        return [
            *before[::-1],
            *zip(range(i, i + length), range(j, j + length), strict=True),
            *after,
        ]

    def _is_in_place(self, i: int, j: int) -> bool:
        """In one change; or in the next, past nothing but a bracket that was kept by chance."""
        (file, first, _), (their_file, last, _) = sorted((self._old.origin(i), self._new.origin(j)))
        if file != their_file or last - first > 1:
            return False
        kept = self._old.between(file, first) if first < last else b""
        is_shifted = self._old.indent(i) != self._new.indent(j)
        return first == last or (is_shifted and bool(kept.strip()) and not letters(kept))

    def _moves_alone(self, i: int, j: int, length: int) -> bool:
        """So `import os` can move; `}` cannot, nor a version that takes the place of another."""
        file, change, _ = self._new.origin(j)
        if not self._new.is_whole_change(j, j + length) or self._old.has_lines_in(file, change):
            return False
        self._searches[file] += 1
        return self._searches[file] <= _SEARCHES_IN_A_FILE and any(
            letters(self._new.keys[j + n] or b"")
            and self._old.stands_once(i + n)
            and self._new.stands_once(j + n)
            for n in range(min(length, _MOST_IN_A_ROW))
        )

    def _follow(self, i: int, j: int, by: int, length: int) -> Iterator[Step]:
        old, new = self._old, self._new
        (old_file, _, old_at), (new_file, _, new_at) = old.origin(i), new.origin(j)
        doubt = 0  # lines in a row that were not both changed and equal

        def ahead(a: int, b: int) -> _Ahead:
            return old.line_at(old_file, old_at + by * a), new.line_at(new_file, new_at + by * b)

        while doubt < _MOST_IN_A_ROW:
            (old_key, i), (new_key, j) = ahead(1, 1)
            if old_key is None or new_key is None:
                return
            skip = 1, 1
            if old_key == new_key:
                doubt = 0 if i and j else doubt + 1
            elif not i and not j:
                return
            elif length > 1 and _resumes(ahead(2, 1)) != _resumes(ahead(1, 2)):  # one came or went
                skip, i, j = (1, 0) if _resumes(ahead(2, 1)) else (0, 1), 0, 0
            # One equal line is too little to vouch for another that is only alike.
            elif i and j and (length > 1 or _resumes(ahead(2, 2))) and _alike(old_key, new_key):
                doubt += 1
            elif length > 1 and (jump := _jump(ahead)):
                skip, i, j = jump, 0, 0
            else:
                return
            old_at, new_at = old_at + by * skip[0], new_at + by * skip[1]
            if i or j:
                old.free[i] = new.free[j] = None
                length += 1
                yield i, j


def _resumes(lines: _Ahead) -> bool:
    (old_key, i), (new_key, j) = lines
    return bool(i and j and old_key and old_key == new_key and letters(old_key))


def _jump(ahead: Callable[[int, int], _Ahead]) -> tuple[int, int] | None:
    """How many lines to pass on each side, to where both go on alike."""
    seen = [ahead(n + 1, n + 1) for n in range(_MOST_IN_A_ROW + 1)]
    return next(((a, b) for a, b in _JUMPS if _resumes((seen[a][0], seen[b][1]))), None)


def _alike(old: bytes, new: bytes) -> bool:
    texts = (text.decode(errors="surrogateescape") for text in (old, new))
    return changed_words(next(texts), next(texts), "word").likeness >= _LIKENESS
