"""A tool's output that bears no mark, told by how it changes."""

from collections import Counter
from functools import cache

from lcsdiff.policy.unread.headers import GENERATED, PAGES, SITE, marked
from lcsdiff.policy.unread.locales import CATALOGUES, slot_in
from lcsdiff.policy.unread.snapshots import is_test_code
from lcsdiff.policy.unread.survey import (
    Reason,
    Survey,
    folder_of,
    folders_above,
    name_of,
    suffix_of,
)
from lcsdiff.text import plural

_ASSETS = ".buildinfo .css .dot .inv .js .json .map .md5 .plist .xml CNAME _config.yml".split()
_DATA = (".csv", ".json", ".tsv", ".xml", ".yaml", ".yml")
_DOCUMENTS = (*PAGES, ".md", ".mdx", ".rst")
_REPORTS = (*_DATA, *_DOCUMENTS, ".txt")
_FILES_IN_A_SWEEP = 20
_FILES_IN_A_RUN = 3
_NEIGHBOURS_ASKED = 10
_HABIT = 3  # commits; fewer may be chance
_BYTES_IN_A_DUMP = 500_000
_BYTES_IN_A_BUILT_PAGE = 150_000
_LINES_IN_A_REWRITE = 200
# More than anyone writes into one file for one commit.
_LINES_OF_DATA = 5_000
_LINES_OF_CODE = 10_000


class Rebuilds:
    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._batches = cache(self._batches_in)
        self._is_output = cache(self._is_mostly_output)
        self._builds = cache(self._builds_of)

    def by_changes(self, path: str) -> Reason | None:
        return self._with_a_site(path) or self._rewritten(path) or self._with_neighbours(path)

    def _with_a_site(self, path: str) -> Reason | None:
        if suffix_of(path) in _ASSETS or name_of(path) in _ASSETS or "/_sources/" in path:
            commits = self._survey.charges.get(path, {}).keys()
            for builds in map(self._builds, folders_above(path)):
                if builds is not None and 4 * len(commits - builds) <= len(commits):
                    return Reason(SITE, "rebuilt with pages that name their tool")
        return None

    def _rewritten(self, path: str) -> Reason | None:
        """People mostly make small edits."""
        survey, suffix = self._survey, suffix_of(path)
        charges = survey.charges.get(path, {})
        drops = sum(lines >= _LINES_IN_A_REWRITE for lines in charges.values())
        if drops and drops >= min(_HABIT, len(charges) / 4) and (excerpt := survey.excerpt(path)):
            how = f"changed in bulk by {drops} of {plural(len(charges), 'commit')}"
            is_data = excerpt.head[:1] in b"[{" or suffix in _DATA
            if excerpt.size >= _BYTES_IN_A_DUMP and is_data:
                return Reason(GENERATED, f"data of {excerpt.size // 1000:,} KB, {how}")
            if excerpt.size >= _BYTES_IN_A_BUILT_PAGE and suffix in PAGES and drops > 1:
                return Reason(SITE, f"a page of {excerpt.size // 1000:,} KB, {how}")
        # The source language's messages are rewritten along with their translations.
        if not drops or is_test_code(path) or suffix in CATALOGUES or slot_in(path):
            return None
        most = max(charges.values())
        is_seldom_changed = 100 * len(charges) <= survey.commit_count
        if is_seldom_changed and most >= (_LINES_OF_DATA if suffix in _DATA else _LINES_OF_CODE):
            return Reason(GENERATED, f"{most:,} lines at once, and seldom changed")
        edits = [lines for commit, lines in charges.items() if commit != survey.created.get(path)]
        # Some teams write only large commits.
        bulk = max(_LINES_IN_A_REWRITE, 5 * survey.usual_lines)
        rewrites = sum(lines >= bulk for lines in edits)
        is_report = suffix in _REPORTS and rewrites >= max(2 * _HABIT, len(edits) / 3)
        if is_report or rewrites >= max(_HABIT, len(edits) * 3 / 4):
            return Reason(GENERATED, f"rewritten in bulk by {rewrites} of {len(edits)} commits")
        return None

    def _with_neighbours(self, path: str) -> Reason | None:
        """People edit a file or two at a time. A tool rewrites many, and little else happens."""
        group, commits = (folder_of(path), suffix_of(path)), self._survey.charges.get(path, {})
        batches = self._batches(*group)
        if suffix_of(path) in _DOCUMENTS:
            sweeps = {commit for commit, files in batches.items() if files >= _FILES_IN_A_SWEEP}
            if len(sweeps) >= max(_HABIT, len(batches) / 2) and sweeps.issuperset(commits):
                return Reason(SITE, f"changed only {_FILES_IN_A_SWEEP} or more pages at a time")
        # A generator changes with its output too.
        if len(commits) < 2 or "gen" in name_of(path).lower():
            return None
        runs = sum(batches[commit] >= _FILES_IN_A_RUN for commit in commits)
        if 4 * runs >= 3 * len(commits) and self._is_output(*group):
            return Reason(GENERATED, "changed with its generated neighbours, seldom without")
        return None

    def _builds_of(self, folder: str) -> set[int] | None:
        """The commits that changed this site's pages, if it is a generated site."""
        index = folder + "index.html"
        if index not in self._survey.newest or not marked(index, self._survey):
            return None
        pages = [path for path in self._survey.starting_with(folder) if path.endswith(PAGES)]
        return set(self._survey.commits(pages))

    def _batches_in(self, folder: str, suffix: str) -> Counter[int]:
        """How many of these files each commit changed."""
        charges = self._survey.charges
        return Counter(commit for path in self._changed(folder, suffix) for commit in charges[path])

    def _is_mostly_output(self, folder: str, suffix: str) -> bool:
        paths = self._changed(folder, suffix)
        asked = paths[:: len(paths) // _NEIGHBOURS_ASKED + 1]
        outputs = sum(bool(marked(path, self._survey) or self._rewritten(path)) for path in asked)
        return outputs >= max(_FILES_IN_A_RUN, len(asked) * 2 / 3)

    def _changed(self, folder: str, suffix: str) -> list[str]:
        paths = filter(self._survey.charges.__contains__, self._survey.starting_with(folder))
        return [path for path in paths if folder_of(path) == folder and suffix_of(path) == suffix]
