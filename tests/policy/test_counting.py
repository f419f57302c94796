import json
import random
from pathlib import Path

import pytest
from checking import charged, error, exempt, report
from sandbox import numbered

BLOCK = numbered(10, "a block of code")


def test_the_first_commit_and_the_json_fields(repo):
    assert report(repo.stage({"a": "1\n2\n"})) == {
        "ok": True,
        "files": [
            {
                "path": "a",
                "old_path": None,
                "status": "added",
                "added": 2,
                "removed": 0,
                "charged": 2,
                "exempt": None,
                "exact": True,
            }
        ],
        "totals": {"added": 2, "removed": 0, "changed": 2, "files": 1},
        "violations": [],
        "warnings": [],
        "allowed": None,
        "waived": [],
        "ref": None,
        "checked": True,
        "suggested_exclude": None,
    }


def test_only_what_is_staged_counts(repo):
    repo.commit({"a": "1\n", "gone": "x\ny\n", "link": "text\n"})
    repo.stage({"a": "1\n2\n", "gone": None, "link": Path("to")})
    repo.write({"a": numbered(50), "later": numbered(50)}).git("add", "-N", "later")
    counts = {file["path"]: (file["added"], file["removed"]) for file in report(repo)["files"]}
    assert counts == {"a": (1, 0), "gone": (0, 2), "link": (1, 1)}


def test_renames(repo):
    repo.commit({"a": numbered(20), "b": BLOCK})
    repo.stage({"a": None, "a2": numbered(20), "b": None, "b2": BLOCK.replace("9", "nine")})
    files = [(f["old_path"], f["path"], f["charged"], f["exempt"]) for f in report(repo)["files"]]
    assert files == [("a", "a2", 0, "pure rename"), ("b", "b2", 2, None)]
    assert report(repo, "--count-renames")["totals"]["files"] == 2


@pytest.mark.parametrize(
    ("path", "content", "reason", "switch"),
    [
        ("web/package-lock.json", numbered(5000), "lock file", "--count-lock-files"),
        ("api.gen", numbered(5000), "generated", "--count-generated"),
        ("third/lib.c", numbered(5000), "vendored", "--count-vendored"),
        ("image", "\0" + numbered(5000), "binary", "--count-binary"),
    ],
    ids=lambda value: value[:12],
)
def test_exempt_by_default_yet_listed(repo, path, content, reason, switch):
    repo.commit({".gitattributes": "*.gen linguist-generated\nthird/** linguist-vendored=true\n"})
    repo.stage({path: content})
    assert (charged(repo), exempt(repo)) == (0, {path: reason})
    assert f"{path}  (exempt: {reason})" in repo.run("lcsdiff", "check").stdout.decode()
    assert charged(repo, switch) == 5000


def test_attributes_count_as_staged(repo):
    repo.stage({"a": "1\n"}).write({".gitattributes": "a linguist-generated\n"})
    assert exempt(repo)["a"] is None
    repo.stage().write({".gitattributes": ""})
    assert exempt(repo)["a"] == "generated"


def test_exclude_is_gitignore_syntax(repo):
    repo.stage({"x/y/a.snap": "1\n", "keep.snap": "1\n", "top/f": "1\n", "x/top/f": "1\n"})
    found = exempt(repo, "--exclude", "*.snap", "--exclude=!keep.snap", "--exclude=/top/")
    assert [path for path, reason in found.items() if reason] == ["top/f", "x/y/a.snap"]


