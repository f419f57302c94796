"""Real commits and pushes: through plain git, pre-commit and prek."""

import json
import shutil

import pytest
from sandbox import PROJECT, copy_of_project, numbered, package_settings


def plain_hooks(repo):
    shutil.copytree(PROJECT / "hooks", repo.path / ".git/hooks", dirs_exist_ok=True)


def attempt(repo, *words, env=None):
    done = repo.run("git", *words, env=env)
    return done.returncode == 0, (done.stdout + done.stderr).decode()


def test_it_counts_exactly_what_each_kind_of_commit_holds(repo):
    plain_hooks(repo)
    repo.commit({"a": "", "b": "", "c": ""})
    repo.stage({"a": numbered(1)}).write({"a": numbered(3), "b": numbered(10), "c": numbered(100)})
    for words, expected in (["b"], "(+10 -0)"), ([], "(+1 -0)"), (["-a"], "(+102 -0)"):
        passed, output = attempt(repo, "commit", "-m", "x", *words)
        assert passed and expected in output


@pytest.mark.parametrize("runner", ["git", "pre-commit", "prek"])
def test_commits_and_pushes(repo, runner):
    if runner == "git":
        plain_hooks(repo)
    else:
        source = copy_of_project(repo.at("../lcsdiff"))
        hooks = [{"id": "lcsdiff-check"}, {"id": "lcsdiff-check-push"}]
        config = {
            "repos": [{"repo": source.path.as_uri(), "rev": source.rev("HEAD"), "hooks": hooks}]
        }
        repo.write({".pre-commit-config.yaml": json.dumps(config)})
        # They install our dependencies, so they need the user's way to a package index.
        repo.env = repo.env | package_settings()
        done = repo.run(runner, "install", "-t", "pre-commit", "-t", "pre-push")
        assert done.returncode == 0, done.stderr
    repo.at("../remote").init("--bare")
    repo.git("remote", "add", "origin", "../remote")
    allow = {"LCSDIFF_ALLOW": "first import"}

    passed, output = attempt(repo.stage({"big": numbered(5000)}), "commit", "-m", "big")
    assert not passed and "over max-changed = 1000" in output, output
    passed, output = attempt(repo, "commit", "-m", "big", env=allow)
    assert passed and "first import" in output
    passed, output = attempt(repo, "push", "origin", "main")
    assert not passed and "over max-changed = 1000" in output
    assert attempt(repo, "push", "origin", "main", env=allow)[0]

    passed, output = attempt(repo.stage({"big": None}), "commit", "-m", "only a deletion")
    assert not passed and "(+0 -5000)" in output
    repo.git("reset", "-q", "--hard")

    repo.git("checkout", "-qb", "topic")
    passed, output = attempt(repo.stage({"a": numbered(600)}), "commit", "-m", "warned")
    assert passed and "over warn-changed = 400" in output
    passed, output = attempt(repo, "push", "origin", "topic")
    assert passed and "(+600 -0)" in output

    repo.git("checkout", "-q", "main")
    repo.commit({"more": numbered(5000, "other")})
    repo.git("push", "--no-verify", "origin", "main")
    repo.git("checkout", "-q", "topic")
    repo.git("merge", "--no-edit", "main")
    repo.commit({"a": numbered(605)})
    passed, output = attempt(repo, "push", "origin", "topic")
    assert passed and "(+5 -0)" in output
    assert attempt(repo, "push", "origin", ":topic")[0]

    if runner != "git":
        assert b"(+605 -0)" in repo.run(runner, "run", "--from-ref=main", "--to-ref=topic").stdout
        assert b"nothing was checked" in repo.run(runner, "run", "--all-files").stdout


def test_pushes_by_url_of_several_branches_and_past_a_merge(repo):
    plain_hooks(repo)
    repo.at("../remote").init("--bare")
    repo.git("remote", "add", "origin", "../remote")
    repo.commit({"base": numbered(3000)})
    repo.git("branch", "topic")
    repo.commit({"from main": numbered(3000, "other")})
    repo.git("push", "--no-verify", "origin", "main")
    repo.git("checkout", "-q", "topic")
    repo.commit({"a": "1\n"})
    assert "(+1 -0)" in attempt(repo, "push", "../remote", "topic")[1]
    repo.git("push", "origin", "topic")
    repo.git("merge", "--no-edit", "main")
    repo.commit({"from main": None})
    passed, output = attempt(repo, "push", "origin", "topic", "main:copy")
    assert not passed and "(+0 -3000)" in output and "refs/heads/copy:\n" in output
