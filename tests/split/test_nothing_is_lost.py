"""Seeded changes of every kind: the parts add up to the staged tree, however the command ends."""

import os
import random
import shutil
from pathlib import Path

import pytest
from splitting import committed, function, module, on_disk, plan

# Some are each other's folders, so that a file takes a folder's place and the other way round.
NAMES = [
    *("a.py", "b.py", "lib", "lib/c.py", "lib/deep", "lib/deep/d.py", "tests/test_a.py"),
    *("notes.md", "package.json", "package-lock.json", "with space.py", "-dash", 'q"uo\\te'),
    *("new\nline", "\x1b[31m$(touch ran)", "é.py", os.fsdecode(b"\xff\xfe.py")),
]
FORMS = [
    *[str.encode] * 5,
    lambda text: text.replace("\n", "\r\n").encode(),
    lambda text: text.rstrip("\n").encode(),
    lambda text: text.encode("utf-8-sig"),
    lambda text: text.encode("utf-16"),
    lambda text: text.replace("step", "\xe9tape").encode("latin-1"),
    lambda text: b"\0" + text.encode(),
    lambda text: b"",
    lambda text: Path("target"),
]
LIMITS = [
    ["--max-changed=25"],
    ["--max-changed=12", "--ignore-moved"],
    ["--max-files=2", "--max-file-changed=15", "--count-renames"],
    ["--max-added=15", "--max-removed=20", "-w", "--exclude=b.py"],
]


def stage_a_change(repo, rng, *, first, size=9):
    def some_functions(count):
        def one():
            used = [f"m{rng.randrange(9)}" for _ in range(rng.randint(1, 4))]
            if rng.random() < 0.25:
                return "".join(f"import {name}\n" for name in used)
            return function(f"f{rng.getrandbits(20)}", rng.randint(2, 7), used[0])

        return [one() for _ in range(count)]

    def put(files, name, file):
        for other in [n for n in files if n.startswith(f"{name}/") or name.startswith(f"{n}/")]:
            del files[other]
        files[name] = file

    def stage(files):
        for path in repo.path.iterdir():
            if path.name != ".git":
                shutil.rmtree(path) if path.is_dir() else path.unlink()
        for name, (functions, form) in files.items():
            repo.write({name: form(module(*functions))})
            if not (repo.path / name).is_symlink() and rng.random() < 0.15:
                (repo.path / name).chmod(0o755)
        repo.stage()
        if rng.random() < 0.6:
            repo.git(
                "update-index", "--add", "--cacheinfo", f"160000,{rng.randbytes(20).hex()},sub"
            )

    files = {}
    for name in rng.sample(NAMES, size):
        put(files, name, (some_functions(rng.randint(1, 6)), rng.choice(FORMS)))
    if not first:
        stage(files)
        repo.git("commit", "-qm", "start")
    for name in list(files):
        if not (file := files.pop(name, None)) or rng.random() < 0.15:
            continue
        functions, form = list(file[0]), file[1] if rng.random() < 0.8 else rng.choice(FORMS)
        for _ in range(rng.randint(0, 3)):
            at = rng.randint(0, len(functions))
            moved = rng.choice([*files.values(), file])[0][:1]
            functions[at : at + rng.randint(0, 1)] = rng.choice([moved, some_functions(2), []])
        put(files, name if rng.random() < 0.7 else rng.choice(NAMES), (functions, form))
    for name in rng.sample(NAMES, 2):
        put(files, name, (some_functions(5), rng.choice(FORMS)))
    stage(files)
    tree = repo.git("write-tree").decode().strip()
    repo.write({rng.choice(list(files)): "not staged\n", "untracked": "x", "intended": "y"})
    repo.git("add", "--intent-to-add", "intended")
    return tree


def what_is_ours(repo):
    return (repo.path / ".git/index").read_bytes(), on_disk(repo.path)


@pytest.mark.parametrize("seed", range(int(os.environ.get("SPLIT_SEEDS", 10))))
def test_patches_and_commits_add_up_to_the_staged_tree(repo, seed):
    first, limits = seed % 5 == 0, LIMITS[seed % len(LIMITS)]
    tree = stage_a_change(repo, random.Random(seed), first=first)
    everything, ours = on_disk(repo.path, without=None), what_is_ours(repo)
    parts = plan(repo, *limits, "--output=../patches")
    assert on_disk(repo.path, without=None) == everything

    elsewhere, trees = {"GIT_INDEX_FILE": str(repo.path.parent / "index")}, []
    repo.git("read-tree", "--empty" if first else "HEAD", env=elsewhere)
    for patch in sorted((repo.path.parent / "patches").iterdir()):
        repo.git("apply", "--cached", "--whitespace=nowarn", patch, env=elsewhere)
        trees.append(repo.git("write-tree", env=elsewhere).decode().strip())
    assert trees[-1] == tree

    commits = committed(repo, *limits)
    assert [repo.rev(f"{commit}^{{tree}}") for commit in commits] == trees
    assert what_is_ours(repo) == ours
    assert all(part["ok"] or len(part["files"]) == 1 for part in parts)


@pytest.mark.parametrize(("seed", "signal"), [(1, "KILL"), (2, "TERM"), (3, "INT")])
def test_it_can_be_killed_at_each_step(repo, seed, signal):
    tree = stage_a_change(repo, random.Random(seed), first=seed == 2, size=3)
    ours, start = what_is_ours(repo), repo.git("rev-list", "--all")
    # A git that signals lcsdiff at the given one of its calls that write, and then does its job.
    shim = f"""#!/bin/sh
        case " $* " in *read-tree* | *" -w "* | *update-index* | *write-tree* | " commit "*)
            echo >> "$CALLS"
            [ $(wc -l < "$CALLS") = "$STEP" ] && kill -{signal} $PPID
        esac
        exec {shutil.which("git")} "$@"
    """
    folder = repo.at("../shim").write({"git": shim}).path
    (folder / "git").chmod(0o755)
    env = {"PATH": f"{folder}{os.pathsep}{repo.env['PATH']}"}
    for step in range(1, 100):
        env |= {"STEP": str(step), "CALLS": f"{folder}/calls{step}"}
        done = repo.run("lcsdiff", "split", "--commit", "--max-added=15", env=env)
        assert what_is_ours(repo) == ours and b"Traceback" not in done.stderr
        if done.returncode == 0:
            break
        said = done.stdout if signal == "KILL" else done.stderr
        [undo] = {line.split(b": git ")[1] for line in said.split(b"\n") if b"To undo" in line}
        repo.git(*undo.split())
        assert repo.git("rev-list", "--all") == start
    assert step > 6 and repo.rev("HEAD^{tree}") == tree
