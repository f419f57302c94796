"""A tool's output that bears no mark, told by how it changes."""

from collections import Counter
from functools import cache

from lcsdiff.policy.unread.headers import GENERATED, PAGES, SITE, marked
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
_DATA = (".csv", ".tsv", ".xml", ".yaml", ".yml")
_DOCUMENTS = (*PAGES, ".md", ".mdx", ".rst")
_FILES_IN_A_SWEEP = 20
_LEAST_SWEEPS = 3
_BYTES_IN_A_DUMP = 500_000
_BYTES_IN_A_BUILT_PAGE = 150_000
_LINES_IN_A_REWRITE = 200


class Rebuilds:
    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._sweeps = cache(self._sweeps_in)
        self._builds = cache(self._builds_of)

    def by_changes(self, path: str) -> Reason | None:
        suffix, charges = suffix_of(path), self._survey.commits([path])
        if suffix in _ASSETS or name_of(path) in _ASSETS or "/_sources/" in path:
            for builds in map(self._builds, folders_above(path)):
                if builds is not None and 4 * len(set(charges) - builds) <= len(charges):
                    return Reason(SITE, "rebuilt with pages that name their tool")
        if suffix in _DOCUMENTS:
            sweeps = self._sweeps(folder_of(path), suffix)
            if sweeps and sweeps >= set(charges):
                return Reason(SITE, f"changed only {_FILES_IN_A_SWEEP} or more pages at a time")
        rewrites = sum(lines >= _LINES_IN_A_REWRITE for lines in charges.values())
        if rewrites and 4 * rewrites >= len(charges) and (excerpt := self._survey.excerpt(path)):
            how = f"changed in bulk by {rewrites} of {plural(len(charges), 'commit')}"
            is_data = excerpt.head[:1] in b"[{" or suffix in _DATA
            if excerpt.size >= _BYTES_IN_A_DUMP and is_data:
                return Reason(GENERATED, f"data of {excerpt.size // 1000:,} KB, {how}")
            if excerpt.size >= _BYTES_IN_A_BUILT_PAGE and suffix in PAGES and rewrites > 1:
                return Reason(SITE, f"a page of {excerpt.size // 1000:,} KB, {how}")
        return None

    def _builds_of(self, folder: str) -> set[int] | None:
        """The commits that changed this site's pages, if it is a generated site."""
        index = folder + "index.html"
        if index not in self._survey.newest or not marked(index, self._survey):
            return None
        pages = [path for path in self._survey.starting_with(folder) if path.endswith(PAGES)]
        return set(self._survey.commits(pages))

    def _sweeps_in(self, folder: str, suffix: str) -> set[int]:
        """People edit a page or two at a time. A tool rewrites dozens, and little else happens."""
        files: Counter[int] = Counter()
        for path in self._survey.starting_with(folder):
            if path.endswith(suffix) and folder_of(path) == folder:
                files.update(self._survey.commits([path]).keys())
        sweeps = {commit for commit, count in files.items() if count >= _FILES_IN_A_SWEEP}
        return sweeps if len(sweeps) >= max(_LEAST_SWEEPS, len(files) / 2) else set()
