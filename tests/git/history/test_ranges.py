import json
import re
import tomllib

import pytest
from checking import charged, error, exempt, report, warnings
from sandbox import numbered


@pytest.fixture
def branched(repo):
    """topic has 7 lines in two commits; main has since gained 5,000."""
    repo.commit({"base": "1\n"})
    repo.git("checkout", "-qb", "topic")
    repo.commit({"a": numbered(3)})
    repo.commit({"a": numbered(7)})
    repo.git("checkout", "-q", "main")
    repo.commit({"big": numbered(5000)})
    return repo


def test_a_branch_is_checked_from_its_merge_base(branched):
    assert charged(branched, "--from-ref", "main", "--to-ref", "topic") == 7
    assert charged(branched, env={"PRE_COMMIT_FROM_REF": "main", "PRE_COMMIT_TO_REF": "topic"}) == 7
    branched.git("checkout", "-q", "topic")
    branched.git("merge", "-q", "--no-edit", "main")
    assert charged(branched, "--from-ref", "main") == 7


def test_a_range_goes_by_the_attributes_at_its_end(branched):
    branched.git("checkout", "-q", "topic")
    branched.commit({".gitattributes": "a linguist-generated\n"})
    branched.git("checkout", "-q", "main")
    assert exempt(branched, "--from-ref=main", "--to-ref=topic")["a"] == "generated"


def test_a_missing_base_is_an_error_with_the_fix(branched):
    assert "no commit called --output=x" in error(branched, "--from-ref=--output=x")
    branched.git("clone", "-q", "--depth=1", "--no-single-branch", branched.url, "../ci")
    shallow = branched.at("../ci")
    assert "git fetch --unshallow" in error(shallow, "--from-ref=main", "--to-ref=origin/topic")
    assert "git fetch --unshallow" in error(shallow, "--from-ref=HEAD~")


def test_with_nothing_staged_it_says_so(branched):
    done = branched.run("lcsdiff", "check")
    assert done.returncode == 0
    assert b"nothing was checked" in done.stdout and b"--from-ref" in done.stdout


def test_history_suggests_limits_that_pass(repo):
    for n in range(40):
        repo.commit(
            {f"f{n}": numbered(1500 if n in (7, 9) else n + 1), "uv.lock": numbered(n * 99)},
            f"c{n}",
        )
    text = repo.run("lcsdiff", "check", "--history", "100", "--max-files=9").stdout.decode()
    assert "would have stopped 2 of 40" in text and " c7\n" in text and "p95" in text
    pasted = text.rpartition(":\n")[2]
    assert tomllib.loads(pasted) == {"max-changed": 40, "max-files": 1, "warn-changed": 34}
    done = repo.write({".lcsdiff.toml": pasted}).run(
        "lcsdiff", "check", "--history=40", "--format=json"
    )
    result = json.loads(done.stdout)
    assert sum(bool(commit["violations"]) for commit in result["commits"]) == 2
    assert [bucket["commits"] for bucket in result["histogram"]] == [8, 20, 10, 0, 0, 2, 0, 0]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--from-ref main..topic", "write --from-ref main --to-ref topic"),
        ("--from-ref main... --to-ref topic", "write --from-ref main --to-ref HEAD"),
        ("--from-ref main --to-ref main..topic", "is a range"),
        ("--from-ref ^main", "no commit called ^main"),
        ("--from-ref topic^!", "no commit called"),
        ("--from-ref=", "no commit called"),
        ("--policy-ref nowhere", "no commit called nowhere"),
        ("--from-ref main --pre-push", "give only one"),
        ("--history 5 --pre-receive", "give only one"),
        ("--to-ref topic --pre-push", "--to-ref needs --from-ref"),
        ("--pre-receive", "nothing was checked"),
    ],
)
def test_what_would_count_nothing_is_refused(branched, flags, cause):
    assert cause in error(branched, *flags.split())


