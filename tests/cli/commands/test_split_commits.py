"""`lcsdiff split REV`, and the patches that git am takes."""

import os
import signal
import subprocess

import pytest
from running import wait_for
from sandbox import needs_posix
from splitting import function, module, on_disk, plan

LIMIT = "--max-changed=15"
AUTHOR = {
    "GIT_AUTHOR_NAME": "Zoë Ex, Jr",
    "GIT_AUTHOR_EMAIL": "zoe@example.invalid",
    "GIT_AUTHOR_DATE": "@1500000000 -0330",
}
MESSAGE = "Add the shop\n\n#1 asked for it.\n\nCo-authored-by: Al <al@example.invalid>"
WHO = "--format=%an %ae %ad"


def large(repo, *names, message=MESSAGE):
    repo.stage({f"{name}.py": function(name, 10) for name in names})
    repo.git("commit", "-q", "-m", message, env=AUTHOR)
    return repo.rev("HEAD")


def split(repo, *words):
    return repo.run("lcsdiff", "split", LIMIT, *words)


def log(repo, *words):
    return repo.git("log", "--reverse", "--date=raw", *words).decode().splitlines()


def test_the_last_commit_keeps_its_author_and_message(repo):
    start, tip = repo.commit({"old": "1\n"}), large(repo, "one", "two")
    repo.stage({"staged": "s\n"}).write({"one.py": "not staged\n"})
    before = on_disk(repo.path, without=None)
    assert [part["commit"] for part in plan(repo, LIMIT, "HEAD")] == [tip] * 2
    assert on_disk(repo.path, without=None) == before
    status, done = repo.git("status", "--porcelain"), split(repo, "--commit", "HEAD")
    assert done.returncode == 0 and repo.rev("HEAD~2") == start
    assert log(repo, WHO, "-2") == log(repo, WHO, "-1", tip) * 2
    assert repo.git("log", "-1", "--format=%B").decode().strip() == MESSAGE.replace(
        "shop", "shop (2/2): add two.py"
    )
    assert repo.rev("HEAD^{tree}") == repo.rev(f"{tip}^{{tree}}")
    assert repo.git("status", "--porcelain") == status and repo.rev("ORIG_HEAD") == tip
    assert tip in repo.git("reflog", "--format=%H", "main").decode()
    assert repo.run("sh", "-c", done.stdout.splitlines()[-1].partition(b": ")[2]).returncode == 0
    assert repo.rev("HEAD") == tip and repo.git("status", "--porcelain") == status


def test_a_commit_that_cannot_be_cut_gets_its_waiver_once(repo):
    start, allow = repo.commit({"old": "1\n"}), {"LCSDIFF_ALLOW": "one table"}
    repo.commit({"big.py": function("big", 20)}, "Big")
    tip, words = repo.commit({"small": "1\n"}, "Small"), ("lcsdiff", "split", LIMIT, f"{start}..")
    repo.run(*words, "--output=../out", env=allow)
    assert b"Lcsdiff-Allow: one table" in min(repo.path.parent.glob("out/*")).read_bytes()
    done = repo.run(*words, "--commit", env=allow)
    assert done.returncode == 0 and b"LCSDIFF_ALLOW" not in done.stdout
    assert repo.git("log", "-1", "--format=%B", "HEAD~") == b"Big\n\nLcsdiff-Allow: one table\n\n"
    assert repo.rev("HEAD^{tree}") == repo.rev(f"{tip}^{{tree}}")
    assert b"Committing" not in repo.run(*words, "--commit", env=allow).stdout


