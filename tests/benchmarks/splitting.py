"""Plan a split of real edits: 5,000 lines in 100 files, and ten times that."""

import random

import lcsdiff
from benchmarks import inputs
from benchmarks.measure import Command, race, report

FILES, LINES = 100, 5000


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
        for command in "split", "check":
            words = "lcsdiff", command, "--max-changed=400"
            jobs[copies, command] = Command(repo, (*words, "--format=json"))
    seconds = race(jobs)
    for copies in 1, 10:
        lines = copies * sum(sizes[path] for path, _, _ in typical)
        figures = {f"lcsdiff {name}": seconds[copies, name] for name in ("split", "check")}
        report(f"{lines:,} lines in {copies * len(typical):,} files", figures)
    print(f"\nten times the input takes {seconds[10, 'split'] / seconds[1, 'split']:.3g}x the time")


def _size(old, new):
    diff = lcsdiff.compare(old, new)
    return diff.added + diff.removed


def _own(data, copy):
    """Each copy swaps the letters in its own way, so that it has names and blobs of its own."""
    letters = b"gjkqvwxyz"  # few keywords have these
    swapped = bytes(random.Random(copy).sample(letters, len(letters)))
    return data.translate(bytes.maketrans(letters, swapped)) if copy else data
