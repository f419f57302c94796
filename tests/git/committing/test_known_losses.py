"""Ways in which git, or a hook, harms what it does not know of when it sees only split's index."""

import json
import os
import re
import shutil
import signal
import subprocess

import pytest
from running import wait_for
from sandbox import needs_posix
from splitting import committed, function, module, on_disk
from systems import as_on

LIMIT = "--max-changed=15"
TWO_PARTS = {f"{name}.py": function(name, 10) for name in ("a", "b")}


def split(repo, **options):
    return repo.run("lcsdiff", "split", "--commit", LIMIT, **options)


def ends_at_the_staged_tree(repo):
    tree, before = repo.git("write-tree").decode().strip(), on_disk(repo.path)
    assert len(committed(repo, LIMIT)) > 1
    assert repo.rev("HEAD^{tree}") == tree and on_disk(repo.path) == before
    repo.git("fsck", "--full")
    repo.git("status")
    assert not repo.git("for-each-ref", "refs/lcsdiff") and not list(repo.path.glob(".git/lcs*"))


def with_pre_commit(repo, entry="true"):
    hook = {"id": "h", "name": "h", "entry": entry, "language": "system"}
    hook |= {"pass_filenames": False, "always_run": True}
    config = {"repos": [{"repo": "local", "hooks": [hook]}]}
    repo.commit({".pre-commit-config.yaml": json.dumps(config)})
    assert repo.run("pre-commit", "install").returncode == 0
    return repo


def with_git_that(repo, command):
    """Runs that before each git commit."""
    script = f'git={shutil.which("git")}\ntest $1 != commit || {command}\nexec $git "$@"'
    return repo.shim("git", script)


def test_a_folder_in_a_files_place_outlives_pre_commit(repo):
    with_pre_commit(repo).commit({"zone": "1\n", "zoo/keeper": "1\n", ".gitignore": "*.log\n"})
    shutil.rmtree(repo.path / "zoo")
    repo.write({"zone": None}).stage(TWO_PARTS | {"zone/z.py": function("z", 12), "zoo": "2\n"})
    repo.write({"zone/z.py": "edited\n", "zone/new": "untracked\n", "zone/x.log": "ignored\n"})
    folder = (repo.path / "zone/new").stat()
    ends_at_the_staged_tree(repo.write({"zoo": "edited\n"}))
    assert os.path.samestat(folder, (repo.path / "zone/new").stat())  # not even put back


def test_what_a_filter_or_a_mark_hides_from_git_outlives_pre_commit(repo):
    repo.git("config", "filter.strip.clean", "sed /output/d")
    with_pre_commit(repo).commit({".gitattributes": "z filter=strip\n", "z": "1\n", "local": "1\n"})
    repo.git("update-index", "--assume-unchanged", "local")
    repo.stage(TWO_PARTS | {"z": function("z", 12) + "output\n", "local": "mine\n"})
    ends_at_the_staged_tree(repo)


def test_a_deletion_that_a_mark_hides_from_git_outlives_a_hooks_stash(repo):
    repo.commit({"local": "1\n"})
    repo.git("update-index", "--assume-unchanged", "local")
    repo.stage(TWO_PARTS).write({"local": None})
    ends_at_the_staged_tree(repo.hook("pre-commit", "git stash -q --keep-index"))


def test_a_sparse_index_with_a_change_outside_its_cone(repo):
    repo.commit({"in/x": "1\n", "out/y": "1\n", "out/z": "1\n"})
    repo.commit({"out/y": "2\n"} | TWO_PARTS)
    repo.git("sparse-checkout", "set", "--cone", "--sparse-index", "in")
    repo.git("reset", "--soft", "HEAD~")
    ends_at_the_staged_tree(repo)


@pytest.mark.parametrize("hook", ["true", "git gc -q --prune=now"])
def test_gc_spares_what_only_the_real_index_holds(repo, hook):
    for number in "12":
        repo.commit({"old": number})
        repo.git("repack", "-q")
    for key, value in ("autoPackLimit", "1"), ("autoDetach", "false"):
        repo.git("config", f"gc.{key}", value)
    repo.stage(TWO_PARTS).write({"b.py": "edited\n", "meant": "1\n"}).git("add", "-N", "meant")
    for file in repo.path.glob(".git/objects/??/*"):
        os.utime(file, (0, 0))
    ends_at_the_staged_tree(repo.hook("pre-commit", hook))


def test_the_shared_half_of_a_split_index_stays(repo):
    repo.git("config", "core.splitIndex", "true")
    repo.git("config", "splitIndex.sharedIndexExpire", "now")
    repo.commit({"old": "1\n"})
    ends_at_the_staged_tree(repo.stage(TWO_PARTS).hook("pre-commit", "git add -u"))


