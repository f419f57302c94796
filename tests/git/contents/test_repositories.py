"""The driver, `git lcsdiff` and the check, in each kind of repository."""

import json
import shutil

import pytest
from oracle import assert_like_git
from sandbox import INSTALL


def clone(origin, *options):
    origin.git("config", "uploadpack.allowFilter", "true")
    origin.git("clone", "-q", *options, origin.url, "../clone")
    return origin.at("../clone")


def after(*commands):
    def make(origin):
        for command in commands:
            origin.git(*command.split())
        return origin

    return make


def worktree(origin):
    return after("worktree add -q ../linked")(origin).at("../linked")


def submodule(origin):
    outer = origin.at("../outer").init()
    outer.git("-c", "protocol.file.allow=always", "submodule", "add", str(origin.path), "inner")
    return outer.at("inner")


def apart(origin):
    shutil.move(origin.path / ".git", origin.path.parent / "store")
    origin.env = origin.env | {"GIT_DIR": "../store", "GIT_WORK_TREE": "."}
    return origin


KINDS = {
    "worktree": worktree,
    "submodule": submodule,
    "git dir apart": apart,
    "alternates": lambda origin: clone(origin, "--reference", str(origin.path)),
    "shallow": lambda origin: clone(origin, "--depth=2"),
    "partial": lambda origin: clone(origin, "--filter=blob:none"),
    "packed": after("gc -q"),
    "split index": after("config core.splitIndex true", "update-index --split-index"),
    "sparse index": after("sparse-checkout set --sparse-index sub"),
    "--object-format=sha256": after(),
    "--ref-format=reftable": after(),
}


def with_history(repo):
    for content in "0\n", "1\n2\n", "1\n3\n4\n":
        repo.commit({"sub/file": content, "far/file": content, ".gitattributes": "far/* -diff\n"})
    return repo


def totals(repo, *words):
    done = repo.run(*words, "check", "--format=json", *["--from-ref=HEAD~"] * (len(words) > 1))
    assert done.stderr == b""
    return json.loads(done.stdout)["totals"]


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind(folder, kind):
    if folder.run("git", "init", "-b", "main", *[kind] * kind.startswith("--")).returncode:
        pytest.skip(f"this git has no {kind}")
    repo = KINDS[kind](with_history(folder))
    assert totals(repo, "env", "lcsdiff") == {"added": 2, "removed": 1, "changed": 3, "files": 1}
    assert_like_git(repo, ["diff", "HEAD~", "HEAD"])
    assert_like_git(repo.write({"sub/file": "1\n3\n"}), ["diff"])
    assert repo.run(*INSTALL, "--hook").returncode == 0
    done = repo.run("git", "commit", "-qam", "shorter")
    assert b"1 changed line (+0 -1) in 1 file" in done.stderr


def test_bare(repo):
    bare = clone(with_history(repo), "--bare")
    assert_like_git(bare, ["diff", "HEAD~", "HEAD"])
    assert totals(bare, "env", "lcsdiff")["changed"] == 3
    assert b"give --from-ref" in bare.run("lcsdiff", "check").stderr


def test_from_elsewhere_and_from_a_subfolder(repo):
    with_history(repo).write({"sub/file": "x\n"})
    away = ["--git-dir", str(repo.path / ".git"), "--work-tree", str(repo.path)]
    assert_like_git(repo.at("../away"), [*away, "diff"])
    assert_like_git(repo.at(".git"), ["diff", "HEAD~", "HEAD", "--", "sub"])
    assert totals(repo.stage().at("far"), "lcsdiff")["changed"] == 4


def snapshot(repo):
    return {path: path.read_bytes() for path in (repo.path / ".git").rglob("*") if path.is_file()}


def test_a_sparse_index_is_not_written_out(repo):
    KINDS["sparse index"](with_history(repo)).stage({"sub/file": "staged\n"})
    before = snapshot(repo.write({"sub/file": "edited\r\n"}))
    for line in "lcsdiff check", "lcsdiff check --history 2", "git -c core.autocrlf=true lcsdiff":
        assert repo.run(*line.split()).returncode == 0
        assert snapshot(repo) == before, line


def test_diffing_and_checking_write_nothing(repo):
    repo.write({".gitattributes": "* ident diff=up\n"}).commit({"a": "$Id$\n", "touched": "same\n"})
    repo.git("config", "diff.up.textconv", "cat")
    repo.git("config", "diff.up.cachetextconv", "true")
    repo.git("config", "core.splitIndex", "true")
    repo.commit({"a": "$Id$\n1\n"})
    repo.write({"a": "$Id$\n2\n"}).stage().write({"a": "$Id$\n3\n", "touched": "same\n"})

    before = snapshot(repo)
    for line in "git lcsdiff", "lcsdiff check", "lcsdiff check --from-ref HEAD~":
        assert repo.run(*line.split()).returncode == 0
    assert repo.driven("-c", "diff.autoRefreshIndex=false", "diff").stdout.count(b"diff --git") == 1
    assert snapshot(repo) == before
