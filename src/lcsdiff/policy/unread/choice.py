"""Choose the few patterns that free the most lines."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import takewhile
from typing import NamedTuple

from lcsdiff.policy.counting import FileCount
from lcsdiff.policy.unread.patterns import anchored, ladders_from, literal, start_sparing
from lcsdiff.policy.unread.proof import Proof
from lcsdiff.policy.unread.survey import Reason, Survey, entry_of, folders_above, name_of, suffix_of
from lcsdiff.views.text import one_line

_POLICY_FILES = (".gitattributes", ".lcsdiff.toml", "pyproject.toml")
_FILES_OPENED = 1500
_PATTERNS_WEIGHED = 200
_PATTERNS_KEPT = 20
_LINES_WORTH_A_PATTERN = 200


class Exclusion(NamedTuple):
    pattern: str  # in gitignore syntax
    kind: str
    evidence: str  # one line


def find_unread(
    changes: Sequence[Sequence[FileCount]], tree: Mapping[bytes, str], read: Callable[[str], bytes]
) -> list[Exclusion]:
    """`changes` has an entry for each commit, newest first, and `tree` the newest one's blob ids.
    The pattern that frees the most lines comes first."""
    survey = Survey(changes, tree, read)
    proof = Proof(survey)
    found = dict(_candidates(survey, proof))
    # In one small change, a few lines can be what broke the limit.
    least = max(min(_LINES_WORTH_A_PATTERN, sum(map(survey.lines, survey.charges)) // 10), 1)
    taken: set[str] = set()
    chosen = []
    for pattern in sorted(found, key=lambda p: -sum(map(survey.lines, proof.files_of(p)))):
        paths = [path for path in proof.files_of(pattern) if path not in taken]
        freed = survey.commits(paths)
        if max(freed.values(), default=0) >= least:
            taken.update(paths)
            evidence = _evidence(found[pattern], paths, freed, survey)
            chosen.append((-freed.total(), Exclusion(pattern, found[pattern].kind, evidence)))
    return [exclusion for _, exclusion in sorted(chosen)[:_PATTERNS_KEPT]]


def _candidates(survey: Survey, proof: Proof) -> Iterator[tuple[str, Reason]]:
    """A pattern for each unread file that has none yet, from the most charged file down."""
    covered: set[str] = set()
    opened = weighed = 0
    for path in sorted(survey.charges, key=lambda path: (-survey.lines(path), path)):
        if path in covered or name_of(path) in _POLICY_FILES:
            continue
        if not (reason := proof.by_name(path)) and opened < _FILES_OPENED:
            opened += 1
            reason = proof.by_content(path)
        if reason and (pattern := _widest(path, reason, proof)):
            covered.update(proof.files_of(pattern))
            yield pattern, reason
        if (weighed := weighed + bool(reason)) == _PATTERNS_WEIGHED:
            return


def _widest(path: str, reason: Reason, proof: Proof) -> str | None:
    """Of the patterns that match equally many files, the first."""
    ladders = [[pattern] for pattern in reason.patterns]
    ladders += [[anchored(path)]] if ladders else [*ladders_from(path), *_sparing(path, proof)]
    proven = (step for ladder in ladders for step in takewhile(proof.files_of, ladder))
    fitting = (pattern for pattern in proven if path in proof.files_of(pattern))
    return max(fitting, key=lambda pattern: len(proof.files_of(pattern)), default=None)


def _sparing(path: str, proof: Proof) -> list[list[str]]:
    """Ladders for most of the nearest folder that cannot be excluded whole."""
    folder = next((up for up in folders_above(path) if not proof.files_of(anchored(up))), "")
    spared = proof.exceptions_in(folder) if folder else []
    if not spared or not (start := start_sparing(name_of(entry_of(folder, path)), spared)):
        return []
    glob = f"{anchored(folder)}{start}*"
    return [[glob + literal(suffix_of(path))], [glob]]


def _evidence(reason: Reason, paths: list[str], freed: Counter[int], survey: Survey) -> str:
    changed = sum(path in survey.charges for path in paths)
    text = f"{reason.why}; {_many(freed.total(), 'line')} in {_many(changed, 'file')}"
    if survey.commit_count > 1:
        text += f", {_many(len(freed), 'commit')}"
    if not any(path in survey.tree for path in paths):
        text += "; now deleted"
    return one_line(text)


def _many(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
