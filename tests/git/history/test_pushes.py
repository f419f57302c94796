"""Real pushes, checked before they leave and on the server."""

import shutil
import subprocess

import pytest
from checking import attempt, report
from sandbox import PROJECT, numbered
from terminal import Session

BIG = numbered(5000)
WAIVED = "import\n\nLcsdiff-Allow: a new library"


def connect(repo, side):
    server = repo.at("../server").init("--bare")
    repo.git("remote", "add", "origin", "../server")
    repo.commit({"base": numbered(20), ".lcsdiff.toml": 'exclude = ["gen/"]\n'})
    repo.git("push", "origin", "main")
    hooks = repo.path / ".git/hooks" if side == "pre-push" else server.path / "hooks"
    shutil.copy(PROJECT / "hooks" / side, hooks)
    repo.git("checkout", "-qb", "topic")
    return repo


@pytest.fixture(params=["pre-push", "pre-receive"])
def guarded(repo, request):
    return connect(repo, request.param)


@pytest.fixture
def served(repo):
    return connect(repo, "pre-receive")


def push(repo, *words, env=None):
    return attempt(repo, "push", "origin", *words, env=env)


def move_main(repo, files):
    repo.git("checkout", "-q", "main")
    repo.commit(files, WAIVED)
    assert push(repo, "main", env={"LCSDIFF_ALLOW": "set-up"})[0]
    repo.git("checkout", "-q", "topic")


def test_what_the_remote_has_in_rebased_form_is_free(guarded):
    for name in "abc":
        guarded.commit({name: numbered(899, name), "base": numbered(21 + "abc".index(name))})
        assert push(guarded, "topic")[0]
    move_main(guarded, {"big": BIG, "base": numbered(20).replace("line 17", "context")})
    guarded.git("rebase", "main")
    for ref in "topic:another", "+topic":
        passed, output = push(guarded, ref)
        assert passed and " 0 changed lines" in output
    guarded.stage({"d": numbered(200, "d")}).git("commit", "--amend", "--no-edit")
    passed, output = push(guarded, "+topic")
    assert not passed and "1100 changed lines" in output


def test_branches_are_checked_and_other_refs_are_no_way_round(guarded):
    guarded.commit({"big": BIG})
    guarded.git("notes", "add", "-F", "big")
    assert push(guarded, "refs/notes/*", "topic:refs/tags/v1", "topic:refs/other/x")[0]
    passed, output = push(guarded, "main:refs/heads/fine", "topic")
    assert not passed and "refs/heads/topic:" in output and "5000 changed lines" in output
    assert push(guarded, "main:refs/heads/fine")[0] and push(guarded, ":fine")[0]


def test_main_merged_into_a_branch_is_free_unless_it_is_undone(guarded):
    guarded.commit({"a": "1\n"})
    assert push(guarded, "topic")[0]
    move_main(guarded, {"big": BIG})
    guarded.git("merge", "-s", "ours", "--no-edit", "main")
    assert "(+0 -5000)" in push(guarded, "topic")[1]
    guarded.git("reset", "--hard", "HEAD~")
    guarded.git("merge", "--no-edit", "main")
    guarded.commit({"a": "1\n2\n", "gen/x": BIG})
    passed, output = push(guarded, "topic")
    assert passed and "(+1 -0)" in output


@pytest.mark.parametrize(
    "rule", [{".lcsdiff.toml": "max-changed = 9000"}, {".gitattributes": "* -diff"}]
)
def test_a_server_goes_by_its_default_branch(served, rule):
    served.commit(rule | {"big": BIG})
    for ref in "topic", "topic:main":
        assert not push(served, ref, env={"LCSDIFF_ALLOW": "it leaks into a local server"})[0]
    move_main(served, rule)
    assert push(served, "topic")[0]


def test_a_trailer_frees_only_its_own_commit(served):
    served.commit({"a": numbered(600, "a")})
    served.commit({"big": BIG}, WAIVED)
    served.commit({"b": numbered(600, "b")})
    passed, output = push(served, "topic")
    assert not passed and "1200 changed lines" in output and "Reason: a new library" in output
    served.at("../server").hook("pre-receive", "lcsdiff check --pre-receive --each-commit")
    assert push(served, "topic")[0]
    move_main(served, {".lcsdiff.toml": "waivers = false"})
    served.commit({"more": numbered(2000, "more")}, WAIVED)
    passed, output = push(served, "topic")
    assert not passed and "waivers = false" in output


