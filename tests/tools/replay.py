"""Replay a repository's history, and hold each commit's diff against independent judges."""

import argparse
import io
import os
import shutil
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

import pygit2
import unidiff
from rapidfuzz.distance import LCSseq
from sandbox import Repo, isolated_env

from tools.libraries import commit_libraries, installed_libraries

PURE = {"LCSDIFF_PURE": "1"}


def numstat(repo, command, *change):
    """By path; --text and --no-renames make every file one plain pair."""
    listing = repo.git(*command.split(), "--text", "--no-renames", "--numstat", "-z", *change)
    rows = (row.split(b"\t", 2) for row in listing.split(b"\0")[:-1])
    return {path: (int(a), int(r)) for a, r, path in rows if a != b"-"}


def lines_at(store, commit, path):
    tree = store[commit].peel(pygit2.Tree)
    entry = tree / path if path in tree else None
    if entry is not None and entry.type_str == "commit":
        return [str(entry.id).encode()]
    return list(io.BytesIO(entry.data)) if isinstance(entry, pygit2.Blob) else []


def faults_in(repo, old, new):
    """Yields the name of each judge that disagrees."""
    patch = repo.driven("diff", "--binary", old, new).stdout
    wanted = repo.rev(f"{new}^{{tree}}").encode()
    appliers = {"git apply": ["git", "apply", "--allow-empty", "--whitespace=nowarn"]}
    if b"\nGIT binary patch\n" not in patch:
        appliers["GNU patch"] = ["patch", "-p1", "--binary", "--no-backup-if-mismatch"]
    for name, command in appliers.items():
        repo.git("read-tree", "--reset", "-u", old)
        failed = repo.run(*command, *["--index"] * (name == "git apply"), input=patch).returncode
        repo.git("add", "-Af")
        if failed or repo.git("write-tree").strip() != wanted:
            yield name
    if repo.git("lcsdiff", "--binary", old, new, env=PURE) != patch:
        yield "the Python twin's patch"
    colored = repo.git("lcsdiff", "--color", old, new)
    if repo.git("lcsdiff", "--color", old, new, env=PURE) != colored:
        yield "the Python twin's highlights"
    if shutil.which("diff-so-fancy"):
        done = repo.run("diff-so-fancy", input=colored)
        if done.returncode or bool(done.stdout) != bool(colored):
            yield "diff-so-fancy"
    try:
        unidiff.PatchSet(io.StringIO(patch.decode("latin-1"), newline="\n"))
    except unidiff.UnidiffParseError:
        yield "unidiff"
    store, gits = pygit2.Repository(repo.path), numstat(repo, "diff --minimal", old, new)
    for path, counts in numstat(repo, "lcsdiff --binary -s", old, new).items():
        before, after = (lines_at(store, commit, os.fsdecode(path)) for commit in (old, new))
        kept = LCSseq.similarity(before, after)
        if counts != (len(after) - kept, len(before) - kept):
            yield f"rapidfuzz, on {path}"
        if counts > gits.get(path, counts):
            yield f"git diff --minimal, on {path}"


def replay(repo, count):
    """The number of faults. `repo` is a clone that may be written to."""
    repo.write({".git/info/attributes": "* -text -ident -filter !diff !working-tree-encoding\n"})
    nothing = repo.git("hash-object", "-w", "-t", "tree", "--stdin").decode().strip()
    faults = 0
    for line in repo.git("rev-list", "--parents", f"-{count}", "HEAD").decode().splitlines():
        new, old, *_ = [*line.split(), nothing]
        found = list(faults_in(repo, old, new))
        size = repo.git("lcsdiff", "--shortstat", old, new).decode().strip()
        print(new[:10], f"FAILED: {', '.join(found)}" if found else "ok", size, flush=True)
        faults += len(found)
    return faults


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("repository", nargs="?", help="default: a chain of standard libraries")
    parser.add_argument("-n", type=int, default=1000, help="how many commits")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        repo = Repo(f"{folder}/clone", isolated_env(folder))
        if arguments.repository:
            repo.git("clone", "-q", "--shared", Path(arguments.repository).resolve(), ".")
        else:
            commit_libraries(repo.init(), installed_libraries())
        return int(replay(repo, arguments.n) > 0)


if __name__ == "__main__":
    sys.exit(main())
