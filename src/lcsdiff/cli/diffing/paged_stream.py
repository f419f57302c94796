"""Show git's output as it comes."""

import os
import time
from collections.abc import Generator, Iterator
from contextlib import closing

from lcsdiff.cli.diffing.paged_commit import Painter
from lcsdiff.cli.terminal.output import write
from lcsdiff.diff.content import WIDE_MARKS, decode_marked
from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.caller.paged_command import colors_its_patches, prints_no_patch
from lcsdiff.git.config import Config
from lcsdiff.parallel import PIPE_BYTES, ordered_map, widen
from lcsdiff.patch.graph import starts_a_graph
from lcsdiff.patch.reader import Commit, Reader
from lcsdiff.pipes import readable

_SECONDS_OF_QUIET = 0.05
# Batches are small while git is at work, which needs a core too; and a child starts cold.
_SECONDS_WORTH_FORKING = 0.2


class Stream:
    def __init__(self, pipe: int) -> None:
        """It waits for the first bytes, which tell what kind of output this is."""
        self._pipe = pipe
        self._has_ended = False
        widen(pipe)
        self.head = self._gather()
        if self.head.startswith(WIDE_MARKS):  # as PowerShell's `>` saves a patch
            self.head = decode_marked(b"".join([self.head, *iter(self._gather, b"")])).data

    def show(self, painter: Painter, call: GitCall, config: Config) -> None:
        reader = Reader(
            has_patches=not painter.lists(self.head) and not prints_no_patch(call),
            has_color=colors_its_patches(call, config),
            has_graph=call.has("--graph") or (not call.command and starts_a_graph(self.head)),
        )
        for commits, is_unended in self._batches(reader):
            with closing(_drawn(commits, painter)) as outputs:
                held = b""
                for output in outputs:
                    write(held + output[:-1])
                    held = output[-1:]
                write(held.removesuffix(b"\n") if is_unended else held)

    def _batches(self, reader: Reader) -> Iterator[tuple[list[Commit], bool]]:
        """What has come so far, and whether it ends the input in the middle of a line."""
        data, last = self.head, b"\n"
        while not self._has_ended:
            last = data[-1:]
            yield reader.feed(data), False
            if not readable([self._pipe], _SECONDS_OF_QUIET):
                yield reader.pause(), False
            data = self._gather()
        yield reader.feed(data) + reader.finish(), (data[-1:] or last) != b"\n"

    def _gather(self) -> bytes:
        """The next bytes, with all that follows at once: enough to be worth sharing out."""
        pieces = [os.read(self._pipe, PIPE_BYTES)]
        size, deadline = len(pieces[0]), time.monotonic() + _SECONDS_OF_QUIET
        while pieces[-1] and size < PIPE_BYTES:
            if (left := deadline - time.monotonic()) < 0 or not readable([self._pipe], left):
                break
            pieces.append(os.read(self._pipe, PIPE_BYTES))
            size += len(pieces[-1])
        self._has_ended = not pieces[-1]
        return b"".join(pieces)


def _drawn(commits: list[Commit], painter: Painter) -> Generator[bytes, None, None]:
    """Many commits are shared out between the cores; one is shared out by its files."""
    painter.warm_up(commits)
    if len(commits) == 1:
        return painter.draw(commits[0])
    return ordered_map(
        lambda commit: b"".join(painter.draw(commit)), commits, _SECONDS_WORTH_FORKING
    )
