"""The commits that `lcsdiff split REV` is to take apart, with all that their parts inherit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.history.commit_names import RANGE, find_commit, how_to_fetch, resolve
from lcsdiff.git.history.commits import is_cut_off, list_commits
from lcsdiff.git.process import run_git
from lcsdiff.text import from_os

MAX_COMMITS = 1000


class Author(NamedTuple):
    name: str
    email: str
    date: str = ""  # seconds and zone

    @property
    def env(self) -> dict[str, str]:
        values = self.name, self.email, f"@{self.date}"
        return dict(
            zip(("GIT_AUTHOR_NAME", "GIT_AUTHOR_EMAIL", "GIT_AUTHOR_DATE"), values, strict=True)
        )


class Original(NamedTuple):
    oid: str
    parents: Sequence[str]
    author: Author
    message: str


def originals(repository: Repository, revision: str) -> list[Original]:
    """Oldest first. The last is HEAD."""
    ends = RANGE.fullmatch(revision)
    end, head = ends[2] or "HEAD" if ends else revision, find_commit("HEAD")
    if not head:
        raise LcsdiffError("there is no commit yet; without a revision, split takes what is staged")
    if resolve(end) != head:
        start = ends[1] if ends else revision
        raise LcsdiffError(
            f"{end} is not the last commit; give HEAD, or a range that ends there, as {start}..HEAD"
        )
    selection = f"^{resolve(ends[1] or 'HEAD')}" if ends else "-1"
    commits = list_commits("--topo-order", "--reverse", selection, head)
    if not commits:
        raise LcsdiffError(f"{revision} holds no commit")
    if len(commits) > MAX_COMMITS:
        raise LcsdiffError(
            f"too much to split: {len(commits):,} commits, over the limit of {MAX_COMMITS:,}"
        )
    if cut_off := next((each for each in commits if is_cut_off(repository, each)), None):
        raise LcsdiffError(f"cannot see the parent of {cut_off.oid[:10]}; {how_to_fetch()}")
    # As git commit will take it.
    encoding = f"--encoding={repository.config.get('i18n.commitencoding', 'UTF-8')}"
    form = "--format=%x00%an%x00%ae%x00%ad%x00%B%x00"
    listed = run_git(
        "rev-list", "--topo-order", "--reverse", "--date=raw", encoding, form, selection, head, "--"
    )
    fields = zip(*[iter(from_os(listed).split("\0"))] * 5, strict=False)
    return [
        Original(commit.oid, commit.parents, Author(*author), message)
        for commit, (_, *author, message) in zip(commits, fields, strict=True)
    ]


def own_identity() -> Author:
    """A patch must name an author, even where git knows of none."""
    try:
        found = re.match(r"(.*) <(.*)>", from_os(run_git("var", "GIT_AUTHOR_IDENT")))
    except LcsdiffError:
        found = None
    return Author(found[1], found[2]) if found else Author("unknown", "unknown@unknown.invalid")
