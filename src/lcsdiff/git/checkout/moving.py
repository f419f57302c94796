"""Lead the paths in a command or a variable from one folder into another."""

import os
import re
import sys
from collections.abc import Mapping

from lcsdiff.paths import are_same
from lcsdiff.text import with_slashes

_SEPARATORS = os.sep + (os.altsep or "")
_NAME_END = re.compile(r"(?<![/\\])(?![\w.-])")
_NEXT_NAME = re.compile(r"""[/\\]*+([^\s:;'"|&<>()/\\]*)""")
_LONGEST_PATH = 4096


def moved(text: str, places: Mapping[str, str]) -> str:
    """However a folder is spelled. A path to what its new place lacks stays as it is."""
    pieces, done = list[str](), 0
    for root in re.finditer(rf"(?i)(?<![\w./-])(?:{_roots(places)})", text):
        if root.start() >= done and (found := _deepest(text, root, places)):
            end, place = found
            name = _NEXT_NAME.match(text, end)
            if name and name[1] != ".." and os.path.lexists(os.path.join(place, name[1])):
                pieces += text[done : root.start()], with_slashes(place)  # a shell eats backslashes
                done = end
    return "".join([*pieces, text[done:]])


def _roots(places: Mapping[str, str]) -> str:
    if sys.platform != "win32":
        return "/"
    # Git's shell calls a drive /c. No server is asked about but those that the folders are on.
    drives = (with_slashes(os.path.splitdrive(folder)[0]) for folder in places)
    shares = [re.escape(drive).replace("/", r"[/\\]+") for drive in drives]
    return "|".join([r"[a-z]:(?=[/\\])", "/(?P<drive>[a-z])(?=/)", *shares])


def _deepest(text: str, root: re.Match[str], places: Mapping[str, str]) -> tuple[int, str] | None:
    """Where the name of one of the folders ends, and its new place. A name may hold spaces."""
    start = f"{drive}:" if (drive := root.groupdict().get("drive")) else root[0]
    found = None
    for end in (
        each.start() for each in _NAME_END.finditer(text, root.end(), root.end() + _LONGEST_PATH)
    ):
        path = start + text[root.end() : end]
        if end == root.end() and sys.platform == "win32":
            path += os.sep  # a drive alone means its current folder
        if os.path.isdir(path):
            found = next(((end, new) for old, new in places.items() if are_same(old, path)), found)
        elif text.startswith(tuple(_SEPARATORS), end):
            break
    return found
