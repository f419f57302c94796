"""The pager, beside delta. Both write to a pipe, in true colour, for 120 columns."""

import shutil

from benchmarks.measure import Command, race, report

_TERMINAL = {"COLORTERM": "truecolor", "TERM": "xterm-256color"}
_PRETTY = "lcsdiff pager --format pretty --width 120"


def measure(real, change, log, one):
    if not shutil.which("delta"):
        return print("\nthe pager needs delta on PATH, to be measured beside it")

    def beside_delta(repo, git, *pagers, rounds=15):
        lines = {pager: f"git {git} --color | {pager}" for pager in (*pagers, "delta --width 120")}
        jobs = {name: Command(repo, ("sh", "-c", line), _TERMINAL) for name, line in lines.items()}
        return race(jobs, rounds)

    report("the whole change", beside_delta(real, f"diff {' '.join(change)}", _PRETTY))
    report("git log -p, 300 commits", beside_delta(log, "log -p -300", _PRETTY))
    report("the same, with no syntax", beside_delta(log, "log -p -300", f"{_PRETTY} --no-syntax"))
    report("one small file", beside_delta(one, "diff", _PRETTY, rounds=41))
