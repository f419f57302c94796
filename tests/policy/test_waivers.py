"""One trailer frees a commit in every place, and each place says how much that was."""

import re
import shutil

import pytest
from checking import attempt, report
from sandbox import PROJECT, numbered
from systems import as_on

TRAILER = "Lcsdiff-Allow: a table"
MANUAL = (PROJECT / "docs/hooks.md").read_text("utf-8")


@pytest.fixture
def stopped(repo):
    """1,500 lines are staged on a branch, with hooks here and on the server."""
    server = repo.at("../server").init("--bare")
    repo.git("remote", "add", "origin", "../server")
    repo.commit({"in/base": "1\n"})
    repo.git("push", "origin", "main")
    for hook in "pre-commit", "pre-push":
        shutil.copy(PROJECT / "hooks" / hook, repo.path / ".git/hooks")
    shutil.copy(PROJECT / "hooks/pre-receive", server.path / "hooks")
    repo.git("checkout", "-qb", "topic")
    return repo.stage({"table": numbered(1500)})


def in_ci(repo, head, base="main"):
    """The manual's recipe for GitHub, as its runner would fill it in."""
    [recipe] = re.findall(r"(?s)- run: >-\n(.*?)```", MANUAL)
    command = " ".join(recipe.replace("${{ github.event.pull_request.head.sha }}", head).split())
    done = repo.run("sh", "-c", command, env={"GITHUB_BASE_REF": base})
    return done.returncode == 0, done.stdout.decode()


def test_the_advice_gets_a_commit_all_the_way(stopped):
    advice = re.search(r'git commit .*?why"', attempt(stopped, "commit", "-m", "big")[1])[0]
    done = stopped.run("sh", "-c", f"{advice} -m big")
    assert done.returncode == 0 and b"allowed, 1500 changed lines" in done.stderr
    passed, output = attempt(
        stopped.stage({"table": numbered(1820)}), "commit", "--amend", "--no-edit"
    )
    assert passed and "allowed, 1820 changed lines" in output
    stopped.commit({"small": numbered(5, "small")})
    passed, output = attempt(stopped, "push", "origin", "topic")
    assert (
        passed and output.count("5 changed lines (+5 -0) in 1 file; 1820 changed lines waived") == 2
    )
    passed, output = in_ci(stopped, stopped.rev("HEAD"))
    assert passed and "1820 changed lines waived" in output
    assert report(stopped, "--from-ref=main")["waived_totals"]["changed"] == 1820
    assert not report(stopped, "--from-ref=main", "--no-waivers")["ok"]


@pytest.mark.parametrize(
    ("words", "waives"),
    [
        (["-m", "big", "-m", TRAILER], True),
        ([f"-qmbig\n\n---\n\n{TRAILER}"], True),
        (["--trail=lcsdiff-allow=a table", "-m", "big"], True),
        (["--trailer", "allow: a table", "-m", "big"], True),
        (["-F", "message"], True),
        (["-C", "earlier"], True),
        (["-m", TRAILER], False),
        (["-m", "big", "-m", TRAILER, "-m", "and more"], False),
        (["-m", "big", "--trailer", "Lcsdiff-Allow: none"], False),
        (["-m", f"--trailer={TRAILER}"], False),
        (["--fixup", "earlier"], False),
        (["--fixup", "earlier", "-m", TRAILER], True),
    ],
)
def test_the_hook_reads_the_message_as_the_server_will(stopped, words, waives):
    earlier = stopped.git("commit-tree", "-m", f"big\n\n{TRAILER}", "HEAD^{tree}").strip()
    stopped.git("tag", "earlier", earlier)
    stopped.git("config", "trailer.allow.key", "Lcsdiff-Allow")
    inside = stopped.at("in").write({"message": f"big\r\n\r\n{TRAILER}\r\n"})
    assert attempt(inside, "commit", *words)[0] == waives
    if not waives:
        inside.git("commit", "--no-verify", *words)
    assert attempt(stopped, "push", "origin", "topic")[0] == waives


def test_a_waived_commit_that_is_rewritten_still_needs_its_trailer(stopped):
    stopped.git("commit", "-m", "big", "--trailer", TRAILER)
    stopped.git("push", "origin", "topic")
    stopped.git("commit", "--amend", "-m", "reworded")
    passed, output = attempt(stopped, "push", "origin", "+topic")
    assert not passed and not attempt(stopped, "push", "--no-verify", "origin", "+topic")[0]
    advice = re.search(r'git commit .*?why"', output)[0]
    stopped.stage({"other": "work\n"}).run("sh", "-c", f"{advice} --no-edit")
    passed, output = attempt(stopped, "push", "origin", "+topic")
    assert passed and output.count("1500 changed lines waived") == 2


