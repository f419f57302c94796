"""Whose code it is, by its licence files and copyright notices."""

import re
from collections.abc import Iterable, Sequence
from typing import Literal

from lcsdiff.languages.guesses.opening_comments import opening_comments
from lcsdiff.policy.unread.survey import Survey, name_of

Owner = Literal["ours", "theirs", "unknown"]

_LICENCE = re.compile(r"(?:mit-|un)?(?:licen[cs]e|copying|copyright)(?:[._-][\w.-]*)?", re.I)
_CODE = (".c", ".cpp", ".cs", ".go", ".h", ".java", ".js", ".php", ".py", ".rb", ".rs", ".ts")
_NOTICE = re.compile(
    r"(?:(?i:copyright|\(c\)|©)[ :(c)C©]{0,8}(?:\d{4}|(?<=[)©] ))|^Copyright (?=[A-Z]))(.{0,100})",
    re.MULTILINE,
)
# Words that any two holders may share. The GPL's own text is the Free Software Foundation's.
_FILLER = frozenset(
    """all and authors com contributors copyright corp corporation foundation free fsf gmail http
    https holder holders inc license llc ltd notice org present project reserved
    rights software team the www""".split()
)
_FILES_ASKED = 5
_OWN_FILES_ASKED = 30


class Owners:
    def __init__(self, survey: Survey, own_paths: Iterable[str]) -> None:
        """The project is named in its licence, and in the files that it works on most."""
        self._survey = survey
        licences = [path for path in survey.tree if "/" not in path and is_licence(path)]
        self._own_licences = {survey.tree[path] for path in licences}
        busiest = sorted(
            own_paths,
            key=lambda path: (-len(survey.charges.get(path, ())), not path.endswith(_CODE), path),
        )
        self._own_names = {
            name for path in licences + busiest[:_OWN_FILES_ASKED] for name in self._holders(path)
        }

    def of(self, files: Sequence[str]) -> Owner:
        if any(self._signer(path) != "ours" for path in self._licences(files)):
            return "theirs"
        busiest = sorted(files, key=self._survey.lines, reverse=True)[:_FILES_ASKED]
        signers = [self._signer(path) for path in busiest]
        if signers.count("theirs") > signers.count("ours"):
            return "theirs"
        return "ours" if "ours" in signers else "unknown"

    def is_licensed_by_others(self, files: Sequence[str]) -> bool:
        signers = map(self._signer, self._licences(files))
        return bool(self._own_names) and "theirs" in signers

    def _licences(self, files: Sequence[str]) -> list[str]:
        """Those that are not copies of the project's."""
        licences = filter(is_licence, files)
        others = [path for path in licences if self._survey.newest[path] not in self._own_licences]
        return others[:_FILES_ASKED]

    def _signer(self, path: str) -> Owner:
        if not (holders := self._holders(path)):
            return "unknown"
        return "ours" if holders & self._own_names else "theirs"

    def _holders(self, path: str) -> set[str]:
        """The words that name who holds the first copyright in a file."""
        if not (excerpt := self._survey.excerpt(path)):
            return set()
        if is_licence(path):
            text = excerpt.head.decode(errors="replace")
        else:
            text = "\n".join(opening_comments(excerpt.head))
        notice = _NOTICE.search(text)
        return set(re.findall(r"[^\W\d_]{3,}", notice[1].lower())) - _FILLER if notice else set()


def is_licence(path: str) -> bool:
    return bool(_LICENCE.fullmatch(name_of(path))) and not path.endswith(_CODE)