def test_an_empty_range_says_so(branched):
    result = report(branched, "--from-ref=topic", "--to-ref=topic~")
    assert not result["checked"] and "swapped?" in result["warnings"][0]["message"]
    assert "the range is empty" in warnings(branched, "--from-ref=main")


@pytest.mark.parametrize("depth", [["--depth=1"], []])
def test_the_advice_for_a_clone_of_one_branch_works(branched, depth):
    url = branched.url
    branched.git("clone", "-q", *depth, "--single-branch", "-b", "topic", url, "../ci")
    clone = branched.at("../ci")
    advice = re.search(r"run (git fetch .*')", error(clone, "--from-ref=origin/main"))
    assert clone.run("sh", "-c", advice[1]).returncode == 0
    assert charged(clone, "--from-ref=origin/main") == 7
    assert "did you mean origin/main?" in error(clone, "--from-ref=main")


def test_each_commit_is_named_in_every_format(repo):
    root = repo.commit({"root": numbered(1001, "root")}, "the root")
    repo.commit({"a": numbered(900, "a")})
    repo.commit({"b": numbered(900, "b")})
    waived = repo.commit({"c": numbered(2000, "c")}, "import\n\nlcsdiff-allow: a new\n library")
    last = repo.commit({"d": numbered(1002, "d")}, "<b> \x1b\n\nLcsdiff-Allow: no")
    repo.git("checkout", "-q", "--orphan", "other")
    repo.git("rm", "-qrf", ".")
    repo.commit()
    flags = "--from-ref=other", "--to-ref=main", "--each-commit"
    result = report(repo, *flags)
    assert [found["commit"] for found in result["violations"]] == [root, last]
    assert [commit["ok"] for commit in result["commits"]] == [False, True, True, True, False]
    assert result["waived"] == [{"id": waived, "title": "import", "reason": "a new library"}]
    for form in "text", "markdown", "github":
        text = repo.run("lcsdiff", "check", *flags, "--format", form).stdout.decode()
        assert all(word in text for word in (f"{root[:10]} the root", last[:10], "a new library"))
        assert "2 of 5 commits" in text and "\x1b" not in text
    assert len(report(repo, *flags, "--no-waivers")["violations"]) == 3
    assert report(repo, f"--from-ref={root}", "--to-ref=main~", "--each-commit")["ok"]
    assert charged(repo, f"--from-ref={root}", "--to-ref=main~") == 1800


def test_history_leaves_clean_merges_out(repo):
    repo.commit({"base": numbered(50)})
    for n in range(4):
        repo.git("checkout", "-qb", f"side{n}")
        repo.commit({f"f{n}": numbered(50, f"f{n}")})
        repo.git("checkout", "-q", "main")
        repo.git("merge", "--no-ff", "--no-edit", f"side{n}")
    result = json.loads(repo.run("lcsdiff", "check", "--history=9", "--format=json").stdout)
    assert len(result["commits"]) == 9 and result["histogram"][0]["commits"] == 0
    assert b"leaving out 4 clean merges" in repo.run("lcsdiff", "check", "--history=9").stdout


def test_a_blobless_clone_fetches_once(repo):
    repo.commit({f"f{n}": f"old {n}\n" for n in range(9)})
    repo.commit({f"f{n}": f"new {n}\n" for n in range(9)})
    repo.git("config", "uploadpack.allowFilter", "true")
    for n, line in enumerate(["lcsdiff check --from-ref HEAD~", "git lcsdiff --stat HEAD~ HEAD"]):
        repo.git("clone", "-qn", "--filter=blob:none", repo.url, f"../clone{n}")
        trace = repo.path.parent / f"trace{n}"
        done = repo.at(f"../clone{n}").run(*line.split(), env={"GIT_TRACE": str(trace)})
        assert b" 9 files" in done.stdout and trace.read_text().count("built-in: git fetch") == 1
