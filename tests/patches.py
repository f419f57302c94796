"""What must hold for any input to the pager, for the fuzzer and for a seeded test."""

import re

from lcsdiff.cli.diffing.paged_commit import Painter
from lcsdiff.cli.options.paging import PagerFlags
from lcsdiff.cli.terminal.output import Terminal
from lcsdiff.git.caller.commandline import NO_CALL
from lcsdiff.git.config import Config
from lcsdiff.git.contents.plain_files import Files
from lcsdiff.patch.graph import starts_a_graph
from lcsdiff.patch.reader import Reader
from lcsdiff.text import shown


class StrictPainter(Painter):
    """With no repository; and a failure, which a user would never see, is not swallowed."""

    _source = Files()
    FAILURES = ValueError


def painted(commits, *words):
    painter = StrictPainter(PagerFlags.parse(words)[0], Config(), Terminal(), NO_CALL)
    return b"".join(output for commit in commits for output in painter.draw(commit))


def legible(data):
    """The text, whether its controls are spelled out, hidden as a CR is, or taken for colours."""
    return re.sub(r"\^\[\[[\d;]*m|\^M|<LF>|<U\+FEFF>", "", shown(data)).split("\n")


def assert_nothing_is_lost(data, piece_size):
    """Returns how many sections there were."""
    reader, commits = Reader(has_graph=starts_a_graph(data)), []
    for start in range(0, len(data), piece_size):
        commits += reader.feed(data[start : start + piece_size])
        commits += reader.pause() if start % 7 == 0 else []
    commits += reader.finish()
    data += b"\n" * (data[-1:] not in (b"", b"\n"))
    pieces = [piece for commit in commits for piece in commit]
    assert b"".join(p if isinstance(p, bytes) else p.text() for p in pieces) == data
    if b"\x1b" not in data:
        assert painted(commits) == data
    for flags in ["--color"], ["--color", "--keep-lines"]:
        assert legible(painted(commits, *flags)) == legible(data)
    for view in "side-by-side", "numbered", "listing":
        seen = "".join("".join(legible(painted(commits, "--format", view, "--width=9999"))).split())
        for section in (p for p in pieces if not isinstance(p, bytes)):
            signs, lines = section.parents, (x for part in section.parts for x in part.lines)
            changed = (
                x[signs:] for x in lines if x[:signs].strip() and not x[:signs].strip(b"-+ ")
            )
            assert all("".join(legible(line)[0].split()) in seen for line in changed)
    return sum(not isinstance(piece, bytes) for piece in pieces)
