"""The verdict depends on the change and the team's policy, and on nothing else."""

from pathlib import Path

import pytest
from checking import attempt, charged, error, exempt, report, warnings
from sandbox import numbered

BIG = numbered(5000)
TIGHT = "max-changed = 5\n"


@pytest.fixture(params=[".lcsdiff.toml", "pyproject.toml", "link"])
def strict(repo, request):
    """main has no policy; team has one, and topic adds 50 lines to that."""
    repo.commit({"web/pyproject.toml": "[tool.lcsdiff]\nmax-changed = 99\n"})
    repo.git("checkout", "-qb", "team")
    linked = {".lcsdiff.toml": Path("web/../ci/policy"), "ci/policy": TIGHT}
    repo.commit(linked if request.param == "link" else {request.param: "[tool.lcsdiff]\n" + TIGHT})
    repo.git("checkout", "-qb", "topic")
    repo.commit({"web/a": numbered(50)})
    return repo


def test_from_any_checkout(strict):
    flags = "--from-ref=team", "--to-ref=topic"
    strict.git("checkout", "-q", "main")
    strict.git("clone", "-q", "--mirror", ".", "../bare")
    strict.git("clone", "-qn", "-b", "topic", ".", "../none")
    strict.at("../none").git("branch", "team", "origin/team")
    for place in strict, strict.at("web"), strict.at("../bare"), strict.at("../none"):
        assert report(place, *flags)["violations"][0]["limit"] == 5


def test_from_a_sparse_checkout(strict):
    strict.git("sparse-checkout", "set", "--no-cone", "/web/")
    result = report(strict.stage({"web/b": numbered(50, "b")}))
    assert result["violations"][0]["limit"] == 5 and not result["warnings"]


def test_from_a_subfolder_of_a_linked_work_tree(strict):
    strict.hook("pre-commit", "cd web && lcsdiff check").git("worktree", "add", "-q", "../linked")
    linked = strict.at("../linked").stage({"web/b": numbered(50, "b")})
    passed, output = attempt(linked, "commit", "-m", "x")
    assert not passed and "over max-changed = 5" in output and "warning" not in output


def test_a_push_is_judged_by_its_own_policy_else_by_the_one_checked_out(strict):
    def pushing(name):
        return f"refs/heads/x {strict.rev(name)} refs/heads/x {'0' * 40}\n".encode()

    strict.git("checkout", "-qb", "free", "main")
    strict.commit({"b": numbered(50)})
    assert not report(strict, "--pre-push", input=pushing("topic"))["ok"]
    assert report(strict, "--pre-push", input=pushing("free"))["ok"]
    strict.git("checkout", "-q", "topic")
    assert not report(strict, "--pre-push", input=pushing("free"))["ok"]


def test_nothing_personal_changes_a_count(repo):
    repo.commit({".gitattributes": "* diff=mine\nmade linguist-generated\n", "small": "1\n"})
    repo.stage({"big": BIG, "MADE": "1\n", "made": "2\n"})
    repo.write({".git/info/attributes": "* linguist-generated -diff\n"})
    repo.git("replace", repo.rev(":big"), repo.rev(":small"))
    for key in "diff.mine.binary", "core.ignoreCase":
        repo.git("config", key, "true")
    assert charged(repo, env={"GIT_LITERAL_PATHSPECS": "1"}) == 5001


def test_a_policy_that_is_not_being_committed_is_named(repo):
    repo.commit({"a": ""})
    repo.stage({"big": BIG}).write({".lcsdiff.toml": 'exclude = ["*"]\n'})
    assert report(repo)["ok"] and "not the policy being committed" in warnings(repo)
    repo.git("commit", "-m", "x")
    assert "on disk" in warnings(repo, "--from-ref=HEAD~")
    repo.commit()
    repo.stage({"b": "1\n"}).write({".lcsdiff.toml": '# the same\r\nexclude = ["*"]\r\n'})
    assert warnings(repo) == ""


@pytest.mark.parametrize(
    ("file", "text", "gain"),
    [
        (".lcsdiff.toml", "max-changed = 9000", "what was 5001 changed lines"),
        ("pyproject.toml", '[tool.lcsdiff]\nexclude = ["*"]', "frees 5000 lines in big.py"),
        (".gitattributes", "* linguist-generated", "frees 5000 lines in big.py"),
        (".gitattributes", "* -diff", "frees 5000 lines in big.py"),
        (".gitattributes", "[attr]x binary\n* x", "frees 5000 lines in big.py"),
    ],
)
def test_a_change_that_exempts_itself(repo, file, text, gain):
    repo.commit({"a": ""})
    repo.git("checkout", "-qb", "topic")
    result = report(repo.stage({file: text, "big.py": BIG}))
    assert result["ok"] and exempt(repo)[file] is None
    assert any(file == w["path"] and gain in w["message"] for w in result["warnings"])
    repo.git("commit", "-m", "the rule", file)
    repo.commit()
    for flags in [], ["--each-commit"]:
        assert f"its own rules in {file}" in warnings(repo, "--from-ref=main", *flags)
        assert not report(repo, "--from-ref=main", "--policy-ref=main", *flags)["ok"]
    assert "own rules" not in warnings(repo, "--from-ref=HEAD~")


def test_a_loosening_is_named_even_before_it_is_used(repo):
    repo.commit({"ci.toml": "waivers = false\n"})
    said = warnings(repo.stage({"ci.toml": 'max-changed = "none"\n'}), "--config=ci.toml")
    assert "raises max-changed from 1000 to none, and turns waivers on" in said
    assert warnings(repo.stage({"ci.toml": "waivers = false\n" + TIGHT}), "--config=ci.toml") == ""


def test_a_tag_cannot_stand_in_for_the_trusted_branch(repo):
    repo.commit()
    repo.git("tag", "main")
    assert "main is ambiguous" in error(repo, "--policy-ref=main")