@pytest.mark.parametrize(
    ("switch", "files", "raw", "left"),
    [
        ("--ignore-all-space", {"a": BLOCK.replace("a b", "\ta  b") + numbered(30)}, 20, 0),
        ("--ignore-blank-lines", {"a": "\n\r\n" + BLOCK + " \n\n" + numbered(30)}, 4, 1),
        ("--ignore-deleted-files", {"a": None, "b": "b\nnew\n"}, 41, 1),
        ("--ignore-moved", {"a": numbered(30) + BLOCK + "new\n"}, 21, 1),
        ("--ignore-moved", {"a": numbered(30), "b": "b\n" + BLOCK * 2}, 30, 10),
        ("--ignore-moved", {"a": numbered(30), "b": "b\n" + BLOCK.replace("5", "V")}, 20, 2),
        ("--ignore-moved --ignore-deleted-files", {"a": None, "b": "b\n" + BLOCK}, 50, 0),
        (
            "--ignore-moved -w",
            {"a": numbered(30), "b": "b\n" + BLOCK.replace("a b", " a b")},
            20,
            0,
        ),
    ],
)
def test_switches(repo, switch, files, raw, left):
    repo.commit({"a": BLOCK + numbered(30), "b": "b\n"})
    assert charged(repo.stage(files)) == raw
    result = report(repo, *switch.split())
    assert result["totals"]["changed"] == left
    assert sum(file["added"] + file["removed"] for file in result["files"]) == raw


@pytest.fixture
def diverged(repo):
    base = "}\n" + numbered(40) + "}\n"
    repo.commit({"both": base})
    repo.git("checkout", "-qb", "side")
    repo.commit({"big": numbered(5000), "both": base.replace("line 39\n}", "side")})
    repo.git("checkout", "-q", "main")
    repo.commit({"both": base.replace("}\nline 0", "main")})
    return repo


@pytest.mark.parametrize("linked", [False, True])
def test_a_merge_is_charged_only_for_what_it_adds(diverged, linked):
    repo = diverged
    if linked:
        repo.git("worktree", "add", "-q", "../linked")
        repo = repo.at("../linked")
    repo.git("merge", "--no-commit", "side")
    assert (charged(repo), charged(repo, "--ignore-moved")) == (0, 0)
    assert set(exempt(repo).values()) == {"brought in by a merge"}
    both = (repo.path / "both").read_text().replace("line 20\n", "slipped\nin\n")
    assert charged(repo.stage({"both": both, "big": numbered(5003), "extra": "1\n"})) == 7
    repo.commit()
    assert sizes_in_history(repo)[0] == 7


def sizes_in_history(repo):
    done = repo.run("lcsdiff", "check", "--history=9", "--format=json")
    return [commit["changed"] for commit in json.loads(done.stdout)["commits"]]


def test_a_clean_merge_passes_its_own_hook(diverged):
    diverged.hook("pre-merge-commit", "lcsdiff check")
    done = diverged.run("git", "merge", "--no-edit", "side")
    assert done.returncode == 0 and b"brought in by a merge" in done.stderr


def test_it_never_passes_because_it_failed_to_count(diverged):
    diverged.commit({"big": "mine\n"})
    diverged.run("git", "merge", "side")
    assert "big: has an unresolved conflict" in error(diverged)
    oid = diverged.stage({"big": "lost\n"}).rev(":big")
    diverged.lose(oid)
    assert oid in error(diverged)
    assert "git: " in error(diverged.write({".git/index": "damaged"}))


def test_outside_a_repository(folder):
    assert "not a git repository" in error(folder)


def test_personal_git_config_changes_no_count(repo):
    repo.commit({f"old{n}": numbered(30, f"f{n}") for n in range(4)})
    repo.stage(
        {f"old{n}": None for n in range(4)} | {f"new{n}": numbered(31, f"f{n}") for n in range(4)}
    )
    repo.write({"../home/attributes": "* -diff\n"})
    settings = {"core.attributesFile": "~/attributes", "diff.renameLimit": "1", "diff.renames": "0"}
    for key, value in (settings | {"diff.relative": "true"}).items():
        repo.git("config", "--global", key, value)
    assert charged(repo.at("sub")) == 4


def test_a_deleted_folder_keeps_the_attributes_that_went_with_it(repo):
    repo.commit({"v/.gitattributes": "* linguist-vendored\n", "v/a": numbered(3000)})
    assert charged(repo.stage({"v/.gitattributes": None, "v/a": None})) == 0


