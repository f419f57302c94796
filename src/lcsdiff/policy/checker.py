"""The check from end to end: whose rules apply to a subject, what frees it, and what to advise."""

from functools import cached_property

from lcsdiff.git.caller.commit_command import committing
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.contents.snapshots import Snapshot
from lcsdiff.git.history.commit_names import find_commit
from lcsdiff.git.history.commits import records_between, with_every_waiver
from lcsdiff.git.history.revisions import Subject, without
from lcsdiff.git.history.waivers import reason_in, waiver_in
from lcsdiff.policy import attributes
from lcsdiff.policy.inspection import Inspection, Progress, Terms
from lcsdiff.policy.rules import Policy
from lcsdiff.policy.sources import USUAL_PATHS, Policies
from lcsdiff.policy.verdict import Finding, Verdict, judge
from lcsdiff.text import one_line

_NOTHING_STAGED = (
    "nothing is staged, so nothing was checked; "
    "to check a range, run lcsdiff check --from-ref origin/main --to-ref HEAD"
)


class Checker:
    def __init__(self, repository: Repository, policies: Policies, progress: Progress) -> None:
        self._repository = repository
        self._policies = policies
        self._progress = progress

    def terms(self, subject: Subject, trusted: Snapshot | None, *, pushed: bool) -> Terms:
        terms = self._terms(subject, trusted, pushed=pushed)
        return terms._replace(warnings=[*terms.warnings, *terms.policy.doubts()])

    def _terms(self, subject: Subject, trusted: Snapshot | None, *, pushed: bool) -> Terms:
        """The policy in what is judged, unless that is what is checked out, or it has none."""
        repository, policies = self._repository, self._policies
        if subject.commit:
            result = repository.committed(subject.commit)
        else:
            result = repository.staged((*USUAL_PATHS, attributes.FILE_NAME))
        if policies.named or trusted:
            policy = (
                policies.committed(trusted) if trusted and not policies.named else policies.named
            )
            return Terms(policies.completed(policy), result, trusted)
        is_elsewhere = subject.commit and (pushed or subject.commit != self._head)
        if is_elsewhere and (policy := policies.committed(result)):
            return Terms(policies.completed(policy), result)
        tracked = repository.committed(self._head) if subject.commit else result
        policy, warnings = policies.checked_out(tracked), []
        if name := policies.strays_from(tracked):
            which = "that is committed" if subject.commit else "being committed"
            warnings.append(f"judged by {name} as it is on disk, which is not the policy {which}")
        return Terms(policies.completed(policy), result, None, warnings)

    def check(
        self,
        subject: Subject,
        terms: Terms,
        *,
        each_commit: bool,
        allow: str = "",
    ) -> Verdict:
        policy = terms.policy
        if subject.empty:
            return _unchecked(subject.empty)
        subject = subject._replace(commits=with_every_waiver(subject.commits))
        verdict, counted = self._inspect(subject, terms, each_commit=each_commit)
        if not verdict.files and not subject.commit and len(subject.bases) < 2:
            return _unchecked(_NOTHING_STAGED)
        is_wanted = verdict.violations and not subject.commit
        message = committing().message(self._repository.git_dir) if is_wanted else b""
        allow = waiver_in(message) or allow
        verdict = verdict._replace(
            ref=subject.name, allowed=reason_in(allow) * policy.allows_waivers
        )
        if verdict.ok:
            return verdict
        from lcsdiff.policy.advice import on_folding, with_advice

        verdict = with_advice(verdict, counted, terms, allow=allow, message=message)
        if "fold" not in policy.switches:
            folding = terms._replace(policy=policy._replace(switches=policy.switches | {"fold"}))
            folded, _ = self._inspect(subject, folding, each_commit=each_commit)
            verdict = verdict._replace(
                advice=[*on_folding(folded, subject, terms), *verdict.advice]
            )
        return verdict

    def _inspect(
        self, subject: Subject, terms: Terms, *, each_commit: bool
    ) -> tuple[Verdict, Subject]:
        inspection = Inspection(self._repository, self._policies, terms, self._progress)
        if each_commit and subject.commit:
            return inspection.each_commit(subject), subject
        return _whole(inspection, subject, terms.policy)

    def only_rewords(self) -> bool:
        """An amend that stages nothing, as when a trailer is added, brings no line."""
        return not records_between(self._repository, ["HEAD"], None)

    @cached_property
    def _head(self) -> str | None:
        return find_commit("HEAD")


def _whole(inspection: Inspection, subject: Subject, policy: Policy) -> tuple[Verdict, Subject]:
    """Also returns what was counted."""
    waived = [commit for commit in subject.commits if commit.waiver and policy.allows_waivers]
    if not waived:
        return inspection.whole(subject), subject
    rest = without(subject, {commit.oid for commit in waived})
    # A sum of commits can be more than their whole, and a waiver must never be what stops one.
    if not (verdict := inspection.whole(rest)).ok and (whole := inspection.whole(subject)).ok:
        return whole, subject
    freed = inspection.each_commit(subject._replace(commits=waived))
    return verdict._replace(waived=freed.waived, notes=verdict.notes or freed.notes), rest


def _unchecked(reason: str) -> Verdict:
    return judge([], Policy())._replace(notes=[Finding(one_line(reason))], checked=False)
