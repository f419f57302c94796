"""What `git lcsdiff` adds to the cases in test_like_git.py."""

import pytest
from terminal import on_terminal


@pytest.fixture
def edited(repo):
    repo.commit({"a": "1\n", "b": "same\n"})
    return repo.write({"a": "2\n", "b": "same\n"})


@pytest.mark.parametrize(
    ("words", "status", "prints"),
    [("", 0, True), ("--exit-code", 1, True), ("--exit-code b", 0, False), ("--quiet", 1, False)],
)
def test_exit_codes(edited, words, status, prints):
    done = edited.run("git", "lcsdiff", *words.split())
    assert (done.returncode, bool(done.stdout)) == (status, prints)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("nowhere", "unknown revision"),
        ("-I(", "a regular expression"),
        ("--fromat", "mean --format"),
    ],
)
def test_errors_are_one_line(edited, words, cause):
    done = edited.run("git", "lcsdiff", words)
    [line] = done.stderr.decode().splitlines()
    assert done.returncode == 2 and cause in line


@pytest.mark.parametrize("view", ["json", "html"])
def test_a_merge_never_gives_gits_text_in_place_of_data(edited, view):
    other = edited.git("commit-tree", "-m", "other", "HEAD^{tree}").strip()
    tree = edited.stage({"a": "<!--\n"}).git("write-tree").strip()
    merge = edited.git("commit-tree", "-m", "merge", "-p", "HEAD", "-p", other, tree).strip()
    done = edited.run("git", "lcsdiff", "--format", view, merge + b"^!")
    assert (done.returncode, done.stdout) == (2, b"") and b"a combined diff" in done.stderr


def test_two_paths_outside_a_repository_are_plain_files(edited):
    outside = edited.at("..").write({"x": "3\n", "y": "4\n"})
    assert edited.run("git", "lcsdiff", "a", "../x").stdout.endswith(b"-2\n+3\n")
    assert outside.run("git", "lcsdiff", "x", "y").stdout.endswith(b"-3\n+4\n")
    assert edited.git("lcsdiff", "a", "b").endswith(b"-1\n+2\n")


def test_it_uses_gits_pager(edited):
    env = {"GIT_PAGER": "sed s/^/paged:/"}
    assert on_terminal(edited, "git", "lcsdiff", env=env).startswith("paged:")
    assert "paged:" not in on_terminal(edited, "git", "--no-pager", "lcsdiff", env=env)
    assert "paged:" not in on_terminal(edited, "git", "-c", "pager.diff=false", "lcsdiff", env=env)


def test_long_work_shows_progress_on_a_terminal_only(edited):
    edited.write({".git/info/attributes": "a filter=slow"})
    edited.git("config", "filter.slow.clean", "sleep 0.6; cat")
    assert "Comparing files: " in on_terminal(edited, "git", "lcsdiff", "--stat")
    assert edited.run("git", "lcsdiff", "--stat").stderr == b""
