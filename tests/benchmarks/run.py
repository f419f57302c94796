"""Measure lcsdiff beside its peers. docs/performance.md gives the method and the figures."""

import argparse
import difflib
import random
import sys
import tempfile
from functools import cache
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

import pygit2
from rapidfuzz.distance import Indel
from sandbox import Repo, isolated_env
from tools.libraries import commit_libraries, installed_libraries
from tools.marks import GITS_MOVES

import lcsdiff
from benchmarks import folding, inputs, reading, splitting, starting
from benchmarks.measure import Command, race, report


class Benchmarks:
    def __init__(self, scratch, real, old, new, log):
        self.log = log and Repo(log, scratch.env)
        self.scratch, self.real, self.change = scratch, real, (old, new)
        self.files = inputs.modified_files(real, old, new)
        self.import_pygit2 = Command(scratch, (sys.executable, "-c", "import pygit2"))

    @cache  # noqa: B019
    def sample(self, count):
        files = random.Random(0).sample(self.files, min(count, len(self.files)))
        return inputs.with_edits(self.scratch.at(f"sample{count}"), files)

    def driver(self):
        starting.measure(self.scratch, self.sample(100), self.sample(1))

    def check(self):
        check = Command(self.sample(10).stage(), ("lcsdiff", "check"))
        report(
            "10 staged files",
            race({"lcsdiff check": check, "import pygit2": self.import_pygit2}, 41),
        )

    def history(self):
        repo = inputs.with_history(self.scratch.at("history"), self.files, 1000)
        jobs = {
            "lcsdiff check --history": Command(repo, ("lcsdiff", "check", "--history", "1000")),
            "git log --numstat": Command(repo, ("git", "log", "--numstat", "-1000")),
        }
        report("1,000 commits", race(jobs))

    def fold(self):
        folding.measure(self.real, self.change, self.sample(10).stage(), self.scratch, self.files)

    def split(self):
        splitting.measure(self.scratch, self.files)

    def whole(self):
        commands = ("git lcsdiff", "git diff", "git diff --minimal")
        jobs = {c: Command(self.real, (*c.split(), *self.change)) for c in commands}
        report("the whole change", race(jobs))
        colored = {"git lcsdiff": ("lcsdiff", "--color"), "git diff": ("diff", "--color")}
        colored["git diff, with moves"] = "diff", *GITS_MOVES
        jobs = {name: Command(self.real, ("git", *c, *self.change)) for name, c in colored.items()}
        report("the whole change, in colour", race(jobs))
        print("\nblocks (@@ lines at -U0), and changed lines")
        for command in (*commands, "git lcsdiff --tidy"):
            blocks = self.real.run(*command.split(), "-U0", *self.change).stdout.count(b"\n@@ ")
            total = self.real.run(*command.split(), "--shortstat", *self.change).stdout.decode()
            print(f"  {command:<32}{blocks:>10} {total}", end="")

    def pager(self):
        log = self.log or inputs.with_history(self.scratch.at("log"), self.files, 300)
        reading.measure(self.real, self.change, log, self.sample(1))

    def hard(self):
        self.pair("50,000 lines shuffled", inputs.shuffled(50_000))
        self.pair("50,000 lines of 16 distinct", inputs.few_distinct(50_000))

    def large(self):
        small = self.pair("100,000 lines, 1% edited", inputs.lightly_edited(100_000))
        large = self.pair("1,000,000 lines, 1% edited", inputs.lightly_edited(1_000_000))
        print(f"\nten times the lines take {large / small:.3g}x the time")

    def pair(self, title, sides):
        folder = self.scratch.write({"old": "".join(sides[0]), "new": "".join(sides[1])})
        commands = ("lcsdiff", "git diff --no-index", "git diff --no-index --minimal", "diff -u")
        jobs = {command: Command(folder, (*command.split(), "old", "new")) for command in commands}
        seconds = race(jobs)
        report(title, seconds)
        report("  peak memory", {name: jobs[name].peak_megabytes() for name in commands[:2]}, "MB")
        counts = {}
        for name, job in jobs.items():
            marks = [line[:1] for line in folder.run(*job.words).stdout.split(b"\n")]
            counts[name] = marks.count(b"+") + marks.count(b"-") - 2
        # Rapidfuzz needs a bound, or its table for a million lines would take many minutes.
        least = Indel.distance(*sides, score_cutoff=counts["lcsdiff"])
        excess = ", ".join(f"{name} {count - least}" for name, count in counts.items())
        print(f"  lines above rapidfuzz's {least}: {excess}")
        return seconds["lcsdiff"]

    def engine(self):
        def on_all(function):
            return lambda: [function(old, new) for _, old, new in self.files]

        def on_lines(function):
            return on_all(lambda old, new: function(old.split(b"\n"), new.split(b"\n")))

        jobs = {
            "lcsdiff.compare": on_all(lcsdiff.compare),
            "libgit2": on_all(lambda old, new: pygit2.Patch.create_from(old, new).line_stats),
            "rapidfuzz": on_lines(Indel.opcodes),
            "difflib": on_lines(lambda a, b: difflib.SequenceMatcher(None, a, b).get_opcodes()),
        }
        report(f"in process, {len(self.files)} real pairs", race(jobs))


NAMES = "driver check history fold split whole pager hard large engine".split()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=NAMES, default=NAMES)
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--libraries", nargs=2, type=Path, metavar=("OLD", "NEW"))
    source.add_argument("--repository", nargs=3, metavar=("PATH", "OLD", "NEW"))
    parser.add_argument("--log", metavar="PATH", help="a real history, for the pager")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        scratch = Repo(folder, isolated_env(folder))
        if arguments.repository:
            path, *change = arguments.repository
            real = Repo(path, scratch.env)
        else:
            libraries = arguments.libraries or installed_libraries()[-2:]
            if len(libraries) < 2:
                parser.error("found no two standard libraries; give --libraries or --repository")
            real, change = scratch.at("real").init(), ("HEAD~", "HEAD")
            commit_libraries(real, libraries)
            print("real input:", " and ".join(library.name for library in libraries))
        print(scratch.run("lcsdiff", "--version").stdout.decode(), end="")
        benchmarks = Benchmarks(scratch, real, *change, arguments.log)
        for name in arguments.only:
            getattr(benchmarks, name)()


if __name__ == "__main__":
    main()
