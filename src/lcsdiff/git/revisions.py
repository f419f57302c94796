"""Work out which change to check: the next commit, a range, or a push."""

import os
from collections.abc import Sequence
from typing import NamedTuple

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.listing import RAW, Record, pairs_in, parse_raw
from lcsdiff.git.process import git_words, run_git
from lcsdiff.git.repository import Repository
from lcsdiff.model import FilePair

# All spelled out, so that nobody's git config changes a count.
_LISTING = (*RAW, "-r", "-M", "-l2000", "--ignore-submodules=none", "--no-relative")
_DEEPEN = "this clone is shallow: run git fetch --unshallow (on GitHub Actions, set fetch-depth: 0)"


class Subject(NamedTuple):
    """A result and what it was made from: no base for a first commit, several for a merge."""

    bases: Sequence[str]
    commit: str | None = None  # None for the index
    name: str = ""


class Commit(NamedTuple):
    oid: str
    title: str
    records: list[Record]


def staged(repository: Repository) -> Subject:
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
    if not bases and _is_shallow():
        raise LcsdiffError(f"no merge base of {start} and {end}; {_DEEPEN}")
    return Subject(bases or [first], last)


def pushes(listing: str) -> list[Subject]:
    """The branches that git lists on a pre-push hook's stdin, apart from deleted ones."""
    subjects = []
    for line in filter(None, listing.split("\n")):
        if len(fields := line.rsplit(" ", 3)) != 4:
            raise LcsdiffError("--pre-push reads the lines that git gives a pre-push hook")
        _, local, ref, remote_tip = fields
        if local.strip("0") and not ref.startswith("refs/tags/"):
            subjects.append(push(local, remote_tip)._replace(name=ref))
    return subjects


def push(local: str, remote_tip: str) -> Subject:
    """What is published for the first time. Commits that any remote has are not charged again."""
    tip = resolve(local)
    known = ["--remotes", "--end-of-options", *filter(None, [remote_tip])]
    listed = git_words("rev-list", "--ignore-missing", "--boundary", tip, "--not", *known, "--")
    if not listed:
        return Subject([tip], tip)
    edge = [word[1:] for word in listed if word.startswith("-")]
    return Subject(git_words("merge-base", "--independent", *edge) if edge else [], tip)


def resolve(name: str) -> str:
    words = ("rev-parse", "-q", "--verify", "--end-of-options")
    # In two steps, since a name such as `:/text` would swallow the suffix.
    found = git_words(*words, name, may_miss=True)
    if found and (found := git_words(*words, found[0] + "^{commit}", may_miss=True)):
        return found[0]
    advice = _DEEPEN if _is_shallow() else "check the name, or fetch it first"
    raise LcsdiffError(f"no commit called {name}; {advice}")


def records_of(subject: Subject) -> list[Record]:
    if subject.commit and len(subject.bases) > 1:
        # A branch that merged others has no one tree to start from, so its commits are added up.
        commits = history(subject.commit, "--not", *subject.bases)
        return [record for commit in reversed(commits) for record in commit.records]
    bases = subject.bases or git_words("hash-object", "-t", "tree", "--stdin")
    first, *others = (pairs_in(_listing(base, subject.commit)) for base in bases)
    by_path = [{pair.path: pair for pair in other} for other in others]
    # A file that is not in a parent's list is unchanged from that parent.
    return [
        (pair, *(other.get(pair.path, FilePair(pair.new, pair.new)) for other in by_path))
        for pair in first
    ]


def history(*selection: str) -> list[Commit]:
    """Newest first. A merge lists only the files that differ from all its parents."""
    log = run_git("rev-list", "--format=%P%x00%s", *selection, "--")
    lines = os.fsdecode(log).split("\n")[:-1]
    commits, shallow = {}, _is_shallow()
    for header, details in zip(lines[::2], lines[1::2], strict=True):
        oid, (parents, _, title) = header.split()[1], details.partition("\0")
        if parents or not shallow:  # a shallow clone's oldest commit only seems to add everything
            commits[oid] = Commit(oid, title, [])
    feed = "".join(f"{oid}\n" for oid in commits).encode()
    merges = ("-c", "--combined-all-paths")
    records: list[Record] = []
    for entry in parse_raw(_diff_tree("--stdin", "--root", *merges, feed=feed)):
        if isinstance(entry, str):
            records = commits[entry].records
        else:
            records.append(entry)
    return list(commits.values())


def _listing(base: str, commit: str | None) -> bytes:
    if commit:
        return _diff_tree(base, commit, "--")
    # Not diff-index, which writes trees to the repository when the index is sparse.
    command = ("diff", "--cached", "--no-ext-diff", "--ita-invisible-in-index")
    return run_git(*command, *_LISTING, base, "--")


def _diff_tree(*words: str, feed: bytes = b"") -> bytes:
    """With no index: it needs none, and would write out a sparse one."""
    env = {**os.environ, "GIT_INDEX_FILE": ""}
    return run_git("diff-tree", *_LISTING, *words, feed=feed, env=env)


def _is_shallow() -> bool:
    return git_words("rev-parse", "--is-shallow-repository") == ["true"]
