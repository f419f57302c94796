"""Take `git log --graph`'s lines off the diffs that they stand before.

All of a commit's diff has one prefix, as wide as the graph on the commit's first line. Its message
stands further in, so a patch there is not taken for one.
"""

from collections.abc import Iterator

from lcsdiff.patch.colors import COLOR
from lcsdiff.regexes import compiled_later

_COMMIT = compiled_later(rb"([|\\/_ ]*+)[*o<>=][-.]*+ [|\\/_ ]*+")
_DIFF = compiled_later(
    rb"((?:(?:%s)?\|(?:\x1b\[m)?| )++)(?:%s)?diff --(?:git|cc|combined) "
    % (COLOR.pattern, COLOR.pattern)
)
_MARKS = b"*", b"o", b"<", b">", b"="


def starts_a_graph(data: bytes) -> bool:
    return data[:1] in _MARKS and data[1:2] in b" -" and not data.startswith(b"* Unmerged ")


class Graph:
    def __init__(self) -> None:
        self._width = 0
        self._prefix = b""

    def runs(self, data: bytes) -> Iterator[tuple[bytes, bytes]]:
        """Each prefix in turn, with the lines that came after it. Outside diffs it is empty."""
        run: list[bytes] = []
        for line in data.split(b"\n"):
            prefix = self._prefix_of(line)
            if run and prefix != self._prefix:
                yield self._prefix, b"\n".join(run)
                run = []
            self._prefix = prefix
            run.append(line[len(prefix) :])
        yield self._prefix, b"\n".join(run)

    def _prefix_of(self, line: bytes) -> bytes:
        goes_on = self._prefix and line.startswith(self._prefix)
        if goes_on and not line.startswith(_MARKS, len(self._prefix)):
            return self._prefix
        if (commit := _COMMIT.match(COLOR.sub(b"", line))) and commit.end(1) <= self._width:
            self._width = commit.end()
            return b""
        if goes_on:
            return self._prefix
        diff = _DIFF.match(line)
        return diff[1] if diff and len(COLOR.sub(b"", diff[1])) <= self._width else b""
