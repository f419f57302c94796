"""Where the files that git or another tool names are on disk, so that a link to one opens."""

import os
from collections.abc import Sequence

from lcsdiff.cli.options.diffing import GitFlags
from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.config import Config
from lcsdiff.text import to_os
from lcsdiff.views.style import ViewOptions


class Places:
    def __init__(self, call: GitCall, config: Config) -> None:
        given = GitFlags()
        given.leave(call.arguments)
        # Git runs its pager at the top of the work tree, and says where the user is.
        self.start = to_os(os.environ.get("GIT_PREFIX", "")) * bool(call.command)
        relative = (
            given.relative if given.given(GitFlags.relative) else config.flag("diff.relative")
        )
        if call.command == "grep":
            relative = not call.has("--full-name") and not config.flag("grep.fullname")
        self._first = self.start if relative is True else to_os(relative or "")
        self.prefixes: Sequence[bytes] = ()
        if given.given(GitFlags.src_prefix) or given.given(GitFlags.dst_prefix):
            self.prefixes = to_os(given.src_prefix), to_os(given.dst_prefix)
        elif "diff.srcprefix" in config or "diff.dstprefix" in config:
            self.prefixes = (
                to_os(config.get("diff.srcprefix", "a/")),
                to_os(config.get("diff.dstprefix", "b/")),
            )

    def linking(self, view: ViewOptions, path: bytes, label: bytes = b"") -> ViewOptions:
        """With the folder that the path starts from. `label` is the name as a tool wrote it."""
        if not view.link_start:
            return view
        usual = os.path.join(view.link_folder, self._first)
        return view._replace(link_folder=self.folder_with(view.link_folder, path, label) or usual)

    def folder_with(self, top: bytes, path: bytes, label: bytes = b"") -> bytes | None:
        """The likeliest one that does hold the path."""
        here = os.getcwdb()
        folders = [os.path.join(top, self._first), here, os.path.join(top, self.start), b"/"]
        if label.endswith(path):
            folders.insert(0, os.path.join(here, label.removesuffix(path)))
        found = (
            x for x in folders if b"\0" not in x + path and os.path.lexists(os.path.join(x, path))
        )
        return next(found, None)
