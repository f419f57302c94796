"""The refs of a server: where a pushed name really leads, and which branch holds the policy."""

import os
import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.history.commit_names import find_commit
from lcsdiff.git.history.pushes import Update
from lcsdiff.git.process import git_line

_NAMESPACE = re.compile("(?:refs/namespaces/[^/]+/)*")


class Default(NamedTuple):
    """A namespace's default branch. A repository without namespaces is the empty one."""

    ref: str
    commit: str | None
    known: Sequence[str]  # selects the commits that were checked before
    warning: str = ""


def namespace_of(ref: str) -> str:
    """As the start of its refs' full names."""
    found = _NAMESPACE.match(ref)
    return found[0] if found else ""


def targets(updates: Sequence[Update]) -> list[str]:
    """The full name of the ref that each one moves, through GIT_NAMESPACE and symbolic refs."""
    levels = filter(None, os.environ.get("GIT_NAMESPACE", "").split("/"))
    namespace = "".join(f"refs/namespaces/{level}/" for level in levels)
    # New tags can come by the thousand, and none is another name for a branch.
    return [
        namespace + ref
        if ref.startswith("refs/tags/") and not old.strip("0")
        else _followed(namespace + ref)
        for ref, old, _ in updates
    ]


@cache
def head_of(namespace: str) -> str:
    """A namespace need have no HEAD, and then goes by the name that the repository's gives."""
    head = _followed(f"{namespace}HEAD")
    return namespace + _followed("HEAD") if namespace and head == f"{namespace}HEAD" else head


def default_of(namespace: str, pushed: Sequence[str]) -> Default:
    """HEAD may name no branch, as after a plain `git init --bare`."""
    folder = f"{namespace}refs/heads/"
    known, branches = [f"--glob={folder}*"], _refs_in(folder)
    head = head_of(namespace)
    if commit := find_commit(head) if head == "HEAD" else _refs_in(head).get(head):
        return Default(head, commit, known)
    usual = [ref for ref in (f"{folder}main", f"{folder}master") if ref in branches]
    if namespace and not usual and (shared := default_of("", ())).commit:
        return shared._replace(known=[*shared.known, *known])
    if not (likely := usual or list(branches)):
        return Default(head, None, known)
    fault = f"the server's HEAD names {head}, which does not exist"
    fix = f"set it with git symbolic-ref {namespace}HEAD"
    if len(likely) > 1 and head not in pushed:
        raise LcsdiffError(f"{fault}, so there is no policy to go by; {fix}")
    warning = f"{fault}, so the policy is that of {likely[0]}" + f"; {fix}" * (head not in pushed)
    return Default(head if head in pushed else likely[0], branches[likely[0]], known, warning)


def _followed(ref: str) -> str:
    return git_line("symbolic-ref", "-q", ref, may_miss=True) or ref


def _refs_in(place: str) -> dict[str, str]:
    """By their exact names: for one that is missing, rev-parse would take a tag of that name."""
    listing = git_line("for-each-ref", "--format=%(refname) %(objectname)", place)
    return {ref: oid for ref, _, oid in (row.partition(" ") for row in listing.split("\n") if row)}
