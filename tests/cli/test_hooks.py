"""Real commits and pushes: through plain git, pre-commit and prek."""

import json
import re
import shutil
from pathlib import Path

import pytest
from checking import attempt
from sandbox import INSTALL, PROJECT, copy_of_project, numbered, package_settings


def plain_hooks(repo):
    shutil.copytree(PROJECT / "hooks", repo.path / ".git/hooks", dirs_exist_ok=True)


def recipe(heading):
    """The last block of code under that heading of the manual."""
    section = re.search(
        rf"(?s)## {heading}\n(.*?)\n## ", (PROJECT / "docs/hooks.md").read_text("utf-8")
    )
    return re.findall(r"(?s)```\w+\n(.*?)```", section[1])[-1]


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

    waived = "commit", "-m", "more", "--trailer", "Lcsdiff-Allow: a table"
    assert attempt(repo.stage({"table": numbered(1500, "row")}), *waived)[0]
    passed, output = attempt(repo, "push", "origin", "main")
    assert passed and "1500 changed lines waived" in output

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


@pytest.mark.parametrize("runner", ["husky", "lefthook", "pre-commit"])
def test_install_gives_the_lines_for_a_hook_manager_and_they_work(repo, runner):
    repo.commit({".gitignore": "node_modules\n"})
    if runner == "husky":
        if not shutil.which("npm"):
            pytest.skip("npm is not installed")
        file, start = ".husky/pre-commit", "echo theirs\n"
        npm = ("npm", "install", "--silent", "--no-save", "--prefix=.", "husky@9")
        assert repo.run(*npm, env={"HOME": str(Path.home())}).returncode == 0
        setup = ["node_modules/.bin/husky"]
    elif runner == "lefthook":
        file, start, setup = "lefthook.yml", "", ["lefthook", "install"]
        repo.write({file: "pre-commit:\n  commands:\n    theirs:\n      run: echo theirs\n"})
    else:
        file, start, setup = ".pre-commit-config.yaml", "repos:\n", ["pre-commit", "install"]
    assert repo.run(*setup).returncode == 0
    done = repo.run(*INSTALL, "--hook")
    assert done.returncode == 2 and file.encode() in done.stderr and b"--force" not in done.stderr
    repo.commit({file: start + done.stdout.decode()})

    passed, output = attempt(repo.stage({"a": numbered(900)}), "commit", "-m", "fits")
    assert passed and "(+900 -0)" in output
    passed, output = attempt(repo.stage({"b": numbered(900, "b")}), "commit", "--amend", "-m", "x")
    assert not passed and "(+1800 -0)" in output
    repo.commit()
    passed, output = attempt(repo.stage({"a": None, "b": None}), "commit", "-m", "only deletions")
    assert not passed and "(+0 -1800)" in output

    if runner != "pre-commit":
        repo.git("reset", "-q", "--hard")
        repo.git("checkout", "-q", "-b", "large")
        repo.commit({"c": numbered(1200, "c")})
        repo.git("checkout", "-q", "main")  # it is not what is checked out that is pushed
        text = recipe(runner)
        repo.write({".lefthook/pre-push/lcsdiff.sh": recipe("husky")})
        repo.write({file.replace("pre-commit", "pre-push"): text}).run(*setup)
        repo.at("../remote").init("--bare")
        passed, output = attempt(repo, "push", "../remote", "large")
        assert not passed and "1200 changed lines, over max-changed" in output
        if runner == "lefthook":
            repo.write({file: text.replace("use_stdin: true", "use_stdin: false")})
            assert "nothing was checked" in attempt(repo, "push", "../remote", "main")[1]


def test_amend_counts_the_whole_commit(repo):
    plain_hooks(repo)
    repo.commit({"a": numbered(900)})
    repo.git("config", "alias.fix", "commit --amen --no-edit")
    repo.stage({"b": numbered(900, "b")})
    for words in (
        ["commit", "--amend", "-m", "x"],
        ["fix"],
        ["-C", ".", "commit", "-qam", "x", "--am"],
    ):
        passed, output = attempt(repo, *words)
        assert not passed and "1800 changed lines" in output
    passed, output = attempt(repo, "commit", "--amend", "--no-amend", "--mess", "--amend")
    assert passed and "900 changed lines" in output

    repo.commit({"c": numbered(1500, "c")})
    passed, output = attempt(repo, "commit", "--amend", "-m", "reworded")
    assert passed and "1500 changed lines" in output and "only the message" in output
    passed, output = attempt(repo.stage({"c": numbered(100, "c")}), "fix")
    assert passed and "100 changed lines (+100 -0)" in output


def test_amend_is_told_by_its_date_where_git_cannot_be_seen(repo):
    script = "from lcsdiff.git.caller import ancestors; ancestors.up_to_git = list; import sys"
    script += "; from lcsdiff.cli.entries import lcsdiff; sys.exit(lcsdiff())"
    repo.stage({"a": numbered(9)}).git("commit", "-m", "x", "--date=2001-02-03 04:05:06")
    repo.hook("pre-commit", f"python -c '{script}' check")
    assert "(+10 -0)" in attempt(repo.stage({"b": "1\n"}), "commit", "--amend", "-m", "x")[1]
    assert "(+1 -0)" in attempt(repo.stage({"c": "2\n"}), "commit", "-m", "x")[1]


def test_a_hook_is_not_misled_by_what_it_inherits(repo):
    plain_hooks(repo)
    first = repo.commit({"a": "1\n"})
    repo.stage({"big": numbered(5000)}).write({"a": "2\n"})
    assert "over max-changed" in attempt(repo, "difftool", "-y", "-x", "git commit -m x #")[1]
    env = {"PRE_COMMIT_FROM_REF": first, "PRE_COMMIT_TO_REF": first}
    assert not attempt(repo, "commit", "-m", "x", env=env)[0]
    assert repo.rev("HEAD") == first