@pytest.fixture
def forked(repo):
    """Both branches change one line, and the topic adds enough for two parts."""
    repo.commit({"f": "1\n"})
    repo.git("checkout", "-qb", "topic")
    repo.commit({"f": "topic\n"} | TWO_PARTS)
    repo.git("checkout", "-q", "main")
    repo.commit({"f": "main\n"})
    return repo


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        ("echo >new; git add new; git merge --squash --autostash topic", "has edits stashed"),
        ("git rebase main topic", "git rebase is stopped"),
        ("git rebase --apply main topic", "git rebase is stopped"),
        ("git -c sequence.editor='sed -i s/^pick/edit/' rebase -i main topic", "rebase is stopped"),
        ("git format-patch -1 --stdout topic | git am -3", "git am is stopped"),
    ],
)
def test_it_refuses_where_a_commit_would_end_something_else(forked, start, cause):
    forked.run("sh", "-c", start)
    before = on_disk(forked.stage({"f": "both\n"}).path, without=None)
    done = split(forked)
    [line] = done.stderr.decode().splitlines()
    assert done.returncode == 2 and cause in line
    assert on_disk(forked.path, without=None) == before


def test_the_advice_for_a_stash_keeps_it_out_of_the_parts(forked):
    forked.run("sh", "-c", "echo >new; git add new; git merge --squash --autostash topic")
    assert b"git merge --quit" in split(forked.stage({"f": "both\n"})).stderr
    forked.git("merge", "--quit")
    assert split(forked).returncode == 0
    forked.git("stash", "pop")
    assert forked.git("status", "-s") == b"A  new\n"


def test_it_takes_apart_the_commit_that_a_rebase_stopped_to_edit(forked):
    forked.git("-c", "sequence.editor=sed -i s/^pick/edit/", "rebase", "-i", "topic~", "topic")
    forked.git("reset", "--soft", "HEAD~")
    assert split(forked).returncode == 0
    forked.git("rebase", "--continue")
    assert forked.git("rev-list", "--count", "topic") == b"4\n"


def test_it_refuses_while_another_git_is_at_work(repo):
    done = split(repo.stage(TWO_PARTS).write({".git/index.lock": ""}))
    assert done.returncode == 2 and b"another git is at work" in done.stderr


def test_a_hook_that_cannot_see_git_takes_no_part_for_an_amend(repo):
    as_on("no /proc", repo)
    (repo.at("../blind").write({"ps": "#!/bin/sh\n"}).path / "ps").chmod(0o755)
    repo.commit({".lcsdiff.toml": "max-changed = 15\n"})
    repo.stage(TWO_PARTS).hook("pre-commit", "PATH=../blind:$PATH lcsdiff check")
    assert len(committed(repo, env={"GIT_AUTHOR_DATE": "1700000000 +0000"})) == 2


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("$git rm -q --cached old", "the commit differs from the plan in old, and no hook did"),
        ("$git commit -qm extra --allow-empty -o", "HEAD is not at a new commit on top of"),
        ("exit 0", "HEAD is not at a new commit on top of"),
    ],
)
def test_a_difference_that_no_hook_made_is_an_error(repo, fault, cause):
    start = repo.commit({"old": "1\n"})
    done = split(repo.stage(TWO_PARTS), env=with_git_that(repo, fault))
    assert done.returncode == 2 and cause in done.stderr.decode()
    assert f"git reset --soft {start}" in done.stderr.decode()


def test_it_stops_before_a_file_displaces_a_folder_that_a_hook_added(repo):
    repo.commit()
    add = "git update-index --add --cacheinfo 100644,$(git rev-parse :a.py),b.py/made"
    done = split(repo.stage(TWO_PARTS).hook("pre-commit", add))
    assert done.returncode == 1 and b"part 2 of 2 could undo what a hook changed" in done.stderr


def test_the_way_back_names_the_branch_if_it_was_left(repo):
    start = repo.commit()
    done = split(repo.stage(TWO_PARTS).hook("post-commit", "git switch -qc other"))
    assert done.returncode == 2
    repo.run("sh", "-c", done.stderr.decode().partition("staged again: ")[2].splitlines()[0])
    assert repo.git("status", "-sb") == b"## main\nA  a.py\nA  b.py\n" and repo.rev("HEAD") == start


def test_what_was_staged_is_kept_if_a_hook_resets_the_real_index(repo):
    repo.commit()
    tree = repo.stage(TWO_PARTS).git("write-tree")
    done = split(repo.hook("pre-commit", "unset GIT_INDEX_FILE; git reset -q; false"))
    ref = done.stderr.decode().partition("git read-tree ")[2].partition(";")[0]
    repo.git("gc", "-q", "--prune=now")
    repo.git("read-tree", ref)
    assert repo.git("write-tree") == tree and repo.git("show", ":b.py")


