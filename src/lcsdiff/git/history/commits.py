"""List commits, and the files that each one changes."""

import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from lcsdiff.git.contents.changed_files import RAW, Pairs, pairs_in, parse_raw
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.history.waivers import ONLY_COLONS, TRAILER, reason_in, waiver_in
from lcsdiff.git.process import GitError, git_words, run_git
from lcsdiff.model import FilePair, Version
from lcsdiff.text import from_os

# All spelled out, so that nobody's git config changes a count.
_LISTING = (*RAW, "-r", "-M", "-l2000", "--ignore-submodules=none", "--no-relative")
_FORMAT = f"%H%x00%P%x00%at%x00%s%x00%(trailers:key={TRAILER},valueonly,unfold)%x00"


class Commit(NamedTuple):
    oid: str
    parents: Sequence[str]
    authored: int  # a rebase keeps this time
    title: str
    waiver: str  # its trailer's reason


class Record(NamedTuple):
    """One changed file."""

    pairs: Pairs
    ancestor: Version | None = None  # in a merge, what all sides started from, if that is known


def list_commits(*selection: str, more: Iterable[str] = ()) -> list[Commit]:
    """What `git rev-list` selects, in its order. `more` may be too many for a command line."""
    words = (*ONLY_COLONS, "rev-list", "--encoding=UTF-8", f"--format={_FORMAT}", "--stdin")
    feed = "".join(f"{name}\n" for name in more).encode()
    fields = from_os(run_git(*words, *selection, "--", feed=feed)).split("\0")
    return [
        Commit(head.split()[-1], parents.split(), int(time or 0), title, reason_in(waiver))
        for head, parents, time, title, waiver in zip(*[iter(fields)] * 5, strict=False)
    ]


def mentioning_waivers(commits: Iterable[Commit]) -> list[str]:
    """Those with the trailer's name anywhere in their message."""
    feed = "".join(f"{commit.oid}\n" for commit in commits).encode()
    words = ("rev-list", "--no-walk", "--stdin", "-i", "-F", f"--grep={TRAILER}")
    return run_git(*words, feed=feed).decode().split() if feed else []


def with_every_waiver(commits: Sequence[Commit]) -> list[Commit]:
    """A listing has only the trailers at a message's very end."""
    others = mentioning_waivers(commit for commit in commits if not commit.waiver)
    found = {oid: waiver_in(message_of(oid)) for oid in others}
    return [commit._replace(waiver=found.get(commit.oid, commit.waiver)) for commit in commits]


def message_of(commit: str) -> bytes:
    """Empty if there is no such commit."""
    try:
        listed = run_git("rev-list", "-1", "--format=%B", "--end-of-options", commit, "--")
    except GitError:
        return b""
    return listed.partition(b"\n")[2]


def is_cut_off(repository: Repository, commit: Commit) -> bool:
    """A shallow clone's oldest commit only seems to add everything."""
    if commit.parents:
        return False
    return repository.objects.read(commit.oid).split(b"\n")[1].startswith(b"parent ")


def quick_records(commits: Iterable[Commit]) -> dict[str, list[Record]]:
    """From one run of git. A merge lists only the files that differ from all its parents."""
    by_commit: dict[str, list[Record]] = {commit.oid: [] for commit in commits}
    feed = "".join(f"{oid}\n" for oid in by_commit).encode()
    listing = feed and _diff_tree("--stdin", "--root", "-c", "--combined-all-paths", feed=feed)
    records: list[Record] = []
    for entry in parse_raw(listing):
        if isinstance(entry, str):
            records = by_commit[entry]
        else:
            records.append(Record(entry))
    return by_commit


def records_between(
    repository: Repository, parents: Sequence[str], commit: str | None
) -> list[Record]:
    """No parent is a first commit, several are a merge, and no commit is the index."""
    starts = parents or git_words("hash-object", "-t", "tree", "--stdin")
    listings = [pairs_in(_listing(repository, start, commit)) for start in starts]
    if len(listings) == 1:
        return [Record((pair,)) for pair in listings[0]]
    return list(_merge_records(repository, parents, listings))


def versions_in(records: Iterable[Record]) -> Iterator[Version]:
    for pairs, ancestor in records:
        yield from (side for pair in pairs for side in pair.sides)
        yield from filter(None, [ancestor])


def _merge_records(
    repository: Repository, parents: Sequence[str], listings: list[list[FilePair]]
) -> Iterator[Record]:
    bases = {
        base
        for two in combinations(parents, 2)
        for base in git_words("merge-base", "--all", *two, may_miss=True) or [""]
    }
    snapshots = [repository.committed(base or None) for base in bases]
    by_path = [{pair.path: pair for pair in listing} for listing in listings]
    for path in sorted({path for listed in by_path for path in listed}):
        result = next(listed[path].new for listed in by_path if path in listed)
        # A file that is not in a parent's list is unchanged from that parent.
        pairs = tuple(listed.get(path, FilePair(result, result)) for listed in by_path)
        names = dict.fromkeys(pair.old.path for pair in pairs)
        found = {
            next((entry for entry in map(snapshot.entry, names) if entry.mode), Version(path))
            for snapshot in snapshots
        }
        ancestor = found.pop() if len(found) == 1 else None
        others_idle = ancestor and all(pair.old.oid == ancestor.oid for pair in pairs[1:])
        if path in by_path[0] or not others_idle:
            yield Record(pairs, ancestor)


def _listing(repository: Repository, base: str, commit: str | None) -> bytes:
    if commit:
        return _diff_tree(base, commit, "--")
    # With a sparse index, git crashes where a file and a folder have changed places.
    command = ("-c", "index.sparse=false", "diff", "--cached", "--no-ext-diff")
    return run_git(
        *command, "--ita-invisible-in-index", *_LISTING, base, "--", env=repository.index_env
    )


def _diff_tree(*words: str, feed: bytes = b"") -> bytes:
    """With no index: it needs none, and would write out a sparse one."""
    env = {**os.environ, "GIT_INDEX_FILE": ""}
    return run_git("diff-tree", *_LISTING, *words, feed=feed, env=env)
