"""Seeded changes, crossed with git's set-ups, hooks and kills: no byte of the user's is gone."""

import json
import os
import random
import shlex
import shutil
import sys
from pathlib import Path

import pytest
from changes import NAMES, stage_a_change
from running import processes, wait_for
from sandbox import needs_posix
from splitting import on_disk

CASES = range(*map(int, os.environ.get("SPLIT_CASES", "15").split(":")))
SPLIT = "lcsdiff", "split", "--commit", "--max-changed=60", "--max-files=4"
# It fails at first, so that the plan is mended; and it wrecks whatever folder it is run in.
_SOMETIMES_FAILS = 'rm -rf ./*; echo >> "$HOME/trials"; test $(wc -l < "$HOME/trials") != 1'
MODES = [], [], ["--fold"], ["-i", "-m", "Work"], [f"--verify={_SOMETIMES_FAILS}"]

_EACH_STAGED = "git diff --cached --name-only -z --diff-filter=AM | xargs -0r"
_FORMAT = 'perl -e \'for (grep { !-l && -f } @ARGV) { open F, "+<", $_; print F "#" }\' --'
_SOMETIMES = 'echo >> "$HOME/runs"; test $(wc -l < "$HOME/runs") != 2'
HOOKS = {
    "none": None,
    "fails": _SOMETIMES,
    "discards what is not staged": "git checkout -q -- .; true",
    "stashes, and forgets": "git stash -q --keep-index; true",
    "edits by a stash that conflicts": "git stash -q --keep-index; git stash pop -q; true",
    "collects garbage": "git gc -q --prune=now",
    "edits": f"{_EACH_STAGED} {_FORMAT}; {_SOMETIMES}",
    "edits and stages": f"{_EACH_STAGED} {_FORMAT}; {_EACH_STAGED} git add --; true",
    "pre-commit passes": "true",
    "pre-commit fails": _SOMETIMES,
    "pre-commit edits": f"{_EACH_STAGED} {_FORMAT}",
}

# A git that sends a signal at one of its calls, before or after it does its job.
SHIM = """#!/bin/sh
echo >> "$HOME/calls"
test $(wc -l < "$HOME/calls") = {step} || exec {git} "$@"
{before} kill -s {signal} -- {whom}$(cat "$HOME/pid")
{git} "$@"; status=$?
{after} kill -s {signal} -- {whom}$(cat "$HOME/pid")
exit $status
"""


def set_up(repo, rng, names):
    """Returns the work tree, with a change staged."""
    kinds = {kind for kind in ("linked", "split", "sparse", "gc", "crlf") if rng.random() < 0.3}
    repo.write({".git/info/exclude": "*.ignored\n"}).git("config", "sequence.editor", "true")
    if "linked" in kinds:
        repo.commit()
        repo.git("worktree", "add", "-q", "../linked")
        repo = repo.at("../linked")
    if "crlf" in kinds:
        repo.git("config", "core.autocrlf", "input")
    is_first = "linked" not in kinds and rng.random() < 0.1
    stage_a_change(repo, rng, first=is_first, size=6, names=names)
    if "sparse" in kinds:
        repo.run("git", "sparse-checkout", "set", "--cone", "--sparse-index", "tests")
    elif "split" in kinds:
        repo.git("config", "splitIndex.sharedIndexExpire", "now")
        repo.git("config", "core.splitIndex", "true")
        repo.git("update-index", "--split-index")
    if tracked := repo.git("ls-files", "-z").split(b"\0")[:-1]:
        mark = rng.choice(["--assume-unchanged", "--skip-worktree", "--no-skip-worktree"])
        repo.run("git", "update-index", mark, "--", rng.choice(tracked))
    if "gc" in kinds:
        for oid in (repo.git("hash-object", "-w", "--stdin", input=word) for word in (b"1", b"2")):
            packs = repo.git("rev-parse", "--git-path", "objects/pack").decode().strip()
            repo.git("pack-objects", "-q", f"{packs}/pack", input=oid)
        for key, value in ("autoPackLimit", "1"), ("autoDetach", "false"), ("pruneExpire", "now"):
            repo.git("config", f"gc.{key}", value)
    return repo


def install_hook(main, name, shims):
    command = HOOKS[name]
    if name.startswith("pre-commit"):
        hook = {"id": "h", "name": "h", "entry": f"sh -c {shlex.quote(command)}"}
        hook |= {"language": "system", "pass_filenames": False, "always_run": True}
        config = main.path / ".git/pre-commit.yaml"
        config.write_text(json.dumps({"repos": [{"repo": "local", "hooks": [hook]}]}))
        command = f"exec {sys.executable} -m pre_commit run --config {config}"
    if command:
        main.hook("pre-commit", f"PATH={shims}:$PATH\n{command}")


