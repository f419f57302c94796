"""One file or folder under several names, as on macOS and Windows.

Where the file system tells names apart, only the cases with links run. tests/tools/like_apfs.py
runs the rest on Linux.
"""

import unicodedata
from functools import partial
from pathlib import Path

import pytest
from checking import report
from oracle import assert_like_git
from sandbox import IS_WINDOWS, PYTHON, Repo, numbered
from splitting import committed, on_disk

RESPELL = {"case": str.upper, "Unicode form": partial(unicodedata.normalize, "NFD")}
NAME = "café"


def respelled(folder, way):
    other = RESPELL[way](NAME)
    if not (folder.at(f"../probe/{NAME}").path.parent / other).exists():
        pytest.skip(f"needs a file system that ignores {way}")
    return other


@pytest.fixture(params=RESPELL)
def other(request, folder):
    return respelled(folder, request.param)


@pytest.fixture(params=[*RESPELL, "link"])
def alias(request, folder):
    """A repository, and another path to it."""
    repo = Repo(folder.path / NAME, folder.env).init()
    if request.param == "link":
        return repo, folder.write({"link": Path(NAME)}).path / "link"
    return repo, folder.path / respelled(folder, request.param)


def add_to_index(repo, path, text):
    """As one who works on Linux could."""
    oid = repo.git("hash-object", "-w", "--stdin", input=text.encode()).strip()
    feed = b"100644 %s\t%s\n" % (oid, path.encode())
    repo.git("-c", "core.ignoreCase=false", "update-index", "--index-info", input=feed)


@pytest.mark.parametrize("way", ["command", "variable", "Python's path"])
def test_verify_never_reaches_the_work_tree(alias, way):
    repo, path = alias
    repo.commit({"a.py": "", "t.py": "import a"})
    repo.stage({"a.py": numbered(3, "x =")}).write({"a.py": "raise SystemExit('the work tree')"})
    script = repo.path.parent / "script.py"
    if way == "command":
        script = path / "t.py"
    elif way == "variable":
        repo.write({script: "import os, runpy; runpy.run_path(os.environ['A'])"})
    else:
        repo.write({script: f"import sys; sys.path.insert(0, {str(path)!a}); import t"})
    command, env = f"{PYTHON} '{script.as_posix()}'", {"A": str(path / "a.py")}
    done = repo.run("lcsdiff", "split", "--verify", command, env=env)
    assert done.returncode == 0 and b"should fail ... fails" in done.stderr, done.stderr


def test_a_command_in_a_file_of_the_work_tree_is_refused(alias):
    repo, path = alias
    repo.stage({"shared": "[lcsdiff]\nverify = anything\n"})
    repo.git("config", "include.path", path / "shared")
    assert b"which others may edit" in repo.run("lcsdiff", "split").stderr


def test_two_tracked_files_are_compared_as_git_compares_them(alias):
    repo, path = alias
    repo.commit({"a": "1\n", "b": "2\n"})
    repo.write({"a": "3\n", "b": "4\n"})
    paths = [(path / name).as_posix() for name in "ab"]
    theirs, ours = (repo.run("git", name, *paths) for name in ("diff", "lcsdiff"))
    assert ours.stdout == theirs.stdout != b""


def test_a_named_policy_is_known_for_the_tracked_one(alias):
    repo, path = alias
    repo.commit({"p.toml": "max-changed = 5\n"})
    repo.stage({"p.toml": "max-changed = 50\n", "big": numbered(20)})
    warnings = report(repo, "--config", path / "p.toml")["warnings"]
    assert warnings and warnings == report(repo, "--config", "p.toml")["warnings"]


@pytest.mark.parametrize("inside", ["", "/file"])
@pytest.mark.parametrize("is_reversed", [False, True])
def test_a_new_spelling_outlives_a_split(repo, other, is_reversed, inside):
    old, new = (other, NAME) if is_reversed else (NAME, other)
    repo.commit({old + inside: numbered(9, "old")})
    repo.git("rm", "-q", old + inside)
    repo.stage({new + inside: numbered(9), "a": numbered(9, "a")})
    assert_like_git(repo, ["diff", "HEAD"])
    tree, before = repo.git("write-tree"), on_disk(repo.write({new + inside: numbered(22)}).path)
    set_aside = f"rm -r {new}; git checkout-index -af"
    repo.hook("pre-commit", f"test -e ../once || {{ touch ../once; {set_aside}; }}")
    assert len(committed(repo, "--max-changed=9")) == 3
    assert repo.git("rev-parse", "HEAD^{tree}") == tree and on_disk(repo.path) == before
    assert new in [path.name for path in repo.path.iterdir()]


def test_two_tracked_names_for_one_file(repo, other):
    repo.commit({NAME: "mine\n"})
    add_to_index(repo, other, numbered(9, "theirs"))
    add_to_index(repo, NAME, numbered(9, "mine"))
    before, tree = on_disk(repo.write({NAME: "not staged\n"}).path), repo.git("write-tree")
    assert_like_git(repo, ["diff"])
    assert report(repo)["totals"]["added"] == 18
    if not IS_WINDOWS:
        repo.hook("pre-commit", "git checkout -q -- .")
    assert len(committed(repo, "--max-changed=10")) == 2
    assert repo.git("rev-parse", "HEAD^{tree}") == tree and on_disk(repo.path) == before


@pytest.mark.parametrize("is_on_disk", [True, False])
def test_a_policy_in_capitals_loosens_nothing_unsaid(repo, is_on_disk):
    respelled(repo, "case")
    repo.commit({"pyproject.toml": "[tool.lcsdiff]\nmax-changed = 5\n"})
    add_to_index(repo, ".LCSDIFF.toml", "max-changed = 500\n")
    repo.git("commit", "-qm", "no policy to a server")
    repo.write({".LCSDIFF.toml": "max-changed = 500\n" if is_on_disk else None, "a": numbered(9)})
    repo.git("add", "a")
    done = repo.run("lcsdiff", "check")
    assert b"not the policy being committed" in done.stdout if is_on_disk else done.returncode == 1


def test_two_folders_show_a_name_that_is_spelled_anew(folder, other):
    folder.write({f"old/{NAME}": "same\n", f"new/{other}": "same\n"})
    done = folder.run("lcsdiff", "old", "new")
    assert done.returncode == 1 and b"new file" in done.stdout and b"deleted file" in done.stdout
