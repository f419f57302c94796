"""What can be told here of macOS and Windows, by standing in for the part that differs."""

import errno
import os
import runpy
import sys

import pytest
from sandbox import IS_WINDOWS, PROJECT

from lcsdiff.cli.commands import install
from lcsdiff.cli.terminal import output

BUILD = runpy.run_path(str(PROJECT / "src/native/build_hook.py"))


@pytest.mark.parametrize(
    ("platform", "tag"),
    [
        ("macosx-14.6-arm64", "macosx_14_0_arm64"),
        ("macosx-15-x86_64", "macosx_15_0_x86_64"),
        ("macosx-10.9-universal2", "macosx_10_13_universal2"),
        ("macosx-10.15-arm64", "macosx_11_0_arm64"),
        ("freebsd-14.1-RELEASE-amd64", "freebsd_14_1_release_amd64"),
        ("win-amd64", "win_amd64"),
    ],
)
def test_the_wheels_tag_is_one_that_installers_take(platform, tag):
    assert BUILD["platform_tag"](platform) == tag


def test_a_mac_build_is_for_what_its_tag_promises():
    flags = " ".join(BUILD["target_flags"]("macosx-10.9-universal2"))
    assert flags == "-arch arm64 -arch x86_64 -mmacosx-version-min=10.13"


def test_a_latin_1_byte_in_config_where_python_is_strict_about_names(repo):
    repo.commit({"f": "a\n"})
    settings = (repo.path / ".git/config").read_bytes()
    repo.write({"f": "b\n", ".git/config": settings + b"[user]\nname = Ren\xe9\n"})
    as_windows = "import os; os.fsdecode = bytes.decode; " * (not IS_WINDOWS)
    start = as_windows + "from lcsdiff.cli.entries import git_lcsdiff; git_lcsdiff()"
    done = repo.run(sys.executable, "-c", start)
    assert (done.stdout, done.stderr) == (repo.git("diff"), b"")


def test_install_writes_the_full_path_of_an_exe(folder, monkeypatch):
    program = folder.write({"lcsdiff-driver.exe": ""}).path / "lcsdiff-driver.exe"
    program.chmod(0o755)
    monkeypatch.setattr(sys, "argv", [str(folder.path / "lcsdiff")])
    assert install._command("lcsdiff-driver") == program.as_posix()


def test_a_pipe_that_is_closed_as_on_windows(monkeypatch):
    def refuse(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    with monkeypatch.context() as patched, pytest.raises(BrokenPipeError):
        patched.setattr(os, "write", refuse)
        output.write(b"x")


def test_where_no_process_can_be_read_install_leaves_out_the_driver(repo):
    start = (
        "from lcsdiff.git.caller import ancestors; ancestors._read = lambda pid: open('/no/such')"
    )
    install = (
        sys.executable,
        "-c",
        f"{start}; from lcsdiff.cli.entries import lcsdiff; lcsdiff()",
        "install",
    )
    assert b"cannot see git's options here, so" in repo.run(*install).stdout
    settings = repo.git("config", "-l")
    assert b"\npager.diff=" in settings and b"diff.external" not in settings
    assert b"cannot see git's options" in repo.run(*install, "--driver").stdout
    assert b"diff.external=" in repo.git("config", "-l")


@pytest.mark.parametrize("null", ["/dev/null", os.devnull])
def test_a_difftool_that_sees_only_two_files_compares_what_git_would(repo, null):
    repo.commit({"f": "a\nb\n"})
    repo.git("config", "core.autocrlf", "true")
    repo.write({"f": "a\nc\n", "../smudged": "a\r\nb\r\n"})
    env = {"BASE": "f", "GIT_DIFF_PATH_COUNTER": "1", "GIT_EXTERNAL_DIFF": "git-difftool--helper"}
    assert repo.run("lcsdiff", "../smudged", "f", env=env).stdout.endswith(b" a\n-b\n+c\n")
    assert b"new file" in repo.run("lcsdiff", null, "f", env=env).stdout
