"""The options of `lcsdiff split`."""

from lcsdiff.cli.options.checking import PolicyFlags
from lcsdiff.cli.options.flags import ColorFlags, Command, HelpFlags
from lcsdiff.cli.options.rows import Option, choice, switch


class SplitFlags(PolicyFlags, ColorFlags, HelpFlags):
    commit = switch("--commit", "commit the parts, each through git commit")
    edit = switch("--[no-]edit", "with --commit, edit each message (default on a terminal)")
    signoff = switch("-s --signoff", "with --commit, as for git commit")
    no_verify = switch("--no-verify", "with --commit, skip the pre-commit and commit-msg hooks")
    output: Option[str | None] = Option(
        "--output FOLDER", "write the parts as patches, into a new or empty folder", None
    )
    format = choice("--format NAME", "the plan", ("text", "json"), "text")
    verbose = switch("-v --verbose", "list every file")


SPLIT = Command(
    "lcsdiff split",
    "",
    "plan smaller commits for what is staged, and make them",
    SplitFlags,
    ["lcsdiff split", "lcsdiff split --commit", "lcsdiff split --max-changed 200 --output parts"],
    "By itself it only prints the plan. Each part is meant to be one piece of work within the "
    "limits of lcsdiff check, but may not build by itself. Exit code: 0 done, 1 a part is still "
    "too large or, with --commit, was not committed, 2 error.",
)
