"""The options of `lcsdiff split`."""

from lcsdiff.cli.options.checking import PolicyFlags
from lcsdiff.cli.options.flags import ColorFlags, Command, HelpFlags
from lcsdiff.cli.options.rows import Option, choice, repeated, switch


class SplitFlags(PolicyFlags, ColorFlags, HelpFlags):
    commit = switch("--commit", "commit the parts, each through git commit")
    verify = Option(
        "--verify COMMAND", "run this on each part, in a scratch checkout, and mend what fails", ""
    )
    interactive = switch("-i --interactive", "edit the plan and its messages, as in git rebase -i")
    message = repeated(
        "-m --message TEXT", "the subject that each part's is built on; again, a body"
    )
    edit = switch("--[no-]edit", "with --commit, edit each message (default on a terminal)")
    signoff = switch("-s --signoff", "with --commit, as for git commit")
    no_verify = switch("--no-verify", "with --commit, skip the pre-commit and commit-msg hooks")
    output: Option[str | None] = Option(
        "--output FOLDER", "write the parts as patches, for git apply or git am", None
    )
    format = choice("--format NAME", "the plan", ("text", "json"), "text")
    verbose = switch("-v --verbose", "list every file")


SPLIT = Command(
    "lcsdiff split",
    "[HEAD | START..HEAD]",
    "plan smaller commits for what is staged, or for the last commits, and make them",
    SplitFlags,
    [
        "lcsdiff split",
        "lcsdiff split --verify 'make test' --commit",
        "lcsdiff split -i --commit origin/main..HEAD",
        "lcsdiff split --max-changed 200 --output parts",
    ],
    "By itself it only prints the plan. Each part is meant to be one piece of work within the "
    "limits of lcsdiff check; only --verify can tell that it builds. With --fold, renames, "
    "reformatting and moves come first. Exit code: 0 done, 1 a part is still too large or, with "
    "--commit, was not committed, or the whole change fails the command, 2 error.",
    ["REF"],
)
