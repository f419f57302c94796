"""The check on a server, where nothing that the pusher controls may decide."""

from collections.abc import Sequence
from functools import cache, partial

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.contents.snapshots import Snapshot
from lcsdiff.git.history import pushes, server_refs
from lcsdiff.git.history.revisions import Subject
from lcsdiff.git.history.server_refs import Default
from lcsdiff.policy.batches import Pushed, judge_together
from lcsdiff.policy.checker import Checker
from lcsdiff.policy.verdict import Finding, Verdict
from lcsdiff.text import one_line


def check_received(
    repository: Repository,
    checker: Checker,
    updates: Sequence[pushes.Update],
    trusted: Snapshot | None,
    *,
    each_commit: bool,
) -> list[Verdict]:
    updates = [update for update in updates if not update.deletes]
    targets = server_refs.targets(updates)

    @cache
    def default_of(namespace: str) -> Default:
        if trusted:
            return Default("", None, [f"--glob={start}refs/heads/*" for start in ("", namespace)])
        return server_refs.default_of(namespace, targets)

    def judge(target: str, subject: Subject) -> Verdict:
        default = default_of(server_refs.namespace_of(target))
        warnings = [default.warning] * bool(default.warning)
        # A policy that cannot be read stops every push: let none in, and let its repair in.
        if target == default.ref:
            checker.terms(subject, repository.committed(subject.commit), pushed=True)
        try:
            terms = checker.terms(
                subject, trusted or repository.committed(default.commit), pushed=True
            )
        except LcsdiffError as error:
            if target != default.ref:
                raise LcsdiffError(f"in the server's policy, {error}") from None
            terms = checker.terms(subject, repository.committed(None), pushed=True)
            warnings.append(f"judged by the defaults, as this push repairs {error}")
        terms = terms._replace(warnings=[*terms.warnings, *warnings])
        verdict = checker.check(subject, terms, each_commit=each_commit)
        if not verdict.ok and target != default.ref and default.ref in targets:
            late = f"judged by {default.ref} as it was; if its policy changes, push that first"
            verdict = verdict._replace(notes=[*verdict.notes, Finding(one_line(late))])
        return verdict

    batch = []
    for update, target in zip(updates, targets, strict=True):
        namespace = server_refs.namespace_of(target)
        is_branch = update._replace(ref=target.removeprefix(namespace)).is_checked
        if is_branch or update.is_checked or target == server_refs.head_of(namespace):
            batch.append(Pushed(update, default_of(namespace).known, partial(judge, target)))
    return judge_together(repository, batch)
