"""Fixtures that catch a diff in the middle, and check that it leaves nothing behind."""

import os
import signal
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import pytest
from sandbox import IS_WINDOWS, needs_posix, numbered

DRIVER = {"GIT_EXTERNAL_DIFF": "lcsdiff-driver"}


def wait_for(condition):
    deadline = time.monotonic() + 30
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def processes(repo):
    """The live processes that this test started: they alone have its HOME."""
    found = {}
    for entry in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if f"HOME={repo.env['HOME']}\0".encode() in (entry / "environ").read_bytes():
                found[int(entry.name)] = (entry / "cmdline").read_bytes()
    return found


def _as_a_job():
    os.setpgid(0, 0)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a suite run in the background ignores it


@pytest.fixture
def edited(repo):
    # Pytest's own folder has too long a name for a socket.
    with tempfile.TemporaryDirectory(dir=None if IS_WINDOWS else "/tmp") as repo.env["TMPDIR"]:
        repo.commit({f"f{n}": numbered(5) for n in range(6)})
        yield repo.write({f"f{n}": numbered(6 + n) for n in range(6)})
        wait_for(lambda: not processes(repo))
        assert not list(Path(repo.env["TMPDIR"]).glob("lcsdiff*"))


@pytest.fixture
def paused(edited, tmp_path):
    """Start a diff that waits inside the file f3, in a filter, until `release` is called."""
    needs_posix("process groups")
    gate, reached = tmp_path / "gate", tmp_path / "reached"
    # Git runs the filter too, but only we set GIT_OPTIONAL_LOCKS.
    script = f"""test -z "$GIT_OPTIONAL_LOCKS" || {{ touch '{reached}'
        while test ! -e '{gate}'; do sleep 0.02; done; }}; cat"""
    edited.write({".git/info/attributes": "f3 filter=wait"})
    edited.git("config", "filter.wait.clean", script)

    def start(command="diff"):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        env = edited.env | DRIVER
        git = subprocess.Popen(
            ["git", command], cwd=edited.path, env=env, preexec_fn=_as_a_job, **streams
        )
        wait_for(reached.exists)
        return git

    start.release = gate.touch
    yield start
    gate.touch()
