"""The fold, beside the same work without it."""

import random

from benchmarks import inputs
from benchmarks.measure import Command, race, report

_TERMINAL = {"COLORTERM": "truecolor", "TERM": "xterm-256color"}


def measure(real, change, ten, scratch, files):
    view = "git", "lcsdiff", "--format=pretty", "--color", "--width=120", *change
    check = "lcsdiff", "check", "--fold", f"--from-ref={change[0]}", f"--to-ref={change[1]}"
    commands = {"the folded view": (*view, "--fold"), "the folding check": check, "unfolded": view}
    seconds = race({name: Command(real, words, _TERMINAL) for name, words in commands.items()}, 3)
    for name in "the folded view", "the folding check":
        report("the whole change", {name: seconds[name], "the pretty view": seconds["unfolded"]})
    hooks = "lcsdiff check --fold", "lcsdiff check"
    report("10 staged files", race({line: Command(ten, tuple(line.split())) for line in hooks}, 41))
    jobs = {}
    for count in len(files), len(files) // 4:
        repo = inputs.with_edits(scratch.at(f"fold{count}"), random.Random(0).sample(files, count))
        size = repo.stage().git("diff", "--cached", "--shortstat").decode().strip()
        jobs[size] = Command(repo, ("lcsdiff", "check", "--fold"))
    report("the folding check, on all modified files and on a quarter", race(jobs, 3))
    report("  peak memory", {name: job.peak_megabytes() for name, job in jobs.items()}, "MB")
