"""What the latest commits teach a split: which files change together, and how subjects go."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.history.commits import list_commits, quick_records

_COMMITS_READ = 500
_MOST_FILES = 30  # a sweeping commit says nothing of which files belong together


class Recent(NamedTuple):
    titles: Sequence[str]  # the newest first
    by_path: Mapping[bytes, Sequence[int]]  # the commits that changed each, by their places there


def recent_commits(repository: Repository, head: str | None, paths: Collection[bytes]) -> Recent:
    """A partial clone is not asked for their files, since git would fetch to answer."""
    found: dict[bytes, list[int]] = defaultdict(list)
    commits = list_commits("--no-merges", f"-n{_COMMITS_READ}", head) if head else []
    if not repository.config.promisor():
        for number, records in enumerate(quick_records(commits).values()):
            for (pair, *_), _ in records if len(records) <= _MOST_FILES else ():
                if pair.path in paths:
                    found[pair.path].append(number)
    return Recent([commit.title for commit in commits], found)
