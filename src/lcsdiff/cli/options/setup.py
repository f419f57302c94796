"""The options of the commands that set lcsdiff up."""

from lcsdiff.cli.options.flags import Command, HelpFlags
from lcsdiff.cli.options.rows import switch

SHELLS = ("bash", "zsh", "fish")


class ScopeFlags(HelpFlags):
    everywhere = switch("--global", "for all your repositories, not just this one")


class InstallFlags(ScopeFlags):
    hook = switch("--hook", "also add the pre-commit hook that runs lcsdiff check")
    hook_only = switch("--hook-only", "add that hook, and leave git diff as it is")
    pager = switch("--pager", "also redraw git show, log, add -p, blame, grep and range-diff")
    driver = switch("--driver", "set the driver even where the pager alone is better", rare=True)
    force = switch("--force", "replace someone else's setting or hook; uninstall puts it back")


class UninstallFlags(ScopeFlags):
    hook = switch("--hook", "remove only the hook")
    pager = switch("--pager", "remove only the pager")


INSTALL = Command(
    "lcsdiff install",
    "",
    "make git diff and git difftool use lcsdiff",
    InstallFlags,
    ["lcsdiff install --global --pager", "lcsdiff install --hook"],
    "It is safe to repeat.",
)
UNINSTALL = Command(
    "lcsdiff uninstall",
    "",
    "undo lcsdiff install, and put back what was there",
    UninstallFlags,
    ["lcsdiff uninstall --global"],
)
COMPLETIONS = Command(
    "lcsdiff completions",
    "|".join(SHELLS),
    "print a shell's completions for lcsdiff and git lcsdiff",
    HelpFlags,
    [
        'eval "$(lcsdiff completions bash)"    # in ~/.bashrc',
        'eval "$(lcsdiff completions zsh)"     # in ~/.zshrc, after compinit',
        "lcsdiff completions fish | source     # in ~/.config/fish/config.fish",
    ],
    completes=SHELLS,
)
