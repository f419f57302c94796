"""Output that tests record, to compare later runs with."""

import re
from collections import defaultdict
from functools import cache

from lcsdiff.policy.unread.patterns import anchored, literal
from lcsdiff.policy.unread.survey import (
    Reason,
    Survey,
    folder_of,
    folders_above,
    name_of,
    suffix_of,
)

SNAPSHOTS = "snapshots"

_RECORDED = "recorded by tests"
_ENDINGS = tuple(
    """.ambr .approved.json .approved.txt .golden .snap .snap.new .snapshot .storyshot
    .verified.json .verified.txt""".split()
)
_TESTS = re.compile(r"(?<![a-z])(?:test|spec|fixture|e2e)|Test")
_TEST_CODE = re.compile(r"^test_.*\.py$|^__init__|[._](?:spec|test)\.|Tests?\.")
_SURE_FOLDERS = frozenset(
    "_expected _snaps cassettes expectations expected out vcr_cassettes".split()
)
# Tests of a feature called "snapshot" are code, so in these folders the suffix must fit too.
_FOLDERS = frozenset(
    "baseline baselines golden goldens output outputs ref reference snapshot snapshots".split()
)
_SUFFIXES = frozenset(
    ".expected .html .json .out .output .stderr .stdout .txt .xml .yaml .yml".split()
)
_LEAST_PAIRS = 10


def is_test_code(path: str) -> bool:
    return bool(_TEST_CODE.search(name_of(path)))


class Snapshots:
    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._answers = cache(self._answers_in)

    def by_name(self, path: str) -> Reason | None:
        if path.endswith(_ENDINGS):
            return Reason(SNAPSHOTS, _RECORDED, ("*" + next(filter(path.endswith, _ENDINGS)),))
        if "/__snapshots__/" in "/" + path:
            return Reason(SNAPSHOTS, _RECORDED, ("__snapshots__/",))
        suffix, home = suffix_of(path), folder_of(path)
        if not _TESTS.search(home):
            return None
        is_test = suffix not in _SUFFIXES and is_test_code(path)
        for folder in reversed(folders_above(path)):
            name, place = name_of(folder).lower(), anchored(folder)
            if (name in _FOLDERS and suffix in _SUFFIXES) or (
                name in _SURE_FOLDERS and not is_test
            ):
                return Reason(SNAPSHOTS, _RECORDED, (place, f"{place}**/*{literal(suffix)}"))
        if suffix not in _SUFFIXES:
            return None
        if re.search(r"[._-]golden[._-]", name_of(path)):
            return Reason(SNAPSHOTS, _RECORDED, (f"{anchored(home)}*golden*",))
        if suffix in self._answers(home):
            above = [f"{anchored(up)}**/" for up in folders_above(path) if _TESTS.search(up)]
            patterns = tuple(f"{place}*{suffix}" for place in (anchored(home), *above))
            return Reason(SNAPSHOTS, "each beside a test's input, which changes far less", patterns)
        return None

    def _answers_in(self, folder: str) -> set[str]:
        """The suffix of the outputs, where cases come in pairs such as 1.sql and 1.out."""
        stems: dict[str, set[str]] = defaultdict(set)
        lines: dict[str, int] = defaultdict(int)
        for path in self._survey.starting_with(folder):
            if folder_of(path) == folder:
                stems[suffix_of(path)].add(path.removesuffix(suffix_of(path)))
                lines[suffix_of(path)] += self._survey.lines(path)
        return {
            output
            for output in _SUFFIXES.intersection(stems)
            for source in stems
            if len(stems[output] & stems[source]) >= max(_LEAST_PAIRS, 0.8 * len(stems[output]))
            and lines[output] > 2 * lines[source]
        }
