"""Whether a file goes unread."""

from functools import cache

from lcsdiff.diff.content import WIDE_MARKS
from lcsdiff.policy.unread.copies import Copies
from lcsdiff.policy.unread.headers import marked
from lcsdiff.policy.unread.outputs import Outputs
from lcsdiff.policy.unread.rebuilds import Rebuilds
from lcsdiff.policy.unread.snapshots import Snapshots
from lcsdiff.policy.unread.survey import Reason, Survey
from lcsdiff.policy.unread.translations import Translations
from lcsdiff.policy.unread.vendored import Vendored


class Proof:
    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._rebuilds = Rebuilds(survey)
        self._copies = Copies(survey)
        self._finders = (Vendored(survey), Snapshots(survey), Outputs(survey), Translations(survey))
        self.by_name = cache(self._by_name)
        self.by_content = cache(self._by_content)

    def reason(self, path: str) -> Reason | None:
        return self.by_name(path) or self.by_content(path)

    def is_neutral(self, path: str) -> bool:
        """Empty, binary or once copied: no ground for a pattern, and none against."""
        if self._copies.originals_of(path):
            return True
        if not (excerpt := self._survey.excerpt(path)):
            return False
        head = excerpt.head
        return not head.strip() or (0 in head and not head.startswith(WIDE_MARKS))

    def _by_name(self, path: str) -> Reason | None:
        return next(filter(None, (finder.by_name(path) for finder in self._finders)), None)

    def _by_content(self, path: str) -> Reason | None:
        reason = marked(path, self._survey) or self._copies.by_changes(path)
        return reason or self._rebuilds.by_changes(path)
