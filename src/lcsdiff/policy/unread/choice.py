"""Choose the few patterns that free the most lines."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from heapq import nlargest
from itertools import takewhile
from typing import NamedTuple

from lcsdiff.policy.counts import FileCount
from lcsdiff.policy.unread.covers import Cover, Covers
from lcsdiff.policy.unread.patterns import anchored, ladders_from
from lcsdiff.policy.unread.proof import Proof
from lcsdiff.policy.unread.survey import Reason, Survey, name_of
from lcsdiff.text import one_line

_POLICY_FILES = (".gitattributes", ".lcsdiff.toml", "pyproject.toml")
_FILES_OPENED = 1500
_FILES_THAT_VOTE = 15
_PATTERNS_WEIGHED = 100
_PATTERNS_KEPT = 40
_PATTERNS_WITH_SMALL_ONES = 15  # a longer policy is for those that free a large commit's worth
_LINES_WORTH_A_PATTERN = 200
_EXCEPTION = "but not this, which seems to be written by hand"


class Exclusion(NamedTuple):
    pattern: str  # in gitignore syntax; with "!", an exception to the last one without
    kind: str
    evidence: str  # one line


def find_unread(
    changes: Sequence[Sequence[FileCount]], tree: Mapping[bytes, str], read: Callable[[str], bytes]
) -> list[Exclusion]:
    """`changes` has an entry for each commit, newest first, and `tree` the newest one's blob ids.
    The pattern that frees the most lines comes first, and each is followed by its exceptions."""
    survey = Survey(changes, tree, read)
    proof = Proof(survey)
    found = sorted(_candidates(survey, proof), key=lambda both: -_lines(both[0].files, survey))
    # In one small change, a few lines can be what broke the limit.
    least = max(min(_LINES_WORTH_A_PATTERN, sum(map(survey.lines, survey.charges)) // 10), 1)
    large = 5 * least
    taken: set[str] = set()
    groups = []
    for cover, first_reason in found:
        paths = [path for path in cover.files if path not in taken]
        freed = survey.commits(paths)
        # A place that is gone is worth a line only if it alone made a commit large.
        is_gone = cover.pattern[0] == "/" and not any(path in survey.tree for path in paths)
        if max(freed.values(), default=0) >= (large if is_gone else least):
            taken.update(paths)
            reason = _main_reason(paths, survey, proof) or first_reason
            group = [Exclusion(cover.pattern, reason.kind, _evidence(reason, paths, freed, survey))]
            group += [Exclusion(f"!{own}", reason.kind, _EXCEPTION) for own in cover.exceptions]
            groups.append((freed.total(), group))
    chosen: list[Exclusion] = []
    for lines, group in sorted(groups, key=lambda both: (-both[0], both[1])):
        room = _PATTERNS_KEPT if lines >= large else _PATTERNS_WITH_SMALL_ONES
        if len(chosen) + len(group) <= room:
            chosen += group
    return chosen


def _candidates(survey: Survey, proof: Proof) -> Iterator[tuple[Cover, Reason]]:
    """A pattern for each unread file that has none yet, from the most charged file down."""
    covers = Covers(survey, proof)
    covered: set[str] = set()
    opened = weighed = 0
    for path in sorted(survey.charges, key=lambda path: (-survey.lines(path), path)):
        if path in covered or name_of(path) in _POLICY_FILES:
            continue
        if not (reason := proof.by_name(path)) and opened < _FILES_OPENED:
            opened += 1
            reason = proof.by_content(path)
        if reason and (cover := _best(path, reason, covers, covered, survey)):
            covered.update(cover.files)
            yield cover, reason
        if (weighed := weighed + bool(reason)) == _PATTERNS_WEIGHED:
            return


def _best(
    path: str, reason: Reason, covers: Covers, covered: set[str], survey: Survey
) -> Cover | None:
    """The most files for each line of the policy. Of equals, the first."""

    def is_mostly_unread(pattern: str) -> bool:
        """A file that is added there later goes uncharged, so it had better be unread too."""
        if not (cover := covers.of(pattern)):
            return False
        by_lines = _lines(cover.files, survey) >= 3 * _lines(cover.spared, survey)
        return by_lines and len(cover.files) >= 3 * len(cover.spared)

    def worth(cover: Cover) -> float:
        # One exception reads well. A list of them must earn its place.
        lines = 1 + len(cover.exceptions) + 3 * len(cover.exceptions[1:])
        return sum(path not in covered for path in cover.files) / lines

    if reason.patterns:
        patterns = [*reason.patterns, anchored(path)]
    else:
        ladders = ladders_from(path)
        patterns = [step for ladder in ladders for step in takewhile(is_mostly_unread, ladder)]
    fitting = (cover for cover in map(covers.of, patterns) if cover and path in cover.files)
    return max(fitting, key=worth, default=None)


def _lines(paths: Sequence[str], survey: Survey) -> int:
    return sum(map(survey.lines, paths))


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
