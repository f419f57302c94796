"""Work out which change to check: the next commit, or a range."""

import os
from collections.abc import Collection, Sequence
from typing import NamedTuple

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.history.commit_names import how_to_fetch, is_shallow, resolve
from lcsdiff.git.history.commits import Commit, list_commits
from lcsdiff.git.process import PATHSPEC_MODES, git_words

# What starts from several commits is counted as their merge is, at a cost for each two of them.
_MOST_BASES = 4


class Subject(NamedTuple):
    """A result, and what it was made from."""

    bases: Sequence[str]
    commit: str | None = None  # None for the index, whose bases are its parents
    commits: Sequence[Commit] = ()  # oldest first
    adds_up: bool = False  # its start cannot be told, so its commits are counted one by one
    name: str = ""
    empty: str = ""  # why there is nothing to check
    end: str | None = None  # where counting stops, if the last commits are left out


def see_only_what_is_shared() -> None:
    """From here on, git shows the history that others will get, not one grafted or replaced."""
    os.environ.update(GIT_NO_REPLACE_OBJECTS="1", GIT_GRAFT_FILE=os.devnull)
    for name in PATHSPEC_MODES:
        os.environ.pop(name, None)


def staged(repository: Repository, *, amending: bool) -> Subject:
    if amending:
        return Subject(git_words("rev-parse", "HEAD^@"))
    head = git_words("rev-parse", "-q", "--verify", "HEAD", may_miss=True)
    try:
        with open(os.path.join(repository.git_dir, "MERGE_HEAD"), encoding="ascii") as file:
            merged = file.read().split()
    except FileNotFoundError:
        # A clean merge runs its hook before it writes MERGE_HEAD.
        merged = [name.partition("_")[2] for name in os.environ if name.startswith("GITHEAD_")]
    return Subject([*head, *merged])


def branch(start: str, end: str) -> Subject:
    """`end`, from where it left `start`."""
    first, last = resolve(start), resolve(end)
    bases = git_words("merge-base", "--all", first, last, may_miss=True)
    if not bases and is_shallow():
        raise LcsdiffError(f"no merge base of {start} and {end}; {how_to_fetch()}")
    if bases == [last]:
        swapped = "; are --from-ref and --to-ref swapped?" * (first != last)
        return Subject(bases, last, empty=f"the range is empty: {start} has all of {end}{swapped}")
    commits = list_commits("--topo-order", "--reverse", last, f"^{first}")
    return Subject(bases or [first], last, commits, adds_up=len(bases) > _MOST_BASES)


def without(subject: Subject, left_out: Collection[str]) -> Subject:
    """What the other commits bring: as one change where that can be told, else one by one."""
    kept = [commit for commit in subject.commits if commit.oid not in left_out]
    own = {commit.oid for commit in kept}
    edge = list(dict.fromkeys(oid for commit in kept for oid in commit.parents if oid not in own))
    bases = git_words("merge-base", "--independent", *edge) if len(edge) > 1 else edge
    others = {commit.oid: commit.parents for commit in subject.commits if commit.oid not in own}
    end = subject.end or subject.commit
    while kept and len(others.get(end or "", ())) == 1:
        [end] = others.pop(end or "")
    in_between = any(map(own.intersection, others.values()))
    adds_up = subject.adds_up or len(bases) > _MOST_BASES or in_between or not kept
    return subject._replace(bases=bases, commits=kept, adds_up=adds_up, end=end)
