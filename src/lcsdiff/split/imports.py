"""Which lines of a file import which names. Guesses that suit most languages."""

import re
from bisect import bisect_left
from collections.abc import Iterator

from lcsdiff.diff.lines import Lines
from lcsdiff.split.cutting.cut_points import brackets_opened, openers
from lcsdiff.split.names import names_in

_START = re.compile(rb"(?m)^([ \t]*+)(?:import|from [\w.]++ import|(?:pub )?use)[ ]")
_ALONE = re.compile(rb"""\S[^\\]*+|.*[,"](?:\s++(?:#|//).*)?\s*+""")
_NOT_BOUND = re.compile(rb"""\bfrom ['"].*|\s(?:#|//).*|(?<=\w) ".*|\S*::\{""")
_KEYWORDS = (b"import", b"use", b"type", b"self")
_LONGEST_STATEMENT = 200  # lines
_LINE_BYTES_SEEN = 1000


def imports_in(lines: Lines) -> Iterator[tuple[int, list[bytes]]]:
    """Each line that imports for the whole file, with the names that it binds."""
    end = 0
    for found in _START.finditer(lines.data):
        start, depth = bisect_left(lines.starts, found.start()), 0
        if found[1] and not all(
            line.startswith((b"if ", b"try:")) for line in openers(lines, start)
        ):
            continue
        for index in range(max(start, end), min(start + _LONGEST_STATEMENT, lines.count)):
            line, end = lines.line(index)[:_LINE_BYTES_SEEN], index + 1
            if names := _bound_by(line):
                yield index, names
            if (depth := depth + brackets_opened(line)) <= 0 and b"\\" not in line:
                break


def stands_alone(line: bytes) -> bool:
    """Whether the rest of the imports read the same without it."""
    return not brackets_opened(line) and bool(_ALONE.fullmatch(line, 0, _LINE_BYTES_SEEN))


def _bound_by(line: bytes) -> list[bytes]:
    """The last name of each item, as in `a.b`, `a::b`, `"a/b"` and `a as b`."""
    items = _NOT_BOUND.sub(b"", b" " + line).split(b",")
    return [names[-1] for names in map(names_in, items) if names and names[-1] not in _KEYWORDS]
