"""Score the marks on a change of Python code. docs/views.md gives the figures."""

import argparse
import ast
import json
import re
import sys
import tempfile
import warnings
from itertools import groupby
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

from sandbox import Repo, isolated_env

GITS_MOVES = ("--color", "--color-moved=blocks", "--color-moved-ws=allow-indentation-change")


def added_lines(patch):
    """The path, number and colour of each."""
    path = number = None
    for line in patch.decode(errors="replace").split("\n"):
        color, text = re.match(r"(?:\x1b\[([\d;]*)m)?(.*)", line).groups()
        if text.startswith("diff --git"):
            number = None
        elif text.startswith("+++ ") and number is None:
            path = text[6:].partition("\x1b")[0]
        elif match := re.match(r"@@ \S+ \+(\d+)", text):
            number = int(match[1])
        elif number is not None and text[:1] in ("+", " "):
            yield from [(path, number, color)] * (text[0] == "+")
            number += 1


def runs_of_added(record):
    lines = (line for hunk in record["hunks"] for line in (*hunk["lines"], {"type": "end"}))
    return [list(run) for kind, run in groupby(lines, lambda line: line["type"]) if kind == "added"]


def scraps(block):
    for mark, run in groupby(block, lambda line: line["mark"]):
        texts = [line["text"] for line in run]
        if (
            mark == "moved"
            and len(texts) < len(block)
            and sum(map(str.isalnum, "".join(texts))) < 20
        ):
            yield texts


def is_mostly_highlighted(line):
    return sum(end - start for start, end in line["spans"]) > 0.7 * len(line["text"].strip())


def functions(repo, commit, path):
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(repo.git("show", f"{commit}:{path}"))
    except (SyntaxError, ValueError):
        return None
    return [
        node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)
    ]


def new_functions(repo, old, new):
    """Of five lines or more, with no name, and no line of 20 letters, that the old file has."""
    for path in (
        repo.git("diff", "--name-only", "--diff-filter=M", old, new, "*.py").decode().split()
    ):
        before, after = functions(repo, old, path), functions(repo, new, path)
        if before is not None and after is not None:
            known = {node.name for node in before}
            texts = [repo.git("show", f"{commit}:{path}").split(b"\n") for commit in (old, new)]
            telling = {line for line in texts[0] if len(re.findall(rb"[^\W_]", line)) >= 20}
            for node in after:
                lines = texts[1][node.lineno - 1 : node.end_lineno]
                if node.name not in known and len(lines) >= 5 and telling.isdisjoint(lines):
                    yield path, range(node.lineno, node.end_lineno + 1)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for name in "repository", "old", "new":
        parser.add_argument(name)
    path, *change = vars(parser.parse_args()).values()
    with tempfile.TemporaryDirectory() as home:
        repo = Repo(path, isolated_env(home))
        records = [
            json.loads(x) for x in repo.git("lcsdiff", "--format=json", *change).splitlines()
        ]
        blocks = [(record["path"], run) for record in records for run in runs_of_added(record)]
        ours = {(name, line["new"]): line for name, block in blocks for line in block}
        gits = [
            (p, n) for p, n, c in added_lines(repo.git("diff", *GITS_MOVES, *change)) if c == "1;36"
        ]
        gits = [key for key in gits if key not in ours or ours[key]["text"].strip()]
        unmarked = sum(key in ours and not ours[key]["mark"] for key in gits)
        print(f"moved for git, and unmarked: {unmarked} of {len(gits)}")
        print("moved scraps:", sum(len(list(scraps(block))) for _, block in blocks))
        modified = (line for line in ours.values() if line["mark"] == "modified")
        print("modified, and over 70% highlighted:", sum(map(is_mostly_highlighted, modified)))
        fresh = list(new_functions(repo, *change))
        for command in "lcsdiff --tidy", "diff --patience":
            added = {line[:2] for line in added_lines(repo.git(*command.split(), *change))}
            cut = sum(not all((name, n) in added for n in lines) for name, lines in fresh)
            print(f"new functions that git {command} cuts up: {cut} of {len(fresh)}")


if __name__ == "__main__":
    main()