def test_a_rebased_commit_and_a_waived_one_hide_none_between_them(guarded):
    twin = guarded.commit({"twin": "1\n"})
    assert push(guarded, "topic:another")[0]
    guarded.git("reset", "--hard", "main")
    guarded.commit({"first": "1\n"}, WAIVED)
    guarded.commit({"big": BIG})
    guarded.git("cherry-pick", twin)
    guarded.commit({"last": "1\n"})
    passed, output = push(guarded, "topic")
    assert not passed and "5001 changed lines" in output


def test_a_broken_policy_gets_in_only_past_the_hook_and_can_be_repaired(served):
    served.commit({".lcsdiff.toml": "max-changed = x"})
    assert "not valid TOML" in push(served, "topic:main")[1]
    served.at("../server").git("fetch", served.path, "topic:main")
    served.commit({".lcsdiff.toml": ""})
    assert "in the server's policy" in push(served, "topic")[1]
    passed, output = push(served, "topic:main")
    assert passed and "repairs" in output


def test_a_new_server_whose_head_names_no_branch(repo):
    server = repo.at("../server").init("--bare")
    server.hook("pre-receive", "lcsdiff check --pre-receive --each-commit")
    server.git("symbolic-ref", "HEAD", "refs/heads/trunk")
    repo.commit({".lcsdiff.toml": "max-changed = 5"})
    assert attempt(repo, "push", "../server", "main")[0]
    repo.commit({"a": numbered(6)})
    passed, output = attempt(repo, "push", "../server", "main")
    assert not passed and "git symbolic-ref HEAD" in output


def test_stacked_branches_fare_in_one_push_as_in_two(guarded):
    guarded.commit({"a": numbered(600, "a")})
    guarded.git("checkout", "-qb", "on-top")
    guarded.commit({"b": numbered(600, "b")})
    assert not push(guarded, "on-top")[0]
    assert not push(guarded, "on-top", "topic:refs/for/main")[0]
    guarded.git("checkout", "-qb", "beside", "topic")
    guarded.commit({"c": numbered(1001, "c")})
    assert "1001 changed lines, over" in push(guarded, "beside", "topic")[1]
    passed, output = push(guarded, "on-top", "topic")
    assert passed and output.count("ok, 600 changed lines") == 2


def test_forks_of_one_new_commit_pass_in_the_order_that_lets_them(guarded):
    guarded.commit({"shared": numbered(600, "shared")})
    guarded.git("branch", "large")
    for number in range(3):
        guarded.commit({"small": numbered(number)})
    guarded.git("checkout", "-q", "large")
    guarded.commit({"large": numbered(600, "large")})
    assert not push(guarded, "large")[0] and push(guarded, "large", "topic")[0]


@pytest.fixture
def strict(repo):
    """A server with a hook and no branch; here, a policy and then a commit that breaks it."""
    repo.at("../server").init("--bare").hook("pre-receive", "lcsdiff check --pre-receive")
    repo.git("remote", "add", "origin", "../server")
    repo.commit({".lcsdiff.toml": "max-changed = 10\n"})
    repo.commit({"a": numbered(300)})
    return repo


@pytest.mark.parametrize("namespace", ["one", "one/two"])
@pytest.mark.parametrize("default", ["main", "trunk", "tr\xa0unk\xa0"])
def test_a_namespace_has_its_own_policy(strict, namespace, default):
    start = "".join(f"refs/namespaces/{level}/" for level in namespace.split("/"))
    inside = f"--receive-pack=GIT_NAMESPACE={namespace} git-receive-pack"
    assert push(strict, inside, f"HEAD~:refs/heads/{default}")[0]
    for words in (
        [inside, f"HEAD:{default}"],
        [inside, "HEAD:refs/heads/topic"],
        [inside, "HEAD:refs/heads/main"],
        [f"HEAD:{start}refs/heads/{default}"],
    ):
        passed, output = push(strict, *words)
        assert not passed and "over max-changed = 10" in output
    assert push(strict, inside, "HEAD~:refs/heads/topic")[0]
    server = strict.at("../server")
    server.git("symbolic-ref", f"{start}HEAD", f"{start}refs/heads/{default}")
    assert "over max-changed = 10" in push(strict, inside, "HEAD:topic")[1]


