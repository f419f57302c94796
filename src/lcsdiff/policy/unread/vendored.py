"""Other people's code. A folder's name raises the question, and its contents answer it."""

import re
from functools import cache, cached_property
from itertools import filterfalse

from lcsdiff.policy.unread.owners import Owners, is_licence
from lcsdiff.policy.unread.patterns import anchored
from lcsdiff.policy.unread.survey import Reason, Survey, entry_of, folder_of, folders_above, name_of

VENDORED = "vendored"

# A shelf is a folder that holds packages. Its names, without case or punctuation, surest first.
_INSTALLED = frozenset("bowercomponents godeps jspmpackages nodemodules sitepackages".split())
_BORROWED = frozenset("3rdparty thirdparty vendor vendored".split())
_LIKELY = frozenset(
    """3rd bundled carthage dep dependencies deps extern external externals extlib extlibs pods
    subprojects vendors""".split()
)
_PREBUILT = (".framework/", ".xcframework/", ".yarn/plugins/", ".yarn/releases/", ".yarn/sdks/")
_SHELVES = _INSTALLED | _BORROWED | _LIKELY

_MANIFESTS = ("modules.txt", "vendor.txt", "vendor.json", "autoload.php", "Manifest.lock")
_LINES_IN_A_DROP = 200
_EDITS_OF_OWN_CODE = 5
_NEIGHBOURS_THAT_VOUCH = 3


class Vendored:
    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._shelves = cache(_shelves_over)
        self._packages = cache(self._packages_on)

    def by_name(self, path: str) -> Reason | None:
        for shelf in self._shelves(folder_of(path)):
            if reason := self._packages(shelf).get(entry_of(shelf, path)):
                return reason
        strays = map(self._strays.get, reversed(folders_above(path))) if self._strays else ()
        return next(filter(None, strays), None)

    def _packages_on(self, shelf: str) -> dict[str, Reason]:
        """The shelf's folders and files that are vendored."""
        name, whole = _plain(shelf), anchored(shelf)
        paths = self._survey.starting_with(shelf)
        entries: dict[str, list[str]] = {}
        for path in paths:
            entries.setdefault(entry_of(shelf, path), []).append(path)
        is_listed = any(shelf + file in entries for file in _MANIFESTS)
        if name in _INSTALLED or is_listed or shelf.endswith(_PREBUILT):
            return dict.fromkeys(entries, Reason(VENDORED, "put there by a package tool", (whole,)))
        if not self._survey.commits(paths):
            return {}
        owners = {entry: self._owners.of(files) for entry, files in entries.items()}
        foreign = [entry for entry in entries if owners[entry] == "theirs"]
        why = f"another licence or copyright in {len(foreign)} of {len(entries)} entries"
        unknown = [entry for entry in entries if owners[entry] == "unknown"]
        if name in _BORROWED and (foreign or self._comes_in_bulk(shelf, paths)):
            why = why if foreign else f"named {name_of(shelf)}, and changed in bulk"
            foreign += [entry for entry in unknown if not self._is_worked_on(entries[entry])]
        elif name in _LIKELY and len(foreign) >= _NEIGHBOURS_THAT_VOUCH:
            foreign += [entry for entry in unknown if self._is_seldom_changed(entries[entry])]
        return {
            entry: Reason(VENDORED, why, (whole, f"{whole}*/", anchored(entry)))
            for entry in foreign
        }

    @cached_property
    def _strays(self) -> dict[str, Reason]:
        """Packages on no shelf. With no name to go by, only a licence and a history can tell."""
        licences: dict[str, list[str]] = {}
        for path in filter(is_licence, self._survey.newest):
            if (folder := folder_of(path)) and not self._shelves(folder):
                licences.setdefault(folder, []).append(path)
        why = "seldom changed, and under someone else's licence"
        return {
            folder: Reason(VENDORED, why, (anchored(folder),))
            for folder, files in licences.items()
            if self._is_seldom_changed(self._survey.starting_with(folder))
            and self._owners.is_licensed_by_others(files)
        }

    def _is_seldom_changed(self, paths: list[str]) -> bool:
        """In one commit of fifty at most. A short history cannot tell."""
        most = self._survey.commit_count // 50
        return most >= 2 and len(self._survey.commits(paths)) <= most

    def _comes_in_bulk(self, shelf: str, paths: list[str]) -> bool:
        """Deep in the source, "vendor" may be the business's word, but then it has no packages."""
        has_packages = any(folder_of(path) != shelf for path in paths)
        drops, edits = self._drops_and_edits(paths)
        return drops >= edits and (has_packages or not folder_of(shelf))

    def _is_worked_on(self, paths: list[str]) -> bool:
        drops, edits = self._drops_and_edits(paths)
        return edits >= max(_EDITS_OF_OWN_CODE, 2 * drops)

    def _drops_and_edits(self, paths: list[str]) -> tuple[int, int]:
        sizes = self._survey.commits(paths).values()
        drops = sum(size >= _LINES_IN_A_DROP for size in sizes)
        return drops, len(sizes) - drops

    @cached_property
    def _owners(self) -> Owners:
        own = (path for path in self._survey.tree if not self._shelves(folder_of(path)))
        return Owners(self._survey, filterfalse(is_licence, own))


def _shelves_over(folder: str) -> list[str]:
    """Outermost first."""
    folders = [*reversed(folders_above(folder)), folder]
    return [shelf for shelf in folders if _plain(shelf) in _SHELVES or shelf.endswith(_PREBUILT)]


def _plain(folder: str) -> str:
    return re.sub("[._ -]", "", name_of(folder).lower())
