"""`lcsdiff OLD NEW`, by hand and as git's difftool."""

import os
from pathlib import Path

import pytest
from sandbox import INSTALL, SCRIPTS, needs_posix, numbered


def test_two_files_read_as_gits_diff(folder):
    folder.write({"a": numbered(9), "b": numbered(9).replace("4", "four")})
    for options in [], ["-U0"], ["-R"], ["--no-prefix", "--full-index"]:
        done = folder.run("lcsdiff", *options, "a", "b")
        assert done.stdout == folder.run("git", "diff", "--no-index", *options, "a", "b").stdout
        assert done.returncode == 1
    assert folder.run("lcsdiff", "-U", "0", "a", "b").stdout.endswith(b"-line 4\n+line four\n")


def test_the_same_content_prints_nothing(folder):
    folder.write({"a": "x y\n", "b": "x y\n", "c": "x  y\n"})
    for words in ["a", "b"], ["-w", "a", "c"]:
        done = folder.run("lcsdiff", *words)
        assert (done.returncode, done.stdout) == (0, b"")


def test_stdin_and_pipes(folder):
    (folder.write({"a": "1\n"}).path / "a").chmod(0o755)
    assert folder.run("lcsdiff", "-", "a", input=b"1\n").returncode == 0
    assert folder.run("lcsdiff", "a", "-", input=b"2\n").stdout.endswith(b"-1\n+2\n")
    assert folder.run("bash", "-c", "lcsdiff <(echo 1) <(echo 2)").stdout.endswith(b"-1\n+2\n")


def test_a_file_against_a_folder_or_nothing(folder):
    folder.write({"a": "1\n", "dir/a": "2\n"})
    assert b"+++ b/dir/a\n" in folder.run("lcsdiff", "a", "dir").stdout
    assert b"new file mode" in folder.run("lcsdiff", os.devnull, "a").stdout


def test_it_works_without_git(folder):
    done = folder.write({"a": "1\n", "b": "2\n"}).run(
        "lcsdiff", "a", "b", env={"PATH": str(SCRIPTS)}
    )
    assert done.stdout.endswith(b"-1\n+2\n")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("a missing", "missing: " + ("No such file" if os.name == "posix" else "")),
        ("a", "give two files"),
        ("- -", "only one side"),
        ("--formt=json a a", "did you mean --format?"),
        ("-w- a a", "unknown option -w-"),
        ("-U x a a", "-U must be a whole number"),
        ("a a -U", "-U needs a value"),
        ("--tidy=1 a a", "--tidy takes no value"),
    ],
)
def test_trouble_is_one_line_and_exit_code_2(folder, words, cause):
    done = folder.write({"a": ""}).run("lcsdiff", *words.split())
    [line] = done.stderr.decode().splitlines()
    assert done.returncode == 2 and cause in line


def test_a_patch_of_two_folders_turns_one_into_the_other(folder):
    folder.at("old").write({"same": "s\n", "sub/edit": "1\n", "gone": "g\n", "x": "file\n"})
    new = {"same": "s\n", "sub/edit": "2\n", "link": Path("nowhere"), "x/y": "folder\n"}
    (folder.at("new").write(new).path / "same").chmod(0o755)
    done = folder.run("lcsdiff", "old", "new/")
    assert done.returncode == 1
    folder.at("old").git("apply", input=done.stdout)
    assert folder.run("lcsdiff", "old", "new").returncode == 0
    assert (folder.path / "old/link").is_symlink()


def test_one_bad_entry_does_not_end_a_folder_diff(folder):
    folder.write({"old/pipe": "1\n", "old/z": "1\n", "new/z": "2\n"})
    needs_posix("a named pipe")
    os.mkfifo(folder.path / "new/pipe")
    done = folder.run("lcsdiff", "old", "new")
    assert done.returncode == 2 and b"new/pipe: not a regular file" in done.stderr
    assert done.stdout.startswith(b"diff --git a/z b/z")


@pytest.fixture
def tooled(repo):
    repo.commit({"sub/a": numbered(9), "gone": "g\n", "-x": "1\n", "same": "s\n"})
    repo.commit({"sub/a": numbered(10), "gone": None, "new": "n\n"})
    assert repo.run(*INSTALL).returncode == 0
    return repo.write({"-x": "2\n"})


@pytest.mark.parametrize("tool", ["-x lcsdiff", "-t lcsdiff", "--trust-exit-code"])
@pytest.mark.parametrize("mode", ["-y", "--dir-diff"])
def test_the_difftool_shows_repository_paths(tooled, tool, mode):
    expected = tooled.git("diff", "--no-ext-diff", "HEAD~")
    assert tooled.git("difftool", mode, *tool.split(), "HEAD~") == expected


def test_the_difftool_takes_the_options_for_two_files(tooled):
    assert b" sub/a | " in tooled.git("difftool", "-y", "-x", "lcsdiff --stat", "HEAD~")
    assert b"\n+++ b/sub/a\n" in tooled.git("difftool", "-y", "-x", "lcsdiff -u", "HEAD~")


def test_the_difftool_knows_renames_and_modes(tooled):
    tooled.git("mv", "same", "renamed")
    (tooled.path / "new").chmod(0o755)
    assert tooled.git("difftool", "-y", "HEAD") == tooled.git("diff", "--no-ext-diff", "HEAD")


@pytest.mark.parametrize("mode", ["-y", "--dir-diff", "--dir-diff --no-symlinks"])
def test_the_difftool_compares_what_git_compares(tooled, mode):
    tooled.git("config", "core.autocrlf", "true")
    tooled.write({"sub/a": numbered(11)})
    assert tooled.git("difftool", *mode.split()) == tooled.git("diff", "--no-ext-diff")


def test_a_difftool_that_cannot_see_its_helper_still_names_the_path(tooled):
    env = {
        "BASE": "sub/a",
        "GIT_EXTERNAL_DIFF": "git-difftool--helper",
        "GIT_DIFF_PATH_COUNTER": "1",
    }
    (tooled.write({"../tmp_a": "old\n"}).path / "../tmp_a").chmod(0o700)
    done = tooled.run("lcsdiff", "../tmp_a", "sub/a", env=env)
    assert done.returncode == 0 and done.stdout.startswith(b"diff --git a/sub/a b/sub/a\nindex ")


@pytest.mark.parametrize("flags", ["-u", "-up", "-u -N", "-U1 -a --show-c-function"])
def test_labels_as_gnu_diff_takes_them(folder, flags):
    (folder.write({"a": numbered(20), "b": numbered(19), "c": numbered(20)}).path / "c").chmod(
        0o755
    )
    for labels in ["-L", "x\t(revision 1)", "-Lx\t(working copy)"], ["--label=x", "--label", "y"]:
        for files in ("a", "b"), ("a", "c"), ("a", "missing"):
            ours, gnu = (
                folder.run(tool, *flags.split(), *labels, *files) for tool in ("lcsdiff", "diff")
            )
            assert (ours.returncode, ours.stdout) == (gnu.returncode, gnu.stdout)


def test_bundled_flags_and_exclusions_in_folders(folder):
    folder.write({"x/a": "1\n", "x/b.o": "1\n", "y/sub/new": "2\n", "y/build/c": "3\n"})
    done = folder.run("lcsdiff", "-ruNpx*.o", "--exclude", "bui?d", "x", "y")
    assert folder.at("x").run("patch", "-p1", input=done.stdout).returncode == 0
    assert folder.run("diff", "-rq", "x", "y").stdout == b"Only in x: b.o\nOnly in y: build\n"
    assert folder.run("lcsdiff", "-ruN", "missing", "y").stdout.count(b"new file mode") == 2
