"""`lcsdiff split` as a user meets it: its output, its refusals, and real hooks."""

import json
import shutil

import pytest
from checking import attempt, report
from sandbox import needs_program, numbered
from splitting import committed, function, module, on_disk, plan
from terminal import Session


@pytest.fixture
def stopped(repo):
    """Three files are staged, of which no two fit in a commit."""
    repo.commit({".lcsdiff.toml": "max-changed = 15\n", "old": "1\n"})
    return repo.stage({f"{name}.py": function(name, 10) for name in ("one", "two", "zed")})


def subjects(repo):
    return repo.git("log", "--reverse", "--format=%s").decode().splitlines()[1:]


def refusal(repo, *flags):
    done = repo.run("lcsdiff", "split", *flags)
    [line] = done.stderr.decode().splitlines()
    assert done.returncode == 2 and not done.stdout
    return line


def test_the_check_offers_it_and_the_parts_pass_that_check(stopped):
    passed, output = attempt(stopped.hook("pre-commit", "lcsdiff check"), "commit", "-m", "all")
    assert not passed and "lcsdiff split" in output
    text = stopped.run("lcsdiff", "split").stdout.decode()
    assert text.startswith(
        "1. Add one.py\n  +10  -0  one.py\n  10 changed lines (+10 -0) in 1 file"
    )
    assert "3 parts, each within the limits. A part may not build" in text
    committed(stopped)
    assert subjects(stopped) == ["Add one.py", "Add two.py", "Add zed.py"]
    assert not stopped.git("status", "--porcelain")
    assert b"nothing is staged" in stopped.run("lcsdiff", "split", "--commit").stdout


def test_json_has_the_checks_fields(stopped):
    [part] = plan(stopped, "--max-changed=none")
    checked = report(stopped, "--max-changed=none")
    fields = "ok", "files", "totals", "violations", "warnings"
    assert part == {"subject": "Add one.py, two.py and zed.py"} | {f: checked[f] for f in fields}


def test_the_real_pre_commit(stopped):
    hook = {"id": "size", "name": "size", "entry": "lcsdiff check", "language": "system"}
    hook |= {"pass_filenames": False, "always_run": True}
    config = {"repos": [{"repo": "local", "hooks": [hook]}]}
    stopped.stage({".pre-commit-config.yaml": json.dumps(config), "old": None})
    stopped.stage({"both.py": module(function("first", 10), function("second", 10))})
    assert stopped.run("pre-commit", "install").returncode == 0
    tree = stopped.git("write-tree").decode().strip()
    before = on_disk(stopped.write({"one.py": "not staged\n"}).path)
    done = stopped.run("lcsdiff", "split", "--commit")
    assert done.returncode == 0 and done.stderr.count(b"Passed") == len(subjects(stopped)) > 4
    assert stopped.rev("HEAD^{tree}") == tree and on_disk(stopped.path) == before


def test_after_a_refusal_it_can_be_undone_or_go_on(stopped):
    start = stopped.rev("HEAD")
    stopped.hook("commit-msg", '! grep -q two "$1"')
    done = stopped.run("lcsdiff", "split", "--commit")
    assert done.returncode == 1 and b"git did not commit part 2 of 3" in done.stderr
    assert done.stderr.decode().endswith(f": git reset --soft {start}\n")
    assert stopped.git("status", "--porcelain") == b"A  two.py\nA  zed.py\n"
    assert len(committed(stopped.hook("commit-msg", "true"))) == 2
    assert not list(stopped.path.glob(".git/lcsdiff*"))


def test_the_check_says_how_to_stage_what_it_stopped(stopped):
    stopped.commit()
    stopped.hook("pre-commit", "lcsdiff check").write({"one.py": "1\n", "two.py": "2\n"})
    assert "Split it: after git add, lcsdiff split" in attempt(stopped, "commit", "-am", "x")[1]
    stopped.git("add", "one.py")
    _, output = attempt(stopped, "commit", "--amend", "-m", "x")
    assert "Split it: after git reset --soft HEAD~, lcsdiff split" in output
    stopped.git("reset", "--soft", "HEAD~")
    assert len(committed(stopped)) == 2


def test_it_stops_before_it_could_undo_what_a_hook_staged(stopped):
    stopped.hook("pre-commit", "git add zed.py")
    done = stopped.run("lcsdiff", "split", "--commit")
    assert done.returncode == 1 and b"part 3 of 3 could undo what a hook changed" in done.stderr
    assert b"a hook changed zed.py; what is staged undoes that, so git add" in done.stderr


def test_a_hook_may_format_the_files_and_stage_them(stopped):
    needs_program("perl")
    fix = "perl -pi -e 's/ = /=/' $files && git add $files"
    stopped.hook("pre-commit", f"files=$(git diff --cached --name-only); {fix}")
    done = stopped.run("lcsdiff", "split", "--commit")
    assert done.returncode == 0 and len(subjects(stopped)) == 3
    assert done.stderr.endswith(b"2 more files; what is staged undoes that, so run git reset\n")
    stopped.git("reset")
    assert not stopped.git("status", "--porcelain")