def test_reordered_functions_leave_no_scraps(repo):
    functions = [
        f"int f{n}(void)\n{{\n    if (test{n})\n        return 0;\n\n    work{n}();\n{tail}}}\n\n"
        for n, tail in enumerate(["", "    done();\n", "    {\n    }\n\n    return 1;\n"] * 8)
    ]
    repo.commit({"a.c": "".join(functions)})
    repo.stage({"a.c": "".join(random.Random(0).sample(functions, len(functions)))})
    assert charged(repo) > 100 and charged(repo, "--ignore-moved") == 0


@pytest.mark.parametrize(
    ("undo", "lines"),
    [
        ("rm -qf big", 5000),  # only the side had it
        ("rm -qf mine", 70),  # only we had it
        ("checkout side -- both", 3),  # our edit did not conflict
        ("checkout main -- both", 3),
    ],
)
def test_a_merge_is_charged_for_what_it_undoes(diverged, undo, lines):
    diverged.commit({"mine": numbered(70, "mine")})
    diverged.git("merge", "--no-commit", "side")
    diverged.git(*undo.split())
    assert charged(diverged) == lines
    diverged.commit()
    result = report(diverged, "--from-ref=HEAD^", "--each-commit")
    assert result["commits"][-1]["totals"]["changed"] == lines


def test_either_side_of_a_conflict_is_free(diverged):
    diverged.commit({"big": numbered(2000, "mine")})
    diverged.run("git", "merge", "side")
    for side in "main", "side":
        diverged.git("checkout", side, "--", "big")
        assert charged(diverged) == 0


def test_a_merge_follows_renames_on_either_side(repo):
    repo.commit({"a": numbered(50, "a"), "b": numbered(50, "b")})
    repo.git("checkout", "-qb", "side")
    repo.commit({"a": None, "a2": numbered(50, "a"), "b": numbered(55, "b")})
    repo.git("checkout", "-q", "main")
    repo.commit({"b": None, "b2": "top\n" + numbered(50, "b"), "a": numbered(55, "a")})
    repo.git("merge", "--no-commit", "side")
    assert report(repo)["totals"] == {"added": 0, "removed": 0, "changed": 0, "files": 0}


@pytest.mark.parametrize("path", ["yarn.lock", "made/a", "hidden", "skipped/a"])
def test_a_file_that_leaves_an_exempt_path_is_new(repo, path):
    rules = {".gitattributes": "made/* linguist-generated\nhidden -diff\n"}
    repo.commit(rules | {".lcsdiff.toml": 'exclude = ["skipped"]', path: numbered(5000)})
    assert charged(repo.stage({path: None, "a.py": numbered(5000)})) == 5000
    assert charged(repo.stage({"a.py": None, "skipped/b": numbered(5000)})) == 0


def test_text_that_git_takes_for_binary_or_for_one_line(repo):
    big = numbered(5000)
    repo.stage(
        {"cr": big.replace("\n", "\r"), "null": "#\0\n" + big, "wide": big.encode("utf-16le")}
    )
    repo.stage({"image": random.Random(0).randbytes(9000)})
    assert [found["path"] for found in report(repo)["warnings"]] == ["cr", "null", "wide"]
    repo.commit()
    assert charged(repo.stage({"null": big})) == 5000


@pytest.mark.parametrize(
    "path",
    """mise.lock mise.ci.lock esy.lock/index.json a/b.esy.lock/opam/x.1/opam JuliaManifest.toml
    env/Manifest-v1.11.toml .pnp.cjs pylock.dev.toml python.lock requirements.lock tool.py.lock
    requirements-dev.lock gradle/x.lockfile packages.a.lock.json Cargo.lock bun.lockb""".split(),
)
def test_newer_lock_files(repo, path):
    found = exempt(repo.stage({path: "1\n", "x/esy.lock/main.py": "2\n", "x/mise.py": "3\n"}))
    assert [name for name, reason in found.items() if reason == "lock file"] == [path]
