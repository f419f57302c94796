"""Draw git's blame, grep and range-diff. Whatever cannot be drawn passes through."""

import os
from collections.abc import Callable, Iterator

from lcsdiff.cli.diffing.places import Places
from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.config import Config
from lcsdiff.text import to_os
from lcsdiff.views.listings import blame, grep, range_diff
from lcsdiff.views.painting.frame import url_of
from lcsdiff.views.style import ViewOptions

Listing = Callable[[list[bytes]], Iterator[bytes | str]]


def listing_for(
    head: bytes, call: GitCall, config: Config, view: ViewOptions, places: Places
) -> Listing | None:
    """`head`, the start of the stream, tells what it is where git's command cannot be seen."""
    first = head.partition(b"\n")[0]

    def url(name: bytes) -> str:
        for path in name, name.partition(b":")[2]:  # it may follow a revision
            if path and view.link_start and (folder := places.folder_with(view.link_folder, path)):
                return url_of(path, view._replace(link_folder=folder))
        return ""

    if call.command == "blame" or blame.starts_a_blame(first):
        return blame.Blame(_blamed(call, places.start), view, url).paint
    if not view.palette.reset:
        return None
    if (call.command == "grep" and b"\x1b" in first) or grep.starts_a_grep(head):
        return grep.Grep(config.colors("grep"), view, url).paint
    return range_diff.RangeDiff(view).paint if range_diff.starts_a_range_diff(first) else None


def _blamed(call: GitCall, start: bytes) -> bytes:
    """Its file can stand before or after the revision, and need not be in the work tree."""
    named = [to_os(value) for name, value in call.arguments if value and name in ("", "-n", "-l")]
    paths = [os.path.normpath(os.path.join(start, path)) for path in reversed(named)]
    return next(filter(os.path.isfile, paths), paths[0] if paths else b"")
