"""Plan a split of real edits, beside the pager that shows them."""

import random

import lcsdiff
from benchmarks import inputs
from benchmarks.measure import Command, race, report

FILES, LINES = 100, 5000

_SPLIT = "lcsdiff", "split", "--max-changed=400", "--format=json"
_PAGER = "sh", "-c", "git diff --cached --color | lcsdiff pager --format pretty --width 120"
_TERMINAL = {"COLORTERM": "truecolor", "TERM": "xterm-256color"}


def measure(scratch, files):
    sizes = {path: _size(old, new) for path, old, new in files}
    typical = sorted(files, key=lambda file: sizes[file[0]])
    while len(typical) > FILES and sum(sizes[path] for path, _, _ in typical[:FILES]) < LINES:
        del typical[0]
    del typical[FILES:]
    jobs = {}
    for copies in 1, 10:
        staged = [
            (f"{copy}/{path}", _own(old, copy), _own(new, copy))
            for copy in range(copies)
            for path, old, new in typical
        ]
        repo = inputs.with_edits(scratch.at(f"split{copies}"), staged).stage()
        jobs[copies, "lcsdiff split"] = Command(repo, _SPLIT)
        jobs[copies, "the pager"] = Command(repo, _PAGER, _TERMINAL)
    seconds = race(jobs)
    for copies in 1, 10:
        lines = copies * sum(sizes[path] for path, _, _ in typical)
        figures = {name: seconds[copies, name] for name in ("lcsdiff split", "the pager")}
        report(f"{lines:,} lines in {copies * len(typical):,} files", figures)
    tables = {}
    for name, line in ("imports", "import m{0}\n"), ("assignments", "m{0} = {0}\n"):
        text = "".join(map(line.format, range(10 * LINES)))
        tables[name] = Command(scratch.at(name).init().stage({"a.py": text}), _SPLIT)
    report(f"{10 * LINES:,} lines in one new file", race(tables))
    repo = inputs.with_edits(scratch.at("split all"), files).stage()
    jobs = {"lcsdiff split": Command(repo, _SPLIT), "the pager": Command(repo, _PAGER, _TERMINAL)}
    report(f"every modified file: {sum(sizes.values()):,} lines", race(jobs))


def _size(old, new):
    diff = lcsdiff.compare(old, new)
    return diff.added + diff.removed


def _own(data, copy):
    """Each copy swaps the letters in its own way, so that it has names and blobs of its own."""
    letters = b"gjkqvwxyz"  # few keywords have these
    swapped = bytes(random.Random(copy).sample(letters, len(letters)))
    return data.translate(bytes.maketrans(letters, swapped)) if copy else data