def test_a_new_policy_does_not_count_for_the_rest_of_its_push(strict):
    assert push(strict, "HEAD~:refs/heads/main")[0]
    strict.git("checkout", "-qb", "lax", "HEAD~")
    strict.commit({".lcsdiff.toml": ""})
    passed, output = push(strict, "lax:main", "main:refs/heads/topic")
    assert not passed and "push that first" in output


def test_a_new_namespace_goes_by_the_repositorys_policy(strict):
    assert push(strict, "HEAD~:refs/heads/main")[0]
    inside = "--receive-pack=GIT_NAMESPACE=new git-receive-pack"
    assert "over max-changed = 10" in push(strict, inside, "main")[1]


def test_no_other_name_gets_round_the_default_branch(strict):
    server = strict.at("../server")
    assert push(strict, "HEAD~:refs/heads/trunk")[0]
    strict.commit({".lcsdiff.toml": ""})
    server.git("symbolic-ref", "refs/other/alias", "refs/heads/trunk")
    for ref in "refs/heads/main", "refs/other/alias":
        assert "over max-changed = 10" in push(strict, f"HEAD:{ref}")[1]
    assert push(strict, "HEAD:refs/tags/refs/heads/main")[0]  # rev-parse takes it for HEAD's branch
    assert "over max-changed = 10" in push(strict, "HEAD:refs/heads/topic")[1]


def test_pre_push_takes_the_arguments_that_git_gives_a_hook(repo):
    connect(repo, "pre-push").hook("pre-push", 'exec lcsdiff check --pre-push "$@"')
    repo.commit({"a": "1\n"})
    assert push(repo, "topic")[0]
    repo.commit({"big": BIG})
    assert "too large" in push(repo, "topic")[1]


def test_pre_push_without_gits_list(repo):
    connect(repo, "pre-push")
    passed, output = push(repo, "main")
    assert passed and "nothing was checked" in output
    done = repo.run("lcsdiff", "check", "--pre-push", input=None, stdin=subprocess.DEVNULL)
    assert done.returncode == 2 and b"use_stdin" in done.stderr
    with Session(repo, "lcsdiff", "check", "--pre-push") as session:
        session.wait_for("nothing was checked")
    env = {"PRE_COMMIT_TO_REF": repo.commit({"big": BIG}), "PRE_COMMIT_REMOTE_NAME": "origin"}
    assert not report(repo, "--pre-push", env=env)["ok"]
    assert not report(repo, env=env | {"PRE_COMMIT_REMOTE_BRANCH": "refs/notes/x"})["checked"]


def test_a_push_past_a_merge_is_charged_for_what_lands(guarded):
    guarded.commit({"w": "1\n"})
    assert push(guarded, "topic")[0]
    guarded.commit({"a": numbered(600)})
    move_main(guarded, {"big": BIG})
    guarded.git("merge", "--no-edit", "main")
    guarded.commit({"a": numbered(600, "again")})
    passed, output = push(guarded, "topic")
    assert passed and "(+600 -0)" in output


def test_a_rebase_over_a_rename_is_free(guarded):
    move_main(guarded, {"a": numbered(3000)})
    guarded.git("merge", "main")
    for count in 3900, 4800:
        guarded.commit({"a": numbered(count)}, f"to {count}")
        assert push(guarded, "topic")[0]
    move_main(guarded, {"a": None, "b": numbered(3000)})
    guarded.git("rebase", "main")
    passed, output = push(guarded, "+topic")
    assert passed and " 0 changed lines" in output


def test_the_advice_fits_the_commit_at_fault(served):
    served.at("../server").hook("pre-receive", "lcsdiff check --pre-receive --each-commit")
    big = served.commit({"big": BIG}, f"{WAIVED}\n\nand more words")
    output = push(served, "topic")[1]
    assert "git commit --amend --only --trailer" in output and "but not as a trailer" in output
    served.commit({".lcsdiff.toml": "max-changed = 9000"})
    output = push(served, "topic")[1]
    assert f"git rebase -i {big[:10]}~" in output and "until it has landed" in output
