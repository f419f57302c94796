"""No program in a work tree is run, even where PATH would find one."""

import os
import sys

import pytest
from sandbox import SCRIPTS, needs_posix
from systems import as_on
from terminal import on_terminal

from lcsdiff import programs

PLANTED = "git", "ps", "sh", "less", "rm", "readlink"


@pytest.fixture
def planted(repo, tmp_path):
    """Returns a function that names the programs which have run."""
    needs_posix("scripts as programs")
    log = tmp_path / "ran"
    log.touch()
    for name in PLANTED:
        repo.write({name: f"#!/bin/sh\necho {name} >> '{log}'\n"})
        (repo.path / name).chmod(0o755)
    repo.commit({"a": "1\n", "b": "1\n", ".gitattributes": "b diff=upper\n"})
    repo.git("config", "diff.upper.textconv", "tr a-z A-Z <")
    repo.stage({"a": "2\n", "b": "two\n"}).write({"b": "three\n"})
    return lambda: log.read_text().split()


@pytest.mark.parametrize("entry", [".", ""])
def test_every_command_passes_over_a_relative_entry(repo, planted, entry, tmp_path):
    git = programs.program("git")
    (tmp_path / "linked").symlink_to(SCRIPTS / "lcsdiff")
    as_on("no /proc", repo)
    env = {"PATH": entry + os.pathsep + repo.env["PATH"]}
    for expected, *command in (
        (b"+THREE", "git-lcsdiff"),
        (b"a | 2 +-", "git-lcsdiff", "--cached", "--stat=80,20"),
        (b"+2", "git-lcsdiff", "--cached", "--histogram"),
        (b"4 changed lines", tmp_path / "linked", "check", "--verbose"),
        (b"made 2 commits", "lcsdiff", "split", "--commit", "--max-files=1"),
        (b"diff.external", "lcsdiff", "install"),
        (b"+THREE", git, "diff"),
    ):
        done = repo.run(*command, env=env)
        assert expected in done.stdout + done.stderr and not planted(), command
    env |= {"GIT_PAGER": "lcsdiff pager", "LESS": "FRX"}
    assert "+ 2" in on_terminal(repo, "lcsdiff", "--color=never", "/dev/null", "a", env=env)
    assert not planted()


def test_windows_looks_only_in_path(folder, monkeypatch):
    for name in "git.exe", "tools/git.exe":
        (folder.write({name: ""}).path / name).chmod(0o755)
    monkeypatch.chdir(folder.path)
    monkeypatch.setenv("PATH", os.pathsep.join([".", "", f'"{folder.path / "tools"}"']))
    monkeypatch.setattr(sys, "platform", "win32")
    assert programs.program("git") == str(folder.path / "tools/git.exe")


def test_a_plain_command_needs_no_shell(folder, monkeypatch):
    needs_posix("a program with no suffix")
    (tool := folder.write({"tool": ""}).path / "tool").chmod(0o755)
    monkeypatch.setenv("PATH", str(folder.path))
    assert programs.shell("tool 'a b'", "$c") == [str(tool), "a b", "$c"]
    with pytest.raises(FileNotFoundError, match="'sh'"):
        programs.shell("tool | tool")


def test_a_missing_program_is_named(monkeypatch):
    monkeypatch.setenv("PATH", ".")
    with pytest.raises(FileNotFoundError, match="not found on PATH: 'sh'"):
        programs.program("sh")
