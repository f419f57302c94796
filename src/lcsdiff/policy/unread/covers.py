"""What a pattern would exclude, and the written files that it must then take back."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from heapq import nlargest
from typing import NamedTuple
from zlib import crc32

from lcsdiff.policy.unread.patterns import anchored, literal, matched_by
from lcsdiff.policy.unread.proof import Proof
from lcsdiff.policy.unread.survey import Survey, folder_of, folders_above, suffix_of
from lcsdiff.text import to_os

_LEAST_READ = 30
_MOST_EXCEPTIONS = 6
_LINES_IN_A_TRIFLE = 200


class Cover(NamedTuple):
    pattern: str
    files: Sequence[str]
    exceptions: Sequence[str]  # patterns, without their "!"
    spared: Sequence[str]  # the files that those take back


class Covers:
    def __init__(self, survey: Survey, proof: Proof) -> None:
        self._survey = survey
        self._proof = proof
        self.of = cache(self._of)
        self._traits = cache(self._traits_of)
        self._written = cache(self._written_in)

    def _of(self, pattern: str) -> Cover | None:
        """Nothing if too much of what the pattern matches may be written by people."""
        survey, proof = self._survey, self._proof
        paths = [path for path in matched_by(pattern, survey) if path not in survey.exempt]
        exceptions: list[str] = []
        spared: set[str] = set()
        unknown = []
        asked = 0
        for path in self._odd_ones_first(paths):
            if path in spared or proof.by_name(path):
                continue
            if asked >= _LEAST_READ and survey.has_read_enough:
                continue
            asked += 1
            if proof.by_content(path) or proof.is_neutral(path):
                continue
            # A deleted file cannot slip through any more, so it needs no exception.
            if path not in survey.tree:
                unknown.append(path)
                continue
            asked = 0  # where there is one written file, there are likely more
            exception, written = self._exception_for(path, paths)
            exceptions.append(exception)
            spared.update(written)
            if len(exceptions) > _MOST_EXCEPTIONS:
                return None
        files = [path for path in paths if path not in spared]
        # Else all that is left of the place is what people write.
        if not any(path in survey.tree for path in files) and (spared or not files):
            return None
        if self._casts_doubt([path for path in unknown if path not in spared], files):
            return None
        return Cover(pattern, files, sorted(exceptions), sorted(spared.intersection(paths)))

    def _casts_doubt(self, unknown: list[str], files: list[str]) -> bool:
        """People who wrote much here before may do so again."""
        lines, of_all = (sum(map(self._survey.lines, paths)) for paths in (unknown, files))
        return 4 * len(unknown) > len(files) or lines > _LINES_IN_A_TRIFLE + of_all // 30

    def _exception_for(self, path: str, paths: list[str]) -> tuple[str, list[str]]:
        """Its widest written folder, else the file; with its namesakes, such as each en/."""
        above = folders_above(path)
        # The paths are sorted, so a folder that holds the first and the last holds them all.
        root = next(
            (up for up in above if paths[0].startswith(up) and paths[-1].startswith(up)), ""
        )
        inside = (up for up in reversed(above) if len(up) > len(root))
        entry = next((up for up in inside if self._written(up, "")), path)
        name = entry[len(folder_of(entry)) :]
        has_namesakes = any(_holds(other, name) and not other.startswith(entry) for other in paths)
        if has_namesakes and (files := self._written(root, name)):
            return f"{root and anchored(root)}**/{literal(name)}", files
        return anchored(entry), [path] if entry == path else self._written(entry, "")

    def _written_in(self, folder: str, name: str) -> list[str]:
        """Nothing if one seems unread, since an exception also undoes earlier patterns."""
        paths = self._survey.starting_with(folder)
        if name:
            paths = [path for path in paths if _holds(path[len(folder) :], name)]
        busiest = nlargest(_LEAST_READ, paths, key=self._survey.lines)
        return [] if any(map(self._proof.reason, busiest)) else paths

    def _odd_ones_first(self, paths: list[str]) -> list[str]:
        """A hand-written file amid generated ones differs in folder, suffix or commits."""
        seen: Counter[object] = Counter()
        turns = {}
        for _, path, folder, habit in sorted(map(self._traits, paths)):
            seen[folder] += 1
            seen[habit] += 1
            turns[path] = min(seen[folder], seen[habit])
        return sorted(turns, key=turns.__getitem__)

    def _traits_of(self, path: str) -> tuple[int, str, str, object]:
        """The checksum shuffles, so that the first few files do not all come from one place."""
        habit = suffix_of(path), frozenset(self._survey.charges.get(path, ()))
        return crc32(to_os(path)), path, folder_of(path), habit


def _holds(path: str, name: str) -> bool:
    """As the pattern **/name does. A folder's name ends in a slash."""
    return f"/{name}" in f"/{path}" if name[-1] == "/" else f"/{name}/" in f"/{path}/"
