"""Choose the few patterns that free the most lines."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from heapq import nlargest
from itertools import takewhile
from operator import itemgetter
from typing import NamedTuple

from lcsdiff.policy.counts import FileCount
from lcsdiff.policy.unread.patterns import anchored, ladders_from, literal, start_sparing
from lcsdiff.policy.unread.proof import Proof
from lcsdiff.policy.unread.survey import (
    Reason,
    Survey,
    entry_of,
    folder_of,
    folders_above,
    name_of,
    suffix_of,
)
from lcsdiff.text import one_line

_POLICY_FILES = (".gitattributes", ".lcsdiff.toml", "pyproject.toml")
_FILES_OPENED = 1500
_FILES_THAT_VOTE = 15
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
            reason = _main_reason(paths, survey, proof) or found[pattern]
            evidence = _evidence(reason, paths, freed, survey)
            chosen.append((-freed.total(), Exclusion(pattern, reason.kind, evidence)))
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

    def best(ladders: list[list[str]]) -> tuple[int, str | None]:
        proven = (step for ladder in ladders for step in takewhile(proof.files_of, ladder))
        fitting = [(len(files), step) for step in proven if path in (files := proof.files_of(step))]
        return max(fitting, key=itemgetter(0), default=(0, None))

    if reason.patterns:
        return best([[pattern] for pattern in (*reason.patterns, anchored(path))])[1]
    files, plain = best(ladders_from(path))
    more_files, intricate = best(_sparing(path, proof))
    # It is harder to read, so it must match a quarter more.
    return intricate if 4 * more_files > 5 * files else plain


def _sparing(path: str, proof: Proof) -> list[list[str]]:
    """Ladders for most of the nearest folder that cannot be excluded whole."""
    folder = next((up for up in folders_above(path) if not proof.files_of(anchored(up))), "")
    if not folder:
        return []
    # A package's own files may sit above its generated folders.
    ladders = [[f"{anchored(folder)}*/", f"{anchored(folder_of(folder))}*/*/"]]
    spared = proof.exceptions_in(folder)
    if spared and (start := start_sparing(name_of(entry_of(folder, path)), spared)):
        glob = f"{anchored(folder)}{start}*"
        ladders += [[glob + literal(suffix_of(path))], [glob]]
    return ladders


def _main_reason(paths: list[str], survey: Survey, proof: Proof) -> Reason | None:
    """A site's most charged file may be a script, say, though most of its lines are pages."""
    busiest = nlargest(_FILES_THAT_VOTE, paths, key=survey.lines)
    reasons = [reason for path in busiest if (reason := proof.reason(path))]
    votes = Counter(reason.kind for reason in reasons)
    return max(reasons, key=lambda reason: votes[reason.kind], default=None)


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
