"""The driver and the difftool, where most of the cost is to start a process."""

import sys

from sandbox import PROJECT, Repo, package_settings
from systems import as_on

from benchmarks.measure import Command, race, report


def measure(scratch, hundred, one):
    """Of two repositories, with that many edited files."""
    empty_python = f"{sys.executable} -I -c pass"
    for name, line in {
        "gnu": 'diff -u "$2" "$5"\nexit 0',
        "ic": 'icdiff "$2" "$5"\nexit 0',
    }.items():
        scratch.write({name: f"#!/bin/sh\n{line}\n"})
    scratch.write({"empty": f"#!{sys.executable} -I\n"})
    for name in "gnu", "ic", "empty":
        (scratch.path / name).chmod(0o755)

    def through(driver, *options, repo=hundred, env=None):
        env = {"GIT_EXTERNAL_DIFF": str(driver)} | (env or {})
        return Command(repo, ("git", "diff", *options), env)

    ours = through("lcsdiff-driver")
    jobs = {
        "lcsdiff-driver": ours,
        "a wrapper round diff -u": through(scratch.path / "gnu"),
        "the driver `true`": through("true"),
        "git": Command(hundred, ("git", "diff")),
        "icdiff": through(scratch.path / "ic"),
    }
    report("git diff, 100 files", race(jobs))
    jobs = {"in colour": through("lcsdiff-driver", "--color"), "plain": ours}
    report("git diff --color, 100 files", race(jobs))
    for system in "no pidfd", "no /proc":
        there = as_on(system, Repo(hundred.path, dict(hundred.env)))
        jobs = {system: through("lcsdiff-driver", repo=there), "as installed": ours}
        report(f"git diff, 100 files, {system}", race(jobs))
    jobs = {
        "lcsdiff-driver": through(_installed_without_compiler(scratch) / "lcsdiff-driver"),
        "an empty python -I as the driver": through(scratch.path / "empty"),
    }
    report("git diff, 100 files, installed with no compiler", race(jobs))
    jobs = {
        "lcsdiff-driver": through("lcsdiff-driver", repo=one),
        "an empty python -I": Command(one, tuple(empty_python.split())),
        "the same, as the driver": through(scratch.path / "empty", repo=one),
    }
    report("git diff, one file", race(jobs, 41))
    _difftool(hundred)


def _difftool(repo):
    def tool(*words, settings=()):
        return Command(repo, ("git", *settings, "difftool", "-y", *words))

    gnu = "-c", 'difftool.gnu.cmd=diff -u "$LOCAL" "$REMOTE"', "-c", "diff.tool=gnu"
    repo.run("lcsdiff", "install")
    jobs = {
        "lcsdiff": tool(),
        "-x 'diff -u'": tool("-x", "diff -u"),
        "diff -u, set up as ours is": tool(settings=gnu),
    }
    report("git difftool -y, 100 files", race(jobs))
    jobs = {"-x lcsdiff": tool("-x", "lcsdiff"), "-x 'diff -u'": jobs["-x 'diff -u'"]}
    report("git difftool -y -x, 100 files", race(jobs))
    repo.run("lcsdiff", "uninstall")


def _installed_without_compiler(scratch):
    scratch.run(sys.executable, "-m", "venv", "plain")
    env = {"CC": "false"} | package_settings()
    done = scratch.run("plain/bin/pip", "install", PROJECT, env=env)
    assert done.returncode == 0, done.stderr
    return scratch.path / "plain/bin"
