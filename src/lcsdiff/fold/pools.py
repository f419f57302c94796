"""The removed, or the added, lines of all the files of a change, in one list."""

import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence

from lcsdiff.diff.lines import Lines


class Pool:
    """A line's key is its text without the space at its ends. None parts two changes' lines."""

    def __init__(
        self,
        files: Sequence[tuple[Lines, Sequence[tuple[int, int]]]],
        renames: Mapping[bytes, bytes] = {},
    ) -> None:
        self.lines = [lines for lines, _ in files]
        self._ranges = [ranges for _, ranges in files]
        self.keys: list[bytes | None] = [None]
        # For each key: its file, the number of its change there, and its line less its place.
        self._origins: list[tuple[int, int, int]] = [(0, 0, 0)]
        self._by_file: list[tuple[list[int], list[tuple[int, int]]]] = []
        for file, (lines, ranges) in enumerate(files):
            firsts, spans = [], []
            for number, (start, end) in enumerate(ranges):
                if start < end:
                    firsts.append(start)
                    spans.append((end, len(self.keys) - start))
                    self._origins += [(file, number, start - len(self.keys))] * (end - start + 1)
                    self.keys += map(bytes.strip, _renamed(lines.bare(start, end), renames))
                    self.keys.append(None)
            self._by_file.append((firsts, spans))
        self.free = list(self.keys)  # with None for each line that is taken

    def origin(self, place: int) -> tuple[int, int, int]:
        """Its file, the number of its change there, and its line."""
        file, number, shift = self._origins[place]
        return file, number, place + shift

    def place_of(self, file: int, index: int) -> int:
        """0 for a line that was not changed."""
        firsts, spans = self._by_file[file]
        end, shift = spans[bisect_right(firsts, index) - 1]
        return index + shift if firsts[0] <= index < end else 0

    def line_at(self, file: int, index: int) -> tuple[bytes | None, int]:
        """Its key, or None if it is taken or outside the file; and its place."""
        if not 0 <= index < self.lines[file].count:
            return None, 0
        place = self.place_of(file, index)
        return self.free[place] if place else self.lines[file].line(index).strip(), place

    def indent(self, place: int) -> int:
        file, _, index = self.origin(place)
        line = self.lines[file].line(index).expandtabs()
        return len(line) - len(line.lstrip())

    def has_lines_in(self, file: int, change: int) -> bool:
        start, end = self._ranges[file][change]
        return start < end

    def between(self, file: int, change: int) -> bytes:
        """What is kept between that change and the next."""
        ranges = self._ranges[file]
        return self.lines[file].block(ranges[change][1], ranges[change + 1][0])

    def is_whole_change(self, start: int, end: int) -> bool:
        return self.keys[start - 1] is None and self.keys[end] is None

    def stands_once(self, place: int) -> bool:
        file, _, index = self.origin(place)
        lines = self.lines[file]
        line = b"\n" + lines.line(index).removesuffix(b"\n") + b"\n"
        return (b"\n%s\n" % lines.data).count(line) == 1


def _renamed(lines: list[bytes], renames: Mapping[bytes, bytes]) -> list[bytes]:
    if not renames:
        return lines
    pieces = re.split(rb"([\w\x80-\xff]++)", b"\n".join(lines))
    return b"".join(map(renames.get, pieces, pieces)).split(b"\n")