def test_a_file_that_a_hook_overwrites_is_kept_and_one_that_the_user_saves_stays(repo):
    repo.commit()
    repo.stage(TWO_PARTS).write({"a.py": "not staged\n"}).hook("pre-commit", "echo new > a.py")
    done = split(repo)
    [kept] = repo.path.glob(".git/lcsdiff-kept-*")
    assert done.returncode == 0 and kept.as_posix() in done.stderr.decode()
    assert [(folder / "a.py").read_text() for folder in (kept, repo.path)] == [
        "not staged\n",
        "new\n",
    ]


def test_each_version_that_gives_way_is_kept_and_recalled(repo):
    repo.commit()
    repo.stage(TWO_PARTS).write({"b.py": "mine\n"}).hook("pre-commit", "echo $$ > b.py")
    assert split(repo).returncode == 0
    assert len({file.read_text() for file in repo.path.glob(".git/lcsdiff-kept-*/**/b.py")}) == 2
    assert re.search(rb": b.py changed .*lcsdiff-kept-", repo.run("lcsdiff", "split").stdout)


def test_a_file_that_git_no_longer_tracks_stays_out_of_every_part(repo):
    repo.commit({"z.env": "dummy\n"})
    repo.write({".git/info/exclude": "*.env\n", "z.env": "secret\n"}).git("rm", "--cached", "z.env")
    ends_at_the_staged_tree(repo.stage(TWO_PARTS).hook("pre-commit", "git add -u"))
    assert b"z.env" in repo.git("ls-tree", "HEAD~") and b"secret" not in repo.git("log", "-p")


def test_a_hooks_stash_leaves_no_conflict_markers_in_a_file_that_is_cut(repo):
    repo.commit({"cut.py": "#\n"})
    whole = module(function("first", 10), function("second", 10))
    repo.stage({"cut.py": whole}).hook("pre-commit", "git stash -q --keep-index; git stash pop -q")
    done = split(repo)
    assert done.returncode == 1 and b"put back cut.py" in done.stderr
    assert (repo.path / "cut.py").read_text() == whole


def test_a_file_gets_its_rest_back_from_a_hook_that_died_after_it_had_formatted_a_part(repo):
    needs_posix("signals")
    repo.commit()
    whole = module(function("first", 10), function("second", 10))
    hook = "git checkout -- .; perl -pi -e 's/ = /=/' cut.py; kill -HUP $PPID"
    assert split(repo.stage({"cut.py": whole}).hook("pre-commit", hook)).returncode == 1
    [formatted] = repo.path.glob(".git/lcsdiff-kept-*/cut.py")
    assert (repo.path / "cut.py").read_text() == whole and "_1=" in formatted.read_text()


def test_a_folder_that_a_staged_deletion_left_empty_stays(repo):
    with_pre_commit(repo).commit({"z/deep/z.py": function("z", 12)})
    ends_at_the_staged_tree(repo.stage(TWO_PARTS | {"z/deep/z.py": None}))
    assert (repo.path / "z/deep").is_dir()


@pytest.fixture
def in_a_hook(repo):
    """A split whose first hook has set the unstaged edits aside, and is slow to put them back."""
    needs_posix("signals to a process group")
    repo.commit({"notes": "1\n"})
    restore = "sleep 0.3; git apply ../patch; touch ../restored; exit 1"
    hook = f"""git diff > ../patch; git checkout -- .; trap '{restore}' INT
        touch ../reached; while :; do sleep 0.02; done"""
    repo.stage(TWO_PARTS).write({"notes": "not staged\n"}).hook("pre-commit", hook)
    with subprocess.Popen(
        ["lcsdiff", "split", "--commit", LIMIT],
        cwd=repo.path,
        env=repo.env,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as process:
        wait_for((repo.path.parent / "reached").exists)
        yield process
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)


def test_ctrl_c_waits_for_the_hook(repo, in_a_hook):
    os.killpg(in_a_hook.pid, signal.SIGINT)
    assert in_a_hook.wait() == 130 and (repo.path.parent / "restored").exists()
    assert (repo.path / "notes").read_text() == "not staged\n"


@pytest.mark.parametrize("goes_on", [True, False])
def test_the_next_run_takes_over_from_one_that_was_killed(repo, in_a_hook, goes_on):
    os.killpg(in_a_hook.pid, signal.SIGKILL)
    in_a_hook.wait()
    assert b"a split was killed" in repo.run("lcsdiff", "split").stdout
    done = split(repo.hook("pre-commit", "true").stage({} if goes_on else {"other": "1\n"}))
    assert done.returncode == 0 and b"an earlier split was killed" in done.stderr
    [notes] = repo.path.glob("notes" if goes_on else ".git/lcsdiff-kept-*/notes")
    assert notes.read_text() == "not staged\n"
