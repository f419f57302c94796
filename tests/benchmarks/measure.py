"""Time several commands against each other."""

import statistics
import subprocess
import sys
import time
from typing import NamedTuple

_SECONDS_PER_COMMAND = 8
# A child inherits its parent's peak memory, so the one measured is started by a small process.
_PEAK = """
import os, sys
pid = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ)
print(os.wait4(pid, 0)[2].ru_maxrss, file=sys.stderr)
"""


class Command(NamedTuple):
    repo: object
    words: tuple
    env: dict | None = None

    def __call__(self):
        done = self.repo.run(*self.words, env=self.env, stdout=subprocess.DEVNULL, timeout=None)
        assert done.returncode in (0, 1) and not done.stderr, (self.words, done.stderr)

    def peak_megabytes(self):
        words = (sys.executable, "-IS", "-c", _PEAK, *self.words)
        done = self.repo.run(*words, env=self.env, stdout=subprocess.DEVNULL)
        return int(done.stderr) / 1024


def race(jobs, most_rounds=15):
    """Median seconds for each job. They take turns, so that a busy moment slows them all."""
    times = {name: [] for name in jobs}
    for _ in range(most_rounds):
        for name, job in jobs.items():
            if sum(times[name]) < _SECONDS_PER_COMMAND:
                started = time.perf_counter()
                job()
                times[name].append(time.perf_counter() - started)
    return {name: statistics.median(seconds) for name, seconds in times.items()}


def report(title, figures, unit="s"):
    """The first figure is ours; each other gets the ratio of ours to it."""
    print(f"\n{title}")
    ours = next(iter(figures.values()))
    for index, (name, figure) in enumerate(figures.items()):
        ratio = f"   lcsdiff takes {ours / figure:.3g}x" if index else ""
        print(f"  {name:<44}{figure:>10.3f} {unit}{ratio}", flush=True)