def test_a_line_of_dashes_does_not_hide_the_trailer(stopped):
    stopped.git("commit", "-m", "big", "-m", "Notes\n---\nmore", "--trailer", TRAILER)
    assert attempt(stopped, "push", "origin", "topic")[0]


def test_it_says_why_a_trailer_in_the_message_did_not_count(stopped):
    done = stopped.run("git", "commit", "-F", "-", input=f"big\n\n{TRAILER}\n".encode())
    assert b"cannot read that message, put LCSDIFF_ALLOW" in done.stderr
    stopped.git("commit", "-m", "big", "--trailer", TRAILER)
    stopped.git("checkout", "-q", "main")
    stopped.git("merge", "--squash", "topic")
    assert "the message names Lcsdiff-Allow, but not" in attempt(stopped, "commit", "--no-edit")[1]


def test_the_advice_for_a_commit_below_a_merge_keeps_the_merge(stopped):
    stopped.hook("pre-push", "lcsdiff check --pre-push --each-commit").commit()
    stopped.git("checkout", "-q", "main")
    theirs = stopped.commit({"theirs": "1\n"})
    stopped.git("push", "origin", "main")
    stopped.git("checkout", "-q", "topic")
    stopped.git("merge", "--no-commit", "main")
    tree = stopped.rev(stopped.commit({"fix": "only in the merge\n"}) + "^{tree}")
    output = attempt(stopped, "push", "origin", "topic")[1]
    advice = re.search("git filter-branch.*", output)[0]
    assert "git rebase" not in output
    assert (
        stopped.run("sh", "-c", advice, env={"FILTER_BRANCH_SQUELCH_WARNING": "1"}).returncode == 0
    )
    assert (stopped.rev("HEAD^{tree}"), stopped.rev("HEAD^2")) == (tree, theirs)
    assert attempt(stopped, "push", "origin", "topic")[0]


def test_an_amend_that_drops_the_trailer_is_stopped(stopped):
    stopped.git("commit", "-m", "big", "--trailer", TRAILER)
    assert not attempt(stopped.stage({"more": "1\n"}), "commit", "--amend", "-m", "new")[0]


def test_the_trailer_is_seen_through_ps(stopped):
    assert attempt(as_on("no /proc", stopped), "commit", "--trailer", TRAILER, "-m", "big")[0]


def test_a_waiver_never_stops_what_passes_without_it(stopped):
    stopped.commit({"table": numbered(600)})
    stopped.commit({"small": "1\n"}, f"small\n\n{TRAILER}")
    stopped.commit({"table": numbered(600, "again")})
    assert report(stopped, "--from-ref=main")["ok"]
    stopped.git("reset", "--hard", "main")
    for word in "first", "again":
        stopped.commit({"table": numbered(600, word)})
    stopped.commit({"big": numbered(5000)}, f"big\n\n{TRAILER}")
    assert report(stopped, "--from-ref=main")["totals"]["changed"] == 600


def test_the_advice_fits_a_git_that_has_no_trailer_option(stopped):
    old = f'test $1 != version && exec {shutil.which("git")} "$@"\necho git version 2.31'
    done = stopped.run("lcsdiff", "check", env=stopped.shim("git", old))
    advice = re.search(r'git commit .*?why"', done.stdout.decode())[0]
    assert "--trailer" not in advice and stopped.run("sh", "-c", advice).returncode == 0


def test_the_recipe_for_ci_leaves_out_what_a_merge_ref_brings(stopped):
    stopped.git("reset", "--hard")
    stopped.commit({"lower": "1\n"})
    stopped.git("push", "origin", "topic:lower")
    head = stopped.commit({"upper": numbered(7)})
    stopped.git("checkout", "-q", "main")
    stopped.commit({"big": numbered(5000)})
    stopped.git("merge", "--no-edit", head)
    passed, output = in_ci(stopped, head, base="lower")
    assert passed and " 7 changed lines" in output


def test_batching_cannot_change_the_verdict_of_the_manuals_server_recipe(stopped):
    recipe = re.search(r"lcsdiff check --pre-receive.*", MANUAL)[0]
    stopped.at("../server").hook("pre-receive", recipe)
    stopped.git("reset", "--hard")
    for name in "abc":
        stopped.commit({name: numbered(900, name)})
    assert attempt(stopped, "push", "--no-verify", "origin", "topic")[0]
    stopped.commit({"d": numbered(1001, "d")})
    assert not attempt(stopped, "push", "--no-verify", "origin", "topic")[0]
