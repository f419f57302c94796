"""The options of the pager."""

from lcsdiff.cli.options.diffing import OwnFlags, PagingFlags
from lcsdiff.cli.options.flags import ColorFlags, Command, EngineFlags, HelpFlags
from lcsdiff.cli.options.rows import choice, switch
from lcsdiff.views.style import FOR_PEOPLE


class PagerFlags(OwnFlags, PagingFlags, ColorFlags, EngineFlags, HelpFlags):
    format = choice("--format VIEW", "the view (on a terminal, pretty)", FOR_PEOPLE, "unified")
    keep_lines = switch("--keep-lines", "only paint, a line for a line, as git add -p needs")


PAGER = Command(
    "lcsdiff pager",
    "",
    "redraw the patches in git's output, read from stdin",
    PagerFlags,
    [
        "lcsdiff install --pager",
        "git log -p | lcsdiff pager --format side-by-side",
        "diff -u old new | lcsdiff pager",
    ],
    "It also paints blame, grep and range-diff; all else passes through. "
    "In less, n and N stop at commits and files.",
)
