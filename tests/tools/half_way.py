"""Split squashes of real commits, and have others' parsers read each file that is left half way."""

import argparse
import itertools
import json
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path

import yaml

from lcsdiff.languages.detection import language_of
from lcsdiff.languages.parser.tree import Tree

COMMANDS = {
    "Go": ["gofmt", "-e"],
    "JavaScript": ["node", "--check", "--input-type=module"],
    "Ruby": ["ruby", "-c"],
    "Rust": ["rustfmt", "--edition=2021"],
    "Shell": ["bash", "-n"],
}
FUNCTIONS = {
    "JSON": json.loads,
    "Python": lambda data: compile(data, "", "exec"),
    "YAML": lambda data: list(yaml.compose_all(data)),
}
COMMITS_SQUASHED = 5


def is_valid(language, data):
    """By the language's own tool where there is one here, and else by the bare grammar."""
    if (command := COMMANDS.get(language.name)) and shutil.which(command[0]):
        return not subprocess.run(command, input=data, capture_output=True).returncode
    try:
        if language.name not in FUNCTIONS:
            return not Tree(language, data).root.has_error
        FUNCTIONS[language.name](data)
    except Exception:
        return False
    return True


def half_way_files(git, split, old, new):
    """Each as its path, and the ids of its version there and at both ends."""
    git("update-ref", "--no-deref", "HEAD", old)
    git("read-tree", new)
    with tempfile.TemporaryDirectory() as folder:
        split(f"--output={folder}")
        git("read-tree", old)
        for patch in sorted(Path(folder).iterdir()):
            before = git("write-tree").strip()
            git("apply", "--cached", "--whitespace=nowarn", patch)
            paths = git("diff", "--cached", "--name-only", "-z", "--diff-filter=d", before)
            listed = git("diff", "--cached", "--name-only", "-z", "--no-renames", new)
            yield [
                (path, [git("show", b"%s:%s" % (tree, path)) for tree in (b"", old, new)])
                for path in sorted({*paths.split(b"\0")} & {*listed.split(b"\0")} - {b""})
            ]


def survey(git_dir, options, scratch):
    def git(*words):
        return subprocess.run(["git", *words], cwd=scratch, capture_output=True).stdout

    def split(output):
        command = [options.program, "split", f"--max-changed={options.limit}", output]
        done = subprocess.run([*command, "--format=json"], cwd=scratch, stdout=subprocess.PIPE)
        parts = json.loads(done.stdout or '{"parts": []}')["parts"]
        counts["too large"] += sum(not part["ok"] for part in parts)

    counts = Counter()
    git("init", "-q")
    Path(scratch, ".git/objects/info/alternates").write_text(f"{git_dir}/objects\n")
    commits = git(f"--git-dir={git_dir}", "rev-list", "--first-parent", "HEAD").split()
    ends = commits[::COMMITS_SQUASHED][: options.cases + 1]
    for new, old in itertools.pairwise(ends):
        for part in half_way_files(git, split, old, new):
            counts["parts"] += 1
            for path, (middle, *both) in part:
                if language := language_of(path, middle):
                    counts["files half way"] += 1
                    if not is_valid(language, middle) and all(
                        is_valid(language, end) for end in both if end
                    ):
                        counts["invalid"] += 1
                        print(f"  {old[:10].decode()}..{new[:10].decode()} {path.decode()}")
    return counts


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("git_dirs", nargs="+", type=Path)
    parser.add_argument("--cases", type=int, default=30, help="for each repository")
    parser.add_argument("--limit", type=int, default=100, help="for --max-changed")
    parser.add_argument("--program", default="lcsdiff")
    options, total = parser.parse_args(), Counter()
    warnings.simplefilter("ignore")
    for git_dir in options.git_dirs:
        with tempfile.TemporaryDirectory() as scratch:
            total += (counts := survey(git_dir.resolve(), options, scratch))
        print(git_dir, dict(counts), flush=True)
    print(dict(total))
    sys.exit(bool(total["invalid"]))


if __name__ == "__main__":
    main()
