"""Which files have changed together before."""

from collections import defaultdict
from collections.abc import Collection

from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.history.commits import list_commits, quick_records

_COMMITS_READ = 500
_MOST_FILES = 30  # a sweeping commit says nothing of which files belong together


def recent_commits_by_path(
    repository: Repository, head: str | None, paths: Collection[bytes]
) -> dict[bytes, list[int]]:
    """Each commit is a number. A partial clone is not asked, since git would fetch to answer."""
    found: dict[bytes, list[int]] = defaultdict(list)
    if head and not repository.config.promisor():
        commits = list_commits("--no-merges", f"-n{_COMMITS_READ}", head)
        for number, records in enumerate(quick_records(commits).values()):
            for (pair, *_), _ in records if len(records) <= _MOST_FILES else ():
                if pair.path in paths:
                    found[pair.path].append(number)
    return found
