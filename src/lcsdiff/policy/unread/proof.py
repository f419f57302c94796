"""Whether a file goes unread, and whether all that a pattern matches does."""

from collections import Counter
from functools import cache
from itertools import islice
from os import fsencode
from zlib import crc32

from lcsdiff.diff.content import WIDE_MARKS
from lcsdiff.policy.unread.headers import marked
from lcsdiff.policy.unread.outputs import Outputs
from lcsdiff.policy.unread.patterns import anchored, matched_by
from lcsdiff.policy.unread.rebuilds import Rebuilds
from lcsdiff.policy.unread.snapshots import Snapshots
from lcsdiff.policy.unread.survey import Reason, Survey, entry_of, name_of, suffix_of
from lcsdiff.policy.unread.translations import Translations
from lcsdiff.policy.unread.vendored import Vendored

_LEAST_READ = 30
_LINES_IN_A_TRIFLE = 200
_MOST_EXCEPTIONS = 5


class Proof:
    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._rebuilds = Rebuilds(survey)
        self._finders = (Vendored(survey), Snapshots(survey), Outputs(survey), Translations(survey))
        self.by_name = cache(self._by_name)
        self.by_content = cache(self._by_content)
        self.files_of = cache(self._files_of)
        self.exceptions_in = cache(self._exceptions_in)

    def reason(self, path: str) -> Reason | None:
        return self.by_name(path) or self.by_content(path)

    def _by_name(self, path: str) -> Reason | None:
        return next(filter(None, (finder.by_name(path) for finder in self._finders)), None)

    def _by_content(self, path: str) -> Reason | None:
        return marked(path, self._survey) or self._rebuilds.by_changes(path)

    def _files_of(self, pattern: str) -> list[str]:
        """What the pattern matches, or nothing if that may include a file that people write."""
        survey = self._survey
        paths = [path for path in matched_by(pattern, survey) if path not in survey.exempt]
        # A pattern cannot let a deleted file through any more, but many such files cast doubt.
        trifle = _LINES_IN_A_TRIFLE + sum(map(survey.lines, paths)) // 1000
        asked = doubtful = 0
        for path in self._odd_ones_first(paths):
            if self.by_name(path) or (asked >= _LEAST_READ and survey.has_read_enough):
                continue
            asked += 1
            if self.by_content(path):
                continue
            is_trifle = path not in survey.tree and survey.lines(path) < trifle
            if is_trifle or not (excerpt := survey.excerpt(path)):
                doubtful += 1
            elif excerpt.head.strip() and not _is_binary(excerpt.head):
                return []
        return paths if 10 * doubtful <= len(paths) else []

    def _exceptions_in(self, folder: str) -> list[str]:
        """The names of the few entries that people write, if four in five of the folder's are
        unread. Else nothing."""
        paths = (p for p in self._survey.starting_with(folder) if p not in self._survey.exempt)
        entries = dict.fromkeys(entry_of(folder, path) for path in paths)
        most = min(len(entries) // 5, _MOST_EXCEPTIONS)
        written = (entry for entry in entries if not self.files_of(anchored(entry)))
        names = list(map(name_of, islice(written, most + 1)))
        return names if len(names) <= most else []

    def _odd_ones_first(self, paths: list[str]) -> list[str]:
        """A hand-written file amid generated ones has another suffix, or changes at other times."""
        seen: Counter[tuple[object, ...]] = Counter()
        turns = {}
        # Shuffled, so that the first few do not all come from one folder.
        for path in sorted(paths, key=lambda path: crc32(fsencode(path))):
            sort = (suffix_of(path), *self._survey.charges.get(path, ()))
            seen[sort] += 1
            turns[path] = seen[sort]
        return sorted(turns, key=turns.__getitem__)


def _is_binary(head: bytes) -> bool:
    return 0 in head and not head.startswith(WIDE_MARKS)
