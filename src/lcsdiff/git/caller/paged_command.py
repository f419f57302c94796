"""What the git that started our pager prints. By its text, a file can pass for a patch."""

import os
import re

from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.config import Config, as_flag
from lcsdiff.git.process import GitError, run_git
from lcsdiff.text import to_os

_WITHOUT_DIFFS = frozenset("annotate blame branch cat-file config grep notes shortlog tag".split())
# Under these, a line's first character is the file's own, or is not the usual sign.
_WITHOUT_SIGNS = (
    *("--color-words", "--word-diff", "--word-diff-regex"),
    *(f"--output-indicator-{kind}" for kind in ("new", "old", "context")),
)


def prints_no_patch(call: GitCall) -> bool:
    if call.command in _WITHOUT_DIFFS:
        return True
    if (last := call.last(*_WITHOUT_SIGNS)) and last != ("--word-diff", "none"):
        return True
    return call.command == "show" and _names_a_file(call)


def may_be_a_listing(call: GitCall, head: bytes) -> bool:
    """Blame, grep or range-diff, by the command or else by the start of its output."""
    if call.command:
        return call.command in ("blame", "grep", "range-diff")
    return not any(word in head[:16] for word in (b"diff ", b"commit ", b"--- "))


def colors_its_patches(call: GitCall, config: Config) -> bool:
    """Whether it is sure to. A patch with no colour is then a part of a message."""
    if call.command not in ("log", "show", "reflog") or call.has(
        "--ext-diff", "--color", "--no-color"
    ):
        return False
    keys = "color.ui", "color.diff", "diff.color", "color.pager", "pager.color"
    is_off = any(
        as_flag(config[key]) is False or config[key].lower() == "never"
        for key in keys
        if key in config
    )
    has_own_look = "color.diff.meta" in config or "diff.color.meta" in config
    is_plain = os.environ.get("TERM", "dumb") == "dumb" or "NO_COLOR" in os.environ
    return not (is_off or has_own_look or is_plain)


def _names_a_file(call: GitCall) -> bool:
    names = call.before_paths()
    # REV:PATH, or :PATH in the index. Not a search, a pathspec or a time of day.
    if any(re.match(r"[^:{]*(?:\{[^}]*\}[^:{]*)*:(?![/!^(])", name) for name in names):
        return True
    feed = b"".join(to_os(name) + b"^{}\n" for name in names)
    try:
        return bool(feed) and b"blob" in run_git(
            "cat-file", "--batch-check=%(objecttype)", feed=feed
        ).split(b"\n")
    except GitError:
        return False
