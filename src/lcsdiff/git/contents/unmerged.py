"""The three versions that the index holds of a file in conflict."""

from collections.abc import Sequence
from functools import cached_property

from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.process import run_git
from lcsdiff.model import REGULAR, Version


class Unmerged:
    def __init__(self, repository: Repository) -> None:
        self._repository = repository

    def read(self, name: bytes, ids: Sequence[str]) -> list[bytes] | None:
        """The file, its base, ours and theirs. `name` may lack folders, as under --relative."""
        repository = self._repository
        for path in sorted((path for path in self._stages if path.endswith(name)), key=len):
            stages = [self._stages[path].get(stage, "") for stage in (b"1", b"2", b"3")]
            if len(ids) == 2 and all(map(str.startswith, stages[1:], ids)):
                file = Version(path, REGULAR, file=repository.top + path)
                blobs = (repository.objects.read(oid) if oid else b"" for oid in stages)
                return [repository.read(file, textconv=False).data, *blobs]
        return None

    @cached_property
    def _stages(self) -> dict[bytes, dict[bytes, str]]:
        words = "-C", self._repository.top or b".", "ls-files", "--unmerged", "-z"
        found: dict[bytes, dict[bytes, str]] = {}
        for entry in run_git(*words, env=self._repository.index_env).split(b"\0")[:-1]:
            details, _, path = entry.partition(b"\t")
            _, oid, stage = details.split()
            found.setdefault(path, {})[stage] = oid.decode()
        return found
