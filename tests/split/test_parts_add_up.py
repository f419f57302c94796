"""Seeded changes of every kind: the patches, and the commits, add up to the staged tree."""

import os
import random

import pytest
from changes import stage_a_change
from splitting import committed, on_disk, plan

LIMITS = [
    ["--max-changed=25"],
    ["--max-changed=12", "--ignore-moved"],
    ["--max-files=2", "--max-file-changed=15", "--count-renames"],
    ["--max-added=15", "--max-removed=20", "-w", "--exclude=b.py"],
]


@pytest.mark.parametrize("seed", range(int(os.environ.get("SPLIT_SEEDS", 6))))
def test_patches_and_commits_add_up_to_the_staged_tree(repo, seed):
    first, limits = seed % 5 == 0, LIMITS[seed % len(LIMITS)]
    tree = stage_a_change(repo, random.Random(seed), first=first)
    index = repo.path / ".git/index"
    everything, ours = on_disk(repo.path, without=None), (index.read_bytes(), on_disk(repo.path))
    parts = plan(repo, *limits, "--output=../patches")
    assert on_disk(repo.path, without=None) == everything

    elsewhere, trees = {"GIT_INDEX_FILE": str(repo.path.parent / "index")}, []
    repo.git("read-tree", "--empty" if first else "HEAD", env=elsewhere)
    for patch in sorted((repo.path.parent / "patches").iterdir()):
        repo.git("apply", "--cached", "--whitespace=nowarn", patch, env=elsewhere)
        trees.append(repo.git("write-tree", env=elsewhere).decode().strip())
    assert trees[-1] == tree

    clean = repo.at("../clean").init()
    if not first:
        clean.git("pull", "-q", repo.path)
    clean.git("config", "apply.whitespace", "fix")
    advice = repo.run("lcsdiff", "split", *limits, "--output=../more patches").stdout.splitlines()[
        -1
    ]
    assert clean.run("sh", "-c", advice).returncode == 0
    assert clean.git("write-tree").decode().strip() == tree

    commits = committed(repo, *limits)
    assert [repo.rev(f"{commit}^{{tree}}") for commit in commits] == trees
    assert (index.read_bytes(), on_disk(repo.path)) == ours
    assert all(part["ok"] or len(part["files"]) == 1 for part in parts)
