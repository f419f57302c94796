"""How a history writes its subjects, so that a commit-msg hook takes ours.

feat(cart): add total       a type, and perhaps a scope
cart: add total             a scope alone, also as `[cart] `
SHOP-12 Add total           a ticket, if the branch is named for one
"""

import re
from collections import Counter
from collections.abc import Sequence

from lcsdiff.git.history.recent import Recent
from lcsdiff.split.file_roles import folders_above, topic_of

_TITLES_READ = 50
_TYPES = "feat|fix|docs|test|refactor|style|perf|build|ci|chore|revert"
_TICKET = r"[A-Z][A-Z\d]++-\d++"
_FORMS = {
    "{ticket}": re.compile(rf"(?P<start>\[?)(?P<scope>{_TICKET})(?P<end>\]?:? )"),
    "{type}({scope}): ": re.compile(rf"(?P<type>{_TYPES})(?:\((?P<scope>[^()]++)\))?!?: "),
    "{scope}: ": re.compile(r"(?P<scope>[\w./+-]++)(?:, ?[\w./+-]++)*+: "),
    "[{scope}] ": re.compile(r"\[(?P<scope>[\w./+ -]++)\]:? "),
}
_BY_GIT = "Merge ", "Revert ", "fixup! ", "squash! ", "amend! "


class Convention:
    def __init__(self, recent: Recent, branch: str) -> None:
        self._recent, self._branch = recent, branch
        titles = [t for t in recent.titles if t and not t.startswith(_BY_GIT)][:_TITLES_READ]
        self._form, self._found = "", list[re.Match[str]]()
        for form, pattern in _FORMS.items():
            found = list(filter(None, map(pattern.match, titles)))
            if 2 * len(found) > len(titles) or (2 * len(found) == len(titles) > 2):
                self._form, self._found = form, found
                break
        texts = [each.string[each.end() :] for each in self._found] or titles
        # A test's history, or a new project's, is too short to have a habit.
        has_habit = bool(self._form) or len(texts) >= 10
        self._is_lower = has_habit and _most([text[:1].islower() for text in texts])
        self._ending = "." * (has_habit and _most([text.endswith(".") for text in texts]))

    def subject(self, sentence: str, types: Sequence[str], path: bytes) -> str:
        """`types` are those that would do, the best first; the last is one that any hook knows."""
        text = sentence[:1].lower() + sentence[1:] if self._is_lower else sentence
        return self._prefix(types, path) + text + self._ending

    def _prefix(self, types: Sequence[str], path: bytes) -> str:
        if self._form == "{ticket}":
            ticket, last = re.search(_TICKET, self._branch.upper()), self._found[0]
            return last["start"] + ticket[0] + last["end"] if ticket else ""
        scope = self._scope(path) if self._form else ""
        if "{type}" not in self._form:
            return self._form.format(scope=scope)
        used = {each["type"] for each in self._found}
        kind = next(filter(used.__contains__, types), types[-1])
        has_scopes = _most([bool(each["scope"]) for each in self._found])
        return self._form.format(type=kind, scope=scope) if has_scopes else f"{kind}: "

    def _scope(self, path: bytes) -> str:
        """One that is named for it; else that of its file's commits; else its own name."""
        titles, pattern = self._recent.titles, _FORMS[self._form]
        scopes = [found["scope"] if (found := pattern.match(title)) else "" for title in titles]
        folders = folders_above(path)
        own = [topic_of(path), *folders, *(folder.rpartition(b"/")[2] for folder in folders)]
        names = [name.decode("ascii", "ignore") for name in own]
        counts = Counter(filter(None, (scopes[n] for n in self._recent.by_path.get(path, ()))))
        if known := [name for name in names if name and name in (counts or scopes)]:
            return known[0]
        if counts:
            return counts.most_common(1)[0][0]
        return re.sub(r"[^a-z\d]++", "-", names[0]).strip("-") or "all"


def _most(votes: Sequence[bool]) -> bool:
    return 2 * sum(votes) > len(votes)
