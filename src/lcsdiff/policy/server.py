"""The check on a server, where nothing that the pusher controls may decide."""

from collections.abc import Iterator, Sequence

from lcsdiff.errors import LcsdiffError
from lcsdiff.git import pushes
from lcsdiff.git.names import find_commit
from lcsdiff.git.repository import Repository
from lcsdiff.git.snapshots import Snapshot
from lcsdiff.policy.checker import Checker
from lcsdiff.policy.verdict import Verdict


def check_received(
    repository: Repository,
    checker: Checker,
    updates: Sequence[pushes.Update],
    trusted: Snapshot | None,
    *,
    each_commit: bool,
) -> Iterator[Verdict]:
    default, warning = "", ""
    if updates and not trusted:
        default, warning = pushes.default_branch([update.ref for update in updates])
        trusted = repository.committed(find_commit(default))
    for update in updates:
        subject = pushes.push(repository, update, pushes.BRANCHES)
        warnings = [warning] * bool(warning)
        # A policy that cannot be read stops every push: let none in, and let its repair in.
        if update.ref == default:
            checker.terms(subject, repository.committed(subject.commit), pushed=True)
        try:
            terms = checker.terms(subject, trusted, pushed=True)
        except LcsdiffError as error:
            if update.ref != default:
                raise LcsdiffError(f"in the server's policy, {error}") from None
            terms = checker.terms(subject, repository.committed(None), pushed=True)
            warnings.append(f"judged by the defaults, as this push repairs {error}")
        terms = terms._replace(warnings=warnings)
        yield checker.check(subject, terms, each_commit=each_commit, on_server=True)
