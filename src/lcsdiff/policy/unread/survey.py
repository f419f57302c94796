"""Every path of the tree and the history: how it changed, and what it holds."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from statistics import median_low
from typing import NamedTuple

from lcsdiff.errors import LcsdiffError
from lcsdiff.policy import exemptions
from lcsdiff.policy.counts import FileCount
from lcsdiff.text import from_os

# The other reasons for an exemption say something of one commit, and nothing of the file.
_LASTING = (
    exemptions.EXCLUDED,
    exemptions.LOCK_FILE,
    exemptions.GENERATED,
    exemptions.VENDORED,
    exemptions.BINARY,
)
_END_BYTES = 4096
_BYTES_IN_BUDGET = 100 << 20
_COST_OF_A_READ = 16 << 10  # in bytes that take as long to unpack


class Reason(NamedTuple):
    """Why nobody reads a file."""

    kind: str
    why: str
    patterns: tuple[str, ...] = ()  # to choose from; with none, its neighbours decide


class Excerpt(NamedTuple):
    head: bytes
    tail: bytes
    size: int


class Survey:
    """Paths are text here, as the policy's matcher takes them. A folder ends in a slash."""

    def __init__(
        self,
        changes: Sequence[Sequence[FileCount]],
        tree: Mapping[bytes, str],
        read: Callable[[str], bytes],
    ) -> None:
        self.commit_count = len(changes)
        self.tree = {from_os(path): oid for path, oid in tree.items()}
        self.newest = dict(self.tree)  # a deleted file is judged by its last content
        # path -> blob id -> the commit that brought it, newest first
        self.versions: dict[str, dict[str, int]] = defaultdict(dict)
        self.created: dict[str, int] = {}
        self._oldest: dict[str, str] = {}
        self.exempt: set[str] = set()
        charges: dict[str, dict[int, int]] = defaultdict(dict)
        for commit, files in enumerate(changes):
            for file in files:
                path = from_os(file.pair.path)
                if (side := file.pair.new if file.pair.new.mode else file.pair.old).is_regular:
                    self.newest.setdefault(path, side.oid)
                    self._oldest[path] = side.oid
                    self.versions[path][side.oid] = commit
                    if file.pair.old.mode:
                        self.versions[path][file.pair.old.oid] = len(changes)
                    else:
                        self.created[path] = commit
                    if file.exempt in _LASTING:
                        self.exempt.add(path)
                    elif file.size:
                        charges[path][commit] = file.size
        self.charges = dict(charges)  # path -> commit -> lines
        sizes = [sum(file.size for file in files) for files in changes]
        self.usual_lines = median_low(filter(None, sizes) if any(sizes) else [0])
        self._paths = sorted(self.newest)
        self._read = read
        self._excerpts: dict[str, Excerpt | None] = {}
        self._spent = 0

    @property
    def has_read_enough(self) -> bool:
        return self._spent > _BYTES_IN_BUDGET

    def starting_with(self, start: str) -> list[str]:
        first = bisect_left(self._paths, start)
        return self._paths[first : bisect_left(self._paths, start + "\U0010ffff", first)]

    def lines(self, path: str) -> int:
        return sum(self.charges.get(path, {}).values())

    def commits(self, paths: Sequence[str]) -> Counter[int]:
        """The lines that each commit was charged for these files."""
        lines: Counter[int] = Counter()
        for path in filter(self.charges.__contains__, paths):
            lines.update(self.charges[path])
        return lines

    def excerpt(self, path: str) -> Excerpt | None:
        """Both ends of the newest version, or of the oldest if the file has outgrown reading."""
        newest = self.newest[path]
        return self._ends_of(newest) or self._ends_of(self._oldest.get(path, newest))

    def _ends_of(self, oid: str) -> Excerpt | None:
        if oid not in self._excerpts:
            try:
                data = self._read(oid)
            except LcsdiffError:
                self._excerpts[oid] = None
            else:
                self._excerpts[oid] = Excerpt(data[:_END_BYTES], data[-_END_BYTES:], len(data))
                self._spent += len(data) + _COST_OF_A_READ
        return self._excerpts[oid]


def folder_of(path: str) -> str:
    """Also of a folder. The top is the empty string."""
    return path[: path.rfind("/", 0, -1) + 1]


def folders_above(path: str) -> list[str]:
    """Nearest first, without the top."""
    folders = []
    while path := folder_of(path):
        folders.append(path)
    return folders


def entry_of(folder: str, path: str) -> str:
    """The file or folder, right in this folder, that is or holds the path."""
    return path[: path.find("/", len(folder)) + 1 or None]


def name_of(path: str) -> str:
    return path[len(folder_of(path)) :].removesuffix("/")


def suffix_of(path: str) -> str:
    stem, dot, end = path.rpartition("/")[2].rpartition(".")
    return dot + end if stem else ""
