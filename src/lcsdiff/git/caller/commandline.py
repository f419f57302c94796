"""What a `git diff`, `git log` or `git show` command line asks for."""

import posixpath
import re
from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import NamedTuple

from lcsdiff.arguments import Argument, scan
from lcsdiff.git.process import GitError, git_words, run_git
from lcsdiff.text import to_os

_GLOBAL_NEED_VALUE = (
    """-C -c --git-dir --work-tree --namespace --config-env --super-prefix --attr-source""".split()
)

# Options whose value can be the next word, which is then no option whatever it looks like.
NEED_VALUE = frozenset(
    """-S -G -O -I -L -l -n -o --after --anchored --author --before --color-moved-ws
    --committer --date --decorate-refs --decorate-refs-exclude --diff-algorithm
    --diff-filter --diff-merges --dst-prefix --encoding --exclude --find-object --glob
    --grep --grep-reflog --ignore-matching-lines --inter-hunk-context --line-prefix
    --max-count --max-depth --output --output-indicator-context --output-indicator-new
    --output-indicator-old --rotate-to --since --skip --skip-to --src-prefix
    --stat-count --stat-graph-width --stat-name-width --stat-width --subject-prefix
    --until --word-diff-regex --ws-error-highlight""".split()
)
# A digit is no option by itself, but starts a count, as in `git log -25`.
MAY_ATTACH_VALUE = ("-U", "-M", "-C", "-B", "-X", *(f"-{digit}" for digit in range(10)))


class GitCall(NamedTuple):
    command: str = "diff"
    arguments: Sequence[Argument] = ()

    @property
    def is_plumbing(self) -> bool:
        """These commands read none of the settings that are meant for people."""
        return self.command in ("diff-tree", "diff-index", "diff-files")

    @property
    def prints_nothing(self) -> bool:
        """To log, show and format-patch, --quiet means something else."""
        return (self.command == "diff" or self.is_plumbing) and self.has("--quiet")

    def has(self, *names: str) -> bool:
        return any(argument.name in names for argument in self.arguments)

    def words_of(self, name: str) -> list[str]:
        return [word for given in self.arguments if given.name == name for word in given.words()]

    def last(self, *names: str) -> Argument | None:
        return next((given for given in reversed(self.arguments) if given.name in names), None)

    def before_paths(self) -> list[str]:
        """The operands that may be revisions."""
        given = takewhile(lambda argument: argument.name != "--", self.arguments)
        return [value for name, value in given if not name and value]

    def blob_paths(self, start_folder: Callable[[], str]) -> list[bytes]:
        """The two paths of `git diff A:x B:y`, `git diff A:x y` or two blob ids; else nothing."""
        operands = [value for name, value in self.arguments if not name and value]
        if len(operands) != 2 or not _is_blob(operands[0]):
            return []
        paths = []
        for operand in operands:
            is_blob = _is_blob(operand)
            path = re.sub(r"^:\d:|^[^:]*:", "", operand) if is_blob else operand
            if not is_blob or path.startswith(("./", "../")):
                path = posixpath.normpath(start_folder() + path)
            paths.append(to_os(path))
        return paths

    def sides(self) -> str:
        """A letter for each side: (c)ommit, (i)ndex, (w)ork tree, (o)bject, or plain a and b."""
        if self.command != "diff":
            return "ab"
        if self.has("--no-index"):
            return "12"
        if self.has("--cached", "--staged"):
            return "ci"
        operands = self.before_paths()
        try:
            revisions = git_words("rev-parse", "--revs-only", *operands) if operands else []
        except GitError:  # outside a repository, git compares two files
            return "12"
        if len(revisions) == 1:
            return "ow" if _is_blob(operands[0]) else "cw"
        return "ab" if revisions else "iw"


def _is_blob(name: str) -> bool:
    answer = run_git("cat-file", "--batch-check=%(objecttype)", feed=to_os(name) + b"\n")
    return answer == b"blob\n"


NO_CALL = GitCall("")


def split_git_call(words: Sequence[str]) -> tuple[str, list[str]]:
    """The command and its own words, from a whole command line that starts with the program."""
    rest = iter(words)
    command = "diff" if next(rest, "git-diff").endswith("git-diff") else ""
    while not command:
        word = next(rest, "diff")
        if word in _GLOBAL_NEED_VALUE:
            next(rest, None)
        elif not word.startswith("-"):
            command = word
    return command, list(rest)


def parse_git_call(words: Sequence[str]) -> GitCall:
    command, rest = split_git_call(words)
    arguments: list[Argument] = []
    for name, value in scan(rest, NEED_VALUE, MAY_ATTACH_VALUE):
        # Git cuts X^!, X^@ and X^- in two, in place, and so on the command line that we see.
        is_cut = not name and value in ("!", "@", "-") and "--no-index" not in rest
        if is_cut and arguments and not arguments[-1].name and "--" not in dict(arguments):
            value = f"{arguments.pop().value}^{value}"
        arguments.append(Argument(name, value))
    return GitCall(command, arguments)
