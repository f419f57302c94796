"""The options and settings that ask for a diff of git's own making."""

from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.config import Config, as_flag

_ALGORITHMS = ("--anchored", "--diff-algorithm", "--histogram", "--minimal", "--patience")
_SHORTEST = ("default", "minimal", "myers")
_OTHERS = ("-B", "--break-rewrites", "--graph", "-L", "--remerge-diff")
MOVED_MODES = ("plain", "blocks", "zebra", "dimmed-zebra", "dimmed_zebra")

# Outputs that hold no lines, and layouts of --stat that we do not have.
OTHER_OUTPUTS = frozenset(
    """-X --check --compact-summary --cumulative --dirstat --dirstat-by-file --name-only
    --name-status --patch-with-raw --patch-with-stat --raw --stat-count --stat-graph-width
    --stat-name-width --stat-width --summary""".split()
)


def request_for_all(call: GitCall, config: Config, *, marks_moves: bool) -> str:
    """What makes every file git's to draw, if anything.

    A standing diff.algorithm or diff.colorMoved does not: whoever installed lcsdiff has chosen
    its answer to those. Given with `git -c`, they are as good as options.
    """

    def setting(key: str, default: str) -> str:
        return (config.for_this_run(key) or default).lower()

    if given := call.last(*_ALGORITHMS):
        if given.name != "--minimal" and (
            given.name == "--anchored" or given.value not in _SHORTEST
        ):
            return given.name
    elif setting("diff.algorithm", "default") not in _SHORTEST:
        return "diff.algorithm"
    given = call.last("--indent-heuristic", "--no-indent-heuristic")
    if (
        given.name.startswith("--no-")
        if given
        else not as_flag(setting("diff.indentheuristic", "1"))
    ):
        return "--no-indent-heuristic"
    if marks_moves and (name := _request_for_moves(call, config)):
        return name
    if (given := call.last("--diff-merges")) and given.value in ("r", "remerge"):
        return "--remerge-diff"  # git tells no driver of the conflicts
    return next((name for name, _ in call.arguments if name in _OTHERS), "")


def request_for_submodules(call: GitCall, config: Config) -> str:
    if given := call.last("--submodule"):
        return "" if given.value == "short" else "--submodule"
    wanted = not call.is_plumbing and config.get("diff.submodule") in ("log", "diff")
    return "diff.submodule" if wanted and call.command != "format-patch" else ""


def _request_for_moves(call: GitCall, config: Config) -> str:
    given = call.last("--color-moved", "--no-color-moved")
    if ((given and given.value) or config.for_this_run("diff.colormoved")) in MOVED_MODES:
        return "--color-moved"
    spaces = call.last("--color-moved-ws", "--no-color-moved-ws")
    mode = spaces.value if spaces else config.for_this_run("diff.colormovedws")
    return "--color-moved-ws" if mode not in (None, "no") else ""