def arm_kill(shims, rng):
    signal, is_late = rng.choice(["KILL", "KILL", "INT", "TERM", "HUP"]), rng.random() < 0.5
    script = SHIM.format(
        step=rng.randint(15, 110),
        git=shutil.which("git"),
        signal=signal,
        whom=rng.choice(["", "-", "-"]),
        before="#" * is_late,
        after="#" * (not is_late),
    )
    (shims.write({"git": script}).path / "git").chmod(0o755)


def as_checked_out(files):
    return {
        path: file if isinstance(file, Path) else (file[0].replace(b"\r", b""), file[1] & 0o700)
        for path, file in files.items()
    }


def contents(folder):
    files = on_disk(folder, without=None).values()
    return {file if isinstance(file, Path) else file[0] for file in files}


@pytest.mark.parametrize("seed", CASES)
def test_nothing_is_lost(repo, seed):
    needs_posix("signals, and hooks with perl and xargs")
    rng, main, shims = random.Random(seed), repo, repo.at("../shims")
    hook = list(HOOKS)[seed % len(HOOKS)]
    # pre-commit itself fails at a name that is not UTF-8.
    repo = set_up(main, rng, [name for name in NAMES if name[0] < "\udc80" or "pre-" not in hook])
    git_dir = Path(repo.git("rev-parse", "--absolute-git-dir").decode().strip())
    staged, files = repo.git("write-tree").decode().strip(), on_disk(repo.path)
    index, start = (git_dir / "index").read_bytes(), repo.git("rev-list", "--all")
    words = *SPLIT, *rng.choice(MODES)
    if rewrites := seed % 3 == 2:  # the same change, as a commit, and perhaps an empty one after it
        for tree in [staged] * rng.randint(1, 2):
            parents = ["-p", "HEAD"] * bool(repo.git("rev-list", "--all"))
            repo.git(
                "update-ref", "HEAD", repo.git("commit-tree", "-m", "all", *parents, tree).strip()
            )
        words += (f"{start.split()[0].decode()}.." if start else "HEAD",)
        start = repo.git("rev-list", "--all")
    install_hook(main, hook, shims.path)
    if rng.random() < 0.6:
        arm_kill(shims, rng)

    def check(*, is_back):
        wait_for(lambda: not processes(repo))
        assert (git_dir / "index").read_bytes() == index
        repo.git("fsck", "--full", "--no-dangling")
        repo.git("--no-optional-locks", "-c", "index.sparse=false", "status")
        repo.git("rev-list", "--objects", staged)
        if is_back and "edits" not in hook:
            now, seen = on_disk(repo.path), dict
            # As under a plain commit, git stash checks out what is being committed too, and leaves
            # a folder's old files in the submodule that took its place.
            if "stash" in hook:
                now = {at: now[at] for at in now if at in files or at.parent.name != "sub"}
                seen = as_checked_out
            assert seen(now) == seen(files)
            return
        here = contents(repo.path).union(*map(contents, git_dir.glob("lcsdiff-*")))
        for path, file in files.items():
            if (content := file if isinstance(file, Path) else file[0]) not in here:
                # A hook may edit a file that is wholly staged, as it may under a plain git commit.
                name = os.fsencode(path.relative_to(repo.path))
                oid = repo.git("hash-object", b"--path=" + name, "--stdin", input=content)
                assert oid.strip() in repo.git("rev-list", "--objects", "--all", staged), path

    launch = f'echo $$ > "$HOME/pid"; PATH={shims.path}:$PATH exec "$@"'
    done = repo.run("sh", "-c", launch, "sh", *words, start_new_session=True)
    said = done.stdout + done.stderr
    assert b"Traceback (" not in done.stderr or "pre-" in hook, said
    assert b"internal error" not in said and b"no hook did that" not in said, said
    check(is_back=done.returncode != -9)
    if rewrites and done.returncode > 0 and b"HEAD has been moved" not in said:
        assert repo.rev("HEAD").encode() == start.split()[0]
    elif done.returncode > 0 and b"Committing" in said:
        assert b"To undo" in done.stderr

    # With a harmless hook and no kill, the same command goes on to the staged tree.
    for lock in main.path.glob(".git/**/*.lock"):  # of a git that was killed
        lock.unlink()
    main.hook("pre-commit", "true")
    if "stages" in hook or rng.random() < 0.3:
        for line in {line for line in said.splitlines() if line.startswith((b"To undo", b"To go"))}:
            repo.git(*line.partition(b": git ")[2].split())
        assert "stash" in hook or repo.git("rev-list", "--all") == start
    again = repo.run(*words)
    assert again.returncode == 0 and repo.rev("HEAD^{tree}") == staged, again
    check(is_back=True)
    assert not list(git_dir.glob("lcsdiff-split-*"))
    assert not repo.git("for-each-ref", "refs/lcsdiff")
