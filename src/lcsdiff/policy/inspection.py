"""Judge one subject under one policy: as a whole, or commit by commit."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.contents.snapshots import Snapshot
from lcsdiff.git.history.commit_names import how_to_fetch
from lcsdiff.git.history.commits import (
    Commit,
    Record,
    is_cut_off,
    quick_records,
    records_between,
    versions_in,
)
from lcsdiff.git.history.revisions import Subject
from lcsdiff.parallel import ordered_map
from lcsdiff.policy import attributes
from lcsdiff.policy.attributes import TeamAttributes
from lcsdiff.policy.counting import Counter
from lcsdiff.policy.rules import Policy
from lcsdiff.policy.settling import settled
from lcsdiff.policy.sources import Policies
from lcsdiff.policy.verdict import Finding, Verdict, combined, judge
from lcsdiff.text import one_line, shown_name

Progress = Callable[[Iterable[Any], int, str], Iterable[Any]]
_Map = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]


class Terms(NamedTuple):
    """What a subject is judged by."""

    policy: Policy
    result: Snapshot  # the subject's own files
    trusted: Snapshot | None = None  # the source of the rules, where that is not the subject
    warnings: Sequence[str] = ()


class _Changed(NamedTuple):
    """The rules that the subject itself changes, as they were before it."""

    policy: Policy
    attributes: TeamAttributes
    policy_paths: Sequence[bytes]
    attribute_paths: Sequence[bytes]


class Inspection:
    def __init__(
        self, repository: Repository, policies: Policies, terms: Terms, progress: Progress
    ) -> None:
        self._repository = repository
        self._policies = policies
        self._terms = terms
        self._progress = progress
        self._trusted = terms.trusted and TeamAttributes(terms.trusted)

    def whole(self, subject: Subject) -> Verdict:
        if subject.adds_up:
            records = [
                record for own in self._records_of(subject.commits).values() for record in own
            ]
        else:
            records = records_between(
                self._repository, subject.bases, subject.end or subject.commit
            )
        self._repository.prefetch(versions_in(records))
        changed = self._changed_rules(subject, records)
        start = self._first_of(subject.bases)
        verdict = self._judge(records, start, self._terms.result, changed, self._over_files)
        return self._with_notes(verdict, changed)

    def each_commit(self, subject: Subject) -> Verdict:
        by_commit = self._records_of(subject.commits)
        records = [record for own in by_commit.values() for record in own]
        self._repository.prefetch(versions_in(records))
        changed = self._changed_rules(subject, records)

        def judge_one(commit: Commit) -> Verdict:
            start, result = self._first_of(commit.parents), self._repository.committed(commit.oid)
            verdict = self._judge(by_commit[commit.oid], start, result, changed, map)
            allowed = commit.waiver * self._terms.policy.allows_waivers
            return verdict._replace(commit=commit, allowed=allowed)

        verdicts = ordered_map(judge_one, subject.commits)
        parts = list(self._progress(verdicts, len(subject.commits), "Checking commits"))
        return self._with_notes(combined(parts), changed)

    def _records_of(self, commits: Sequence[Commit]) -> Mapping[str, list[Record]]:
        for commit in commits:
            if is_cut_off(self._repository, commit):
                raise LcsdiffError(f"cannot see the parent of {commit.oid[:10]}; {how_to_fetch()}")
        merges = [commit for commit in commits if len(commit.parents) > 1]
        found = quick_records(commit for commit in commits if len(commit.parents) < 2)
        listed = ordered_map(lambda c: records_between(self._repository, c.parents, c.oid), merges)
        found.update(zip((merge.oid for merge in merges), listed, strict=True))
        return {commit.oid: found[commit.oid] for commit in commits}

    def _first_of(self, commits: Sequence[str]) -> Snapshot:
        return self._repository.committed(commits[0] if commits else None)

    def _over_files(self, count: Callable[[Any], Any], records: Sequence[Any]) -> Iterable[Any]:
        return self._progress(ordered_map(count, records), len(records), "Counting files")

    def _judge(
        self,
        records: Sequence[Record],
        start: Snapshot,
        result: Snapshot,
        changed: _Changed | None,
        over: _Map,
    ) -> Verdict:
        policy, own = self._terms.policy, self._trusted or TeamAttributes(result)
        earlier = None if self._trusted else TeamAttributes(start)

        def under(policy: Policy, attributes: TeamAttributes) -> Verdict:
            counter = Counter(self._repository.objects, policy, attributes, earlier)
            return judge(settled(over(counter.count, records)), policy)

        verdict = under(policy, own)
        if not changed:
            return verdict
        from lcsdiff.policy.loosening import freed

        before = under(changed.policy, changed.attributes)
        # The files that hold the rules must be read, whatever they now say of themselves.
        kept = {*changed.policy_paths, *changed.attribute_paths}
        warnings = []
        for paths, trial in (
            (changed.policy_paths, (policy, changed.attributes)),
            (changed.attribute_paths, (changed.policy, own)),
        ):
            after = _keeping(kept, before, under(*trial), trial[0]) if paths else before
            if gains := list(freed(before, after)):
                warnings.append(_self_made(paths, gains))
        verdict = _keeping(kept, before, verdict, policy)
        return verdict._replace(warnings=[*verdict.warnings, *warnings])

    def _changed_rules(self, subject: Subject, records: Iterable[Record]) -> _Changed | None:
        if self._trusted:
            return None
        own = (pairs for pairs, _ in records if all(pair.old != pair.new for pair in pairs))
        paths = sorted({side.path for pairs in own for side in pairs[0].sides})
        in_policy = [path for path in paths if path in self._policies.paths]
        in_attributes = [path for path in paths if os.path.basename(path) == attributes.FILE_NAME]
        start = self._first_of(subject.bases)
        policy = self._terms.policy
        if in_policy:
            policy = self._policies.completed(None)
            with suppress(LcsdiffError):  # the change may be its repair
                policy = self._policies.completed(self._policies.committed(start))
        if policy == self._terms.policy:
            in_policy = []
        if not in_policy and not in_attributes:
            return None
        return _Changed(policy, TeamAttributes(start), in_policy, in_attributes)

    def _with_notes(self, verdict: Verdict, changed: _Changed | None) -> Verdict:
        notes = [*map(Finding, self._terms.warnings), *self._loosenings(changed)]
        return verdict._replace(notes=notes)

    def _loosenings(self, changed: _Changed | None) -> Iterator[Finding]:
        if changed and changed.policy_paths:
            from lcsdiff.policy.loosening import loosened

            if said := list(loosened(changed.policy, self._terms.policy)):
                yield _self_made(changed.policy_paths, said)


def _keeping(paths: set[bytes], before: Verdict, after: Verdict, policy: Policy) -> Verdict:
    files = [
        old if new.exempt and not old.exempt and new.pair.path in paths else new
        for old, new in zip(before.files, after.files, strict=True)
    ]
    return judge(files, policy)


def _self_made(paths: Sequence[bytes], effects: Sequence[str]) -> Finding:
    names = ", ".join(map(shown_name, paths[:3])) + " and others" * (len(paths) > 3)
    message = f"this change edits its own rules in {names}, which {', and '.join(effects)}"
    return Finding(one_line(message), path=paths[0])
