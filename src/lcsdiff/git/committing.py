"""What the git command that runs a hook is about to do. It tells the hook nothing of --amend."""

import os
from typing import NamedTuple

from lcsdiff.arguments import scan
from lcsdiff.git import ancestors
from lcsdiff.git.commandline import split_git_call
from lcsdiff.git.process import git_line

SPLIT_FOLDER = "lcsdiff-split-"  # how the name of the folder with split's index starts

_SHORT_VALUES = ("-C", "-F", "-c", "-m", "-t")
_LONG_VALUES = """--author --cleanup --date --file --fixup --message --pathspec-from-file
    --reedit-message --reuse-message --squash --template --trailer""".split()
# Git takes any start of a long option that is not ambiguous.
_NEED_VALUE = {*_SHORT_VALUES, *(name[:end] for name in _LONG_VALUES for end in range(4, 24))}


class Committing(NamedTuple):
    is_hook: bool = False  # of a commit or a merge
    amends: bool = False


def committing() -> Committing:
    if (index := os.environ.get("GIT_INDEX_FILE")) is None:
        return Committing()
    if not (chain := ancestors.up_to_git()):  # as on Windows, or inside a container
        is_split = os.path.basename(os.path.dirname(index)).startswith(SPLIT_FOLDER)
        return Committing(amends=not is_split and _keeps_the_date_of_head())
    command, words = split_git_call(chain[-1].words)
    amends = False
    for name, _ in scan(words, _NEED_VALUE, ("-S", "-u")) if command == "commit" else ():
        if "--amend".startswith(name.replace("--no-", "--")) and len(name) > len("--a"):
            amends = not name.startswith("--no-")
    return Committing(command in ("commit", "merge"), amends)


def stages_for_itself() -> bool:
    """As under `git commit -a`, or with paths. If the commit fails, that index is thrown away."""
    return os.environ.get("GIT_INDEX_FILE", "").endswith(".lock")


def _keeps_the_date_of_head() -> bool:
    date = os.environ.get("GIT_AUTHOR_DATE", "").removeprefix("@")
    if not date or not git_line("rev-parse", "-q", "--verify", "HEAD", may_miss=True):
        return False
    return git_line("rev-list", "-1", "--format=%ad", "--date=raw", "HEAD").endswith(f"\n{date}")
