"""What a push brings that the other side does not have, in any form."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

from lcsdiff.diff.options import DiffOptions
from lcsdiff.diff.pipeline import diff_lines
from lcsdiff.errors import LcsdiffError, TooLargeError
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.history.commit_names import find_commit, resolve
from lcsdiff.git.history.commits import (
    Commit,
    Record,
    list_commits,
    quick_records,
    records_between,
    with_every_waiver,
)
from lcsdiff.git.history.revisions import Subject, without
from lcsdiff.git.process import git_line
from lcsdiff.model import SUBMODULE, FilePair

# For the one who pushes, where the commits are that were checked before.
# Not tags, which are never checked, and would be a way round.
FETCHED = ("--remotes",)
_FOR_REVIEW = "refs/for/"  # Gerrit's way to a branch


class Update(NamedTuple):
    ref: str
    old: str
    new: str

    @property
    def deletes(self) -> bool:
        return not self.new.strip("0")

    @property
    def lands(self) -> bool:
        return not self.ref.startswith(_FOR_REVIEW)

    @property
    def is_checked(self) -> bool:
        return self.ref.startswith(("refs/heads/", _FOR_REVIEW)) and not self.deletes


def sent(listing: str) -> list[Update]:
    """From a pre-push hook's stdin."""
    return [Update(ref, old, new) for _, new, ref, old in _rows(listing, 4, "pre-push")]


def received(listing: str) -> list[Update]:
    """From a pre-receive hook's stdin."""
    return [Update(ref, old, new) for old, new, ref in _rows(listing, 3, "pre-receive")]


def count_new(update: Update, known: Sequence[str]) -> int:
    return int(git_line("rev-list", "--count", resolve(update.new), "--not", *known, "--"))


def push(
    repository: Repository, update: Update, known: Sequence[str], tips: Sequence[str] = ()
) -> Subject:
    """What `known` selects was checked before, and so was all that leads to those `tips`."""
    tip, old = resolve(update.new), update.old and find_commit(update.old)
    olds = [old] if old else []
    unwanted = [f"^{oid}" for oid in (*olds, *tips)]
    commits = list_commits("--topo-order", "--reverse", tip, "--not", *known, more=unwanted)
    twins = []
    if commits:
        replaced = list_commits("--no-merges", *olds, f"^{tip}") if olds else []
        times = {commit.authored for commit in commits}
        elsewhere = list_commits(
            "--no-merges", f"--max-age={min(times)}", *known, f"^{tip}", more=tips
        )
        twins = [*replaced, *(commit for commit in elsewhere if commit.authored in times)]
        # One that was waived never paid, so its copy needs the trailer too.
        twins = [twin for twin in with_every_waiver(twins) if not twin.waiver]
    rebased = set(_rebased(repository, commits, twins)) if twins else set()
    return without(Subject([], tip, commits, name=update.ref), rebased)


def _rows(listing: str, count: int, hook: str) -> Iterator[list[str]]:
    for line in filter(None, listing.split("\n")):
        fields = line.rsplit(" ", count - 1)
        ids = fields[1::2] if count == 4 else fields[:2]
        if len(fields) != count or not all(len(oid) in (40, 64) for oid in ids):
            raise LcsdiffError(f"--{hook} reads the lines that git gives a {hook} hook")
        yield fields


def _rebased(
    repository: Repository, commits: Sequence[Commit], known: Sequence[Commit]
) -> Iterator[str]:
    """Those that make the same edits as a known one. Each known one stands for one at most."""
    commits = [commit for commit in commits if len(commit.parents) < 2]
    records = quick_records([*commits, *known])
    edit = cache(partial(_edit, repository))

    def edits_of(oid: str, renames: Mapping[bytes, bytes]) -> dict[bytes, Hashable]:
        return {renames.get(pair.path, pair.path): edit(pair) for (pair, *_), _ in records[oid]}

    waiting = {commit.oid: commit for commit in known}
    by_paths, by_time = defaultdict(list), defaultdict(list)
    for oid, twin in waiting.items():
        by_paths[_paths(records[oid], {})].append(oid)
        by_time[twin.authored, twin.title].append(oid)

    def rivals(commit: Commit) -> Iterator[tuple[str, Mapping[bytes, bytes]]]:
        yield from ((oid, {}) for oid in by_paths[_paths(records[commit.oid], {})])
        # A rebase follows a file that was renamed meanwhile.
        for oid in filter(waiting.__contains__, by_time[commit.authored, commit.title]):
            moved = (record.pairs[0] for record in records_between(repository, [oid], commit.oid))
            yield oid, {pair.old.path: pair.new.path for pair in moved if pair.relation}

    for commit in commits:
        for oid, renames in rivals(commit):
            paths = _paths(records[oid], renames) == _paths(records[commit.oid], {})
            if paths and oid in waiting and edits_of(oid, renames) == edits_of(commit.oid, {}):
                del waiting[oid]
                yield commit.oid
                break


def _paths(records: list[Record], renames: Mapping[bytes, bytes]) -> Hashable:
    return frozenset((renames.get(pair.path, pair.path), pair.status) for (pair, *_), _ in records)


def _edit(repository: Repository, pair: FilePair) -> Hashable:
    """Unlike git's patch id, it holds no context, which a rebase changes, and all whitespace."""
    from hashlib import sha256

    ids = pair.old.oid, pair.new.oid
    if not all(ids) or SUBMODULE in (pair.old.mode, pair.new.mode):
        return ids
    try:
        old, new = map(repository.objects.read, ids)
        diff = diff_lines(old, new, DiffOptions())
    except TooLargeError:
        return ids
    # Sorted, since a block that slides has the same lines in another order.
    removed = sorted(line for a, b, _, _ in diff.changes for line in diff.old.bare(a, b))
    added = sorted(line for _, _, a, b in diff.changes for line in diff.new.bare(a, b))
    return len(removed), sha256(b"\n".join(removed + added)).digest()