def test_a_branch_with_a_merge_keeps_what_fits(repo):
    repo.commit({"old": "1\n"})
    repo.git("checkout", "-qb", "topic")
    first = repo.commit({"a": "1\n"}, "small")
    large(repo, "one", "two")
    repo.git("checkout", "-q", "main")
    other = repo.commit({"b": "1\n"}, "on main")
    repo.git("checkout", "-q", "topic")
    repo.git("merge", "-q", "-m", "merged", "main")
    tip = large(repo, "last", message="last")
    assert "merge cannot be written" in split(repo, "--output=../p", "main..").stderr.decode()
    assert split(repo, "--commit", "main..HEAD").returncode == 0
    assert [title[:18] for title in log(repo, "--format=%s", "main..")] == [
        *("small", "Add the shop (1/2)", "Add the shop (2/2)", "merged", "last")
    ]
    assert (repo.rev("HEAD~4"), repo.rev("HEAD~^2")) == (first, other)
    assert log(repo, WHO, "-1") == log(repo, WHO, "-1", tip) and not repo.git("diff", tip, "HEAD")
    assert repo.run("lcsdiff", "check", LIMIT, "--each-commit", "--from-ref=main").returncode == 0
    assert b"push a few at a time" in split(repo, "--commit", "main..").stdout


def test_a_first_commit(repo):
    tip = large(repo, "one", "two")
    repo.hook("pre-commit", f"lcsdiff check {LIMIT}")
    assert split(repo, "--commit", "HEAD").returncode == 0
    assert log(repo, WHO) == log(repo, WHO, tip) * 2 and not repo.git("diff", tip, "HEAD")


@pytest.mark.parametrize("hook", ["! git diff --cached | grep -q two", "git add two.py"])
def test_all_is_as_it_was_if_a_hook_refuses_or_edits(repo, hook):
    repo.commit()
    tip = large(repo, "one", "two")
    done = split(repo.hook("pre-commit", hook), "--commit", "HEAD")
    assert done.returncode == 1 and b"your commits are as they were" in done.stderr
    assert repo.rev("HEAD") == tip and not repo.git("status", "--porcelain")
    assert not repo.git("for-each-ref", "refs/lcsdiff")


def test_after_a_kill_the_same_command_starts_again(repo):
    needs_posix("signals to a process group")
    repo.commit()
    large(repo, "one", "two")
    repo.hook("post-commit", 'touch "$HOME/waits"; sleep 30')
    words = "lcsdiff", "split", LIMIT, "--commit", "HEAD"
    with subprocess.Popen(words, cwd=repo.path, env=repo.env, start_new_session=True) as process:
        wait_for(lambda: os.path.exists(f"{repo.env['HOME']}/waits"))
        os.killpg(process.pid, signal.SIGKILL)
    assert repo.hook("post-commit", "true").run(*words).returncode == 0
    assert [title[:18] for title in log(repo, "--format=%s")[1:]] == [
        *("Add the shop (1/2)", "Add the shop (2/2)")
    ]


def test_what_is_no_range_that_ends_at_head(repo):
    assert b"no commit yet" in split(repo, "HEAD").stderr
    repo.commit(), repo.commit()
    for revision, cause in {
        "HEAD~": "give HEAD, or a range that ends there, as HEAD~..HEAD",
        "HEAD..HEAD~": "HEAD~ is not the last commit",
        "HEAD..": "holds no commit",
        "nothing..": "no commit called nothing",
    }.items():
        done = split(repo, revision)
        assert done.returncode == 2 and cause in done.stderr.decode()


def test_git_am_takes_the_patches(repo):
    start = repo.commit({"dos.txt": "a\r\nb\r\n", "gone": "x\n"})
    repo.stage({"dos.txt": "a\r\nc\r\n", "latin": b"\xe9\n", "binary": b"\0", "gone": None})
    repo.stage({"both.py": module(function("one", 10), function("two", 10))})
    tip = large(repo, message="Ünï\n\n---\ndiff --git a/x b/x\nFrom here\n\nFixes: 1")
    parts = plan(repo, LIMIT, "--output=../patches", "HEAD")
    repo.git("checkout", "-q", start)
    repo.git("am", *sorted((repo.path.parent / "patches").iterdir()))
    assert not repo.git("diff", tip, "HEAD")
    assert log(repo, "--format=%s", f"{start}..") == [part["subject"] for part in parts]
    assert log(repo, WHO, "-1") == log(repo, WHO, "-1", tip)
    assert repo.git("log", "-1", "--format=%(trailers)").strip() == b"Fixes: 1"
