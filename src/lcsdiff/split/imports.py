"""Which lines of a file import which names. Guesses that suit most languages."""

import re
from bisect import bisect_left
from collections.abc import Iterator

from lcsdiff.diff.lines import Lines
from lcsdiff.split.names import names_in
from lcsdiff.split.seams import brackets_opened

# One that is indented belongs to its function.
_START = re.compile(rb"(?m)^(?:import|from [\w.]++ import|use)[ ]")
_NOT_BOUND = re.compile(rb"""\bfrom ['"].*|\s(?:#|//).*|(?<=\w) ".*""")
_LONGEST_STATEMENT = 200  # lines
_LINE_BYTES_SEEN = 1000


def imports_in(lines: Lines) -> Iterator[tuple[int, list[bytes]]]:
    """Each line that imports, and that the file could do without, with the names that it binds."""
    end = 0
    for found in _START.finditer(lines.data):
        start, depth = bisect_left(lines.starts, found.start()), 0
        for index in range(max(start, end), min(start + _LONGEST_STATEMENT, lines.count)):
            line, end = lines.line(index)[:_LINE_BYTES_SEEN], index + 1
            opened = brackets_opened(line)
            if not opened and b"\\" not in line and (names := _bound_by(line)):
                yield index, names
            if (depth := depth + opened) <= 0:
                break


def _bound_by(line: bytes) -> list[bytes]:
    """The last name of each item, as in `a.b`, `a::b`, `"a/b"` and `a as b`."""
    items = _NOT_BOUND.sub(b"", b" " + line).split(b",")
    return [names[-1] for names in map(names_in, items) if names and names[-1] != b"import"]
