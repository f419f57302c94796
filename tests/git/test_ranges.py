import json
import tomllib

import pytest
from checking import charged, error, exempt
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
    branched.git(
        "clone", "-q", "--depth=1", "--no-single-branch", f"file://{branched.path}", "../ci"
    )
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