def test_a_refusal_comes_with_the_way_out(stopped):
    stopped.stage({"big.py": function("big", 20)}).hook("pre-commit", "lcsdiff check")
    assert b'LCSDIFF_ALLOW="why"' in stopped.run("lcsdiff", "split").stdout
    done = stopped.run("lcsdiff", "split", "--commit")
    assert done.returncode == 1 and b"break up what is too large by hand, or put" in done.stderr
    assert b"the same command goes on" not in done.stderr
    assert len(committed(stopped, env={"LCSDIFF_ALLOW": "one table"})) == 1
    assert stopped.git("log", "-1", "--format=%(trailers)") == b"Lcsdiff-Allow: one table\n\n"
    stopped.stage({"both.py": module(function("first", 10), function("second", 10))})
    done = stopped.hook("pre-commit", "false").run("lcsdiff", "split", "--commit")
    assert b"git add its fixes" in done.stderr
    assert len(committed(stopped, "--no-verify", "-s")) == 2
    assert b"Signed-off-by: " in stopped.git("log", "-1")


def test_the_editor_opens_on_a_terminal_or_when_asked(stopped):
    stopped.git("config", "core.editor", "perl -pi -e s/^Add/Bring/")
    for flags, verb in ([], "Bring"), (["--no-edit"], "Add"):
        with Session(stopped, "lcsdiff", "split", "--commit", *flags) as session:
            session.wait_for("made 3 commits")
        assert subjects(stopped)[0] == f"{verb} one.py"
        stopped.git("reset", "--soft", "HEAD~3")
    committed(stopped, "--edit")
    assert subjects(stopped)[0] == "Bring one.py"


@pytest.mark.skipif(not shutil.which("ssh-keygen"), reason="ssh-keygen is not installed")
def test_commits_are_signed(stopped):
    key = stopped.path.parent / "key"
    stopped.run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", key)
    for setting in ("gpg.format", "ssh"), ("user.signingKey", key), ("commit.gpgSign", "true"):
        stopped.git("config", *setting)
    signed = [b"gpgsig" in stopped.git("cat-file", "commit", oid) for oid in committed(stopped)]
    assert signed == [True] * 3


@pytest.mark.parametrize("kind", ["sha256", "split index", "sparse index", "linked work tree"])
def test_other_kinds_of_repository(folder, kind):
    repo = folder.init(*["--object-format=sha256"] * (kind == "sha256"))
    repo.commit({"in/a.py": "", "out/b": "b\n"})
    if kind == "split index":
        repo.git("config", "core.splitIndex", "true")
    elif kind == "sparse index":
        repo.git("sparse-checkout", "set", "--cone", "--sparse-index", "in")
    elif kind == "linked work tree":
        repo.git("worktree", "add", "-q", "../linked")
        repo = repo.at("../linked")
    repo.stage({"in/a.py": module(function("one", 10), function("two", 10))})
    before = on_disk(folder.path, without=None)
    assert len(plan(repo.at("in"), "--max-changed=15")) == 2
    assert on_disk(folder.path, without=None) == before
    folder.hook("pre-commit", "! git diff --name-only | grep out/")
    assert len(committed(repo.at("in"), "--max-changed=15")) == 2
    assert not repo.git("status", "--porcelain")


def test_a_plan_needs_no_work_tree(stopped):
    stopped.git("config", "core.bare", "true")
    bare = stopped.at(".git")
    assert len(plan(bare, "--output=../../out")) == 3
    names = sorted(path.name for path in (stopped.path.parent / "out").iterdir())
    assert names == ["0001-Add-one-py.patch", "0002-Add-two-py.patch", "0003-Add-zed-py.patch"]
    assert "needs a work tree" in refusal(bare, "--commit")


def test_it_refuses_during_a_merge_and_with_conflicts(repo):
    repo.commit({"a": "1\n"})
    repo.git("checkout", "-qb", "topic")
    repo.commit({"a": "2\n"})
    repo.git("checkout", "-q", "main")
    repo.commit({"a": "3\n"})
    for words, cause in (
        (["merge"], "during a merge"),
        (["cherry-pick"], "during a cherry-pick"),
        (["merge", "--squash"], "a: has an unresolved conflict"),
    ):
        repo.run("git", *words, "topic")
        assert cause in refusal(repo, "--commit")
        repo.git("reset", "-q", "--hard")


def test_bad_input_gets_one_line(stopped):
    stopped.write({"full/file": ""})
    for flags, cause in {
        "--output=full": "full is not empty",
        "--output=old": "old is a file",
        "--output=": "needs the name of a folder",
        "--output=x --commit": "give only one",
        "--commit --format=json": "--format text only",
        "--no-edit": "need --commit",
        "--dry-run": "unknown option --dry-run; see --help",
        "--max-changed=many": "must be a whole number",
        "one.py": "unexpected argument one.py",
    }.items():
        assert cause in refusal(stopped, *flags.split())
    assert "not a git repository" in refusal(stopped.at("../elsewhere"))
    assert "over the limit of 200,000" in refusal(stopped.stage({"huge": numbered(200_001)}))


def test_names_stay_text(repo):
    name = "\x1b]0;x\x07$(touch ran)\n"
    done = repo.stage({name: "1\n"}).run("lcsdiff", "split", "--commit")
    assert done.returncode == 0 and b"\x1b" not in done.stdout + repo.git("log")
    assert not (repo.path / "ran").exists()


def test_a_file_called_split_can_still_be_compared(folder):
    done = folder.write({"split": "a\n", "other": "b\n"}).run("lcsdiff", "split", "other")
    assert done.returncode == 1 and done.stdout.endswith(b"-a\n+b\n")
