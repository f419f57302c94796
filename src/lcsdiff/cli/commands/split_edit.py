"""`lcsdiff split -i`: the plan in git's sequence editor. An edit is kept until it is committed."""

import os
import subprocess
from collections.abc import Mapping
from contextlib import suppress

from lcsdiff.cli.terminal.output import complain
from lcsdiff.diff.content import decode_marked
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.process import git_line
from lcsdiff.programs import shell
from lcsdiff.split.planner import Plan
from lcsdiff.split.todo import Todo
from lcsdiff.text import from_os, to_os

_FILE = "LCSDIFF_PLAN"
_AGAIN = "the same command opens it again"


def edited(plan: Plan, env: Mapping[str, str]) -> Plan | None:
    """None if the user gave up."""
    repository, todo = plan.drafts.repository, Todo(plan)
    path, mark = _path(repository), to_os(todo.mark)
    # The mark is in a file of its own too, since the user may delete comments.
    if not _read(path) or _read(f"{path}.mark") != mark:
        if _read(path):
            os.replace(path, f"{path}.old")
            complain(f"your last edit was of another plan, and is now in {path}.old")
        _write(path, to_os(todo.text()))
        _write(f"{path}.mark", mark)
    editor = env.get("GIT_SEQUENCE_EDITOR") or repository.config.get("sequence.editor")
    editor = editor or git_line("var", "GIT_EDITOR")
    try:
        if status := subprocess.call(shell(editor, path), env=env, cwd=repository.top or None):
            raise LcsdiffError(f"the editor ended with exit code {status}")
        found = todo.plan_from(from_os(decode_marked(_read(path)).data))
    except LcsdiffError as error:
        raise LcsdiffError(f"{error}; your edit is kept in {path}, and {_AGAIN}") from None
    if not found or _read(path) == to_os(todo.text()):
        forget(repository)
    return found


def forget(repository: Repository) -> None:
    for suffix in "", ".mark":
        with suppress(FileNotFoundError):
            os.unlink(_path(repository) + suffix)


def _path(repository: Repository) -> str:
    return os.path.abspath(os.path.join(repository.git_dir, _FILE))


def _read(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read()
    except FileNotFoundError:
        return b""


def _write(path: str, data: bytes) -> None:
    with open(path, "wb") as file:
        file.write(data)
