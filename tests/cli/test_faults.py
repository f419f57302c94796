"""The worker, and everything that can go wrong round a diff. Each must end cleanly."""

import os
import resource
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest
from checking import report
from sandbox import SCRIPTS, numbered
from terminal import on_terminal

from lcsdiff import limits

HAS_LAUNCHER = (SCRIPTS / "lcsdiff-driver").read_bytes().startswith(b"\x7fELF")
needs_launcher = pytest.mark.skipif(not HAS_LAUNCHER, reason="the launcher was not compiled")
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


@pytest.fixture
def edited(repo, tmp_path):
    (tmp_path / "tmp").mkdir()
    repo.env["TMPDIR"] = str(tmp_path / "tmp")
    repo.commit({f"f{n}": numbered(5) for n in range(6)})
    yield repo.write({f"f{n}": numbered(6 + n) for n in range(6)})
    wait_for(lambda: not processes(repo))
    assert not list((tmp_path / "tmp").glob("lcsdiff*"))


@pytest.fixture
def paused(edited, tmp_path):
    """Start a diff that waits inside the file f3, in a filter, until `release` is called."""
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
            ["git", command], cwd=edited.path, env=env, process_group=0, **streams
        )
        wait_for(reached.exists)
        return git

    start.release = gate.touch
    yield start
    gate.touch()


def worker_of(repo):
    [pid] = [pid for pid, line in processes(repo).items() if b"/lcsdiff-python\0" in line]
    return pid


def python_starts(repo, *words, **options):
    trace = repo.path.parent / "trace"
    trace.unlink(missing_ok=True)
    env = {"GIT_TRACE": str(trace)} | options.pop("env", {})
    done = repo.driven(*words, env=env, **options)
    assert done.stdout == repo.git(*words, "--no-ext-diff")
    return trace.read_text().count("git config -z --list")


@needs_launcher
def test_one_python_start_for_each_run_of_git(edited):
    assert python_starts(edited, "diff") == 1
    assert python_starts(edited, "diff", options="--algorithm myers") == 1
    assert python_starts(edited, "diff", env={"LCSDIFF_NO_WORKER": "1"}) == 6
    edited.commit()
    edited.commit({"f0": "a commit of one file\n"})
    assert python_starts(edited, "log", "-p", "--ext-diff") == 1


def test_eight_diffs_at_once_keep_their_own_options(edited):
    with ThreadPoolExecutor(8) as pool:
        outputs = list(pool.map(lambda n: edited.driven("diff", f"-U{n}").stdout, range(8)))
    assert outputs == [edited.git("diff", f"-U{n}") for n in range(8)]


@needs_launcher
def test_a_worker_killed_mid_file_loses_and_doubles_nothing(edited, paused):
    git = paused()
    os.kill(worker_of(edited), signal.SIGKILL)
    paused.release()
    assert git.communicate() == (edited.git("diff"), b"")


@needs_launcher
def test_the_worker_ends_when_git_is_killed(edited, paused):
    git = paused()
    worker = worker_of(edited)
    git.kill()
    wait_for(lambda: worker not in processes(edited))
    paused.release()
    assert b"Traceback" not in git.communicate()[1]


@pytest.mark.parametrize("command", ["diff", "lcsdiff"])
def test_ctrl_c_is_silent(edited, paused, command):
    git = paused(command)
    os.killpg(git.pid, signal.SIGINT)
    assert git.communicate()[1] == b""


@needs_launcher
def test_a_bad_request_does_not_end_the_worker(edited, paused):
    git = paused()
    [name] = {
        line.split()[-1][1:]
        for line in Path("/proc/net/unix").read_text().splitlines()
        if "@lcsdiff-" in line and line.split("-")[-2] == str(git.pid)
    }
    with socket.socket(socket.AF_UNIX) as stranger:
        stranger.connect(f"\0{name}")
        stranger.sendall(b"another digest\0-1\0f0\0")
        stranger.shutdown(socket.SHUT_WR)
        paused.release()
        assert stranger.recv(100) == b""
    assert git.communicate() == (edited.git("diff"), b"")


@pytest.mark.parametrize(
    "line", ["git diff", "LCSDIFF_NO_WORKER=1 git diff", "git lcsdiff", "lcsdiff f0 f5"]
)
@pytest.mark.parametrize("large", ["f0", "f5"])
def test_a_closed_pipe_is_silent(edited, line, large):
    edited.write({large: numbered(20_000)})
    done = edited.run("sh", "-c", f"{line} | head -1", env=DRIVER)
    assert done.stdout.startswith(b"diff --git") and done.stderr == b""


@pytest.mark.parametrize("command", ["diff", "lcsdiff"])
def test_quitting_the_pager_is_silent(edited, command):
    edited.write({f"f{n}": numbered(20_000) for n in range(6)})
    seen = on_terminal(edited, "git", command, "--no-color", env=DRIVER | {"GIT_PAGER": "head -1"})
    assert seen == "diff --git a/f0 b/f0\n"


@pytest.mark.parametrize("line", ["git diff", "git lcsdiff", "lcsdiff f0 f1", "lcsdiff check"])
def test_a_full_device_gets_one_line(edited, line):
    with open("/dev/full", "wb") as full:
        done = edited.run(*line.split(), env=DRIVER, stdout=full)
    assert done.returncode not in (0, 1) and done.stderr.count(b"lcsdiff:") == 1
    assert done.stderr.startswith(b"lcsdiff: cannot write the output: No space left on device\n")


def test_an_unusable_temporary_folder(edited):
    edited.write({".git/info/attributes": "* ident"})
    assert edited.git("lcsdiff", env={"TMPDIR": "/proc/none"}) == edited.git("diff")


@pytest.mark.parametrize("damage", [None, b"", b"x\x01 not zlib", "half"])
def test_a_lost_object_costs_only_its_own_file(edited, damage):
    edited.commit({"f2": numbered(900, "lost")})
    oid = edited.rev("HEAD:f2")
    path = edited.path / ".git/objects" / oid[:2] / oid[2:]
    data = path.read_bytes()
    path.unlink()
    edited.write({path: data[: len(data) // 2] if damage == "half" else damage})
    done = edited.run("git", "lcsdiff", "HEAD~", "HEAD")
    assert done.returncode == 2 and done.stdout.count(b"diff --git") == 5
    assert done.stderr.startswith(b"lcsdiff: f2: ") and done.stderr.count(b"\n") == 1


def test_a_file_that_the_driver_cannot_read_does_not_end_the_diff(edited):
    edited.write({".git/info/attributes": "f2 diff=broken"})
    done = edited.driven("-c", "diff.broken.textconv=false", "diff")
    assert done.returncode == 0 and done.stdout.count(b"diff --git") == 5
    assert done.stderr.startswith(b"lcsdiff: f2: ") and done.stderr.count(b"\n") == 1


@pytest.mark.parametrize("path", [None, ".", ":/nowhere", "{top}", "{top}/:/lib/site-packages"])
def test_files_named_like_python_modules_are_not_run(edited, path):
    names = "re", "select", "lcsdiff", "pygit2", "sitecustomize", "encodings/__init__"
    edited.write({f"{name}.py": "open('ran', 'w'); raise SystemExit" for name in names})
    edited.write({".git/info/attributes": "f1 diff=path"})
    edited.git("config", "diff.path.textconv", 'echo "$PYTHONPATH"; cat')
    env = {"PYTHONPATH": path.format(top=edited.path)} if path else {}
    expected = edited.git("diff", "-U9", env=env)
    assert edited.driven("diff", "-U9", env=env).stdout == expected
    assert edited.git("lcsdiff", "-U9", env=env) == expected
    assert report(edited.stage(), env=env)["ok"] and not (edited.path / "ran").exists()


def test_a_link_to_one_command_is_enough(edited):
    edited.write({"../bin/first": SCRIPTS / "lcsdiff", "../other/second": Path("../bin/first")})
    assert edited.run("../other/second", "f0", "f1").returncode == 1


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))


def test_past_the_limits_on_size_comes_a_message_within_little_memory(folder):
    folder.write({"small": "x\n", "many": b"\n" * (limits.MAX_FILE_LINES + 1), "huge": ""})
    os.truncate(folder.path / "huge", limits.MAX_FILE_BYTES + 1)
    for name, limit in ("huge", "512 MiB"), ("many", "20,000,000 lines"):
        for pair in ("small", name), (name, "small"):
            said = folder.run("lcsdiff", *pair, preexec_fn=capped).stderr.decode()
            assert said == f"lcsdiff: {name}: too large to diff: over the limit of {limit}\n"


def test_a_file_too_large_to_diff_is_charged_in_full(repo):
    result = report(repo.stage({"many": b"\n" * (limits.MAX_FILE_LINES + 1)}))
    assert result["totals"]["added"] == limits.MAX_FILE_LINES + 1
    assert "too large to diff" in result["warnings"][0]["message"]


def test_ten_thousand_staged_files(repo):
    oid = repo.git("hash-object", "-w", "--stdin", input=b"1\n2\n").decode().strip()
    entries = "".join(f"100644 {oid}\td{n % 99}/f{n}\n" for n in range(10_000))
    repo.git("update-index", "--index-info", input=entries.encode())
    done = repo.run("lcsdiff", "check", preexec_fn=capped)
    assert b"20000 changed lines (+20000 -0) in 10000 files" in done.stdout


@needs_launcher
@pytest.mark.skipif(os.geteuid() != 0, reason="only root can act as a second user")
def test_the_launcher_and_the_worker_trust_only_their_own_user(edited, tmp_path):
    # Git runs this wrapper for each file. It poses as the worker, under another user's id.
    wrapper = """
import os, socket, struct, subprocess, sys
git = os.getppid()
started = open(f"/proc/{git}/stat").read().rpartition(")")[2].split()[19]
name = f"\\0lcsdiff-0-{os.stat('/proc/self/ns/pid').st_ino}-{git}-{started}"
os.seteuid(65534)
listener = socket.socket(socket.AF_UNIX)
listener.bind(name)
listener.listen()
os.seteuid(0)
listener.settimeout(20)
with subprocess.Popen(["lcsdiff-driver", *sys.argv[1:]]):
    assert listener.accept()[0].recv(100) == b""
"""
    edited.write({"../wrapper": f"#!{sys.executable}\n{wrapper}"})
    (tmp_path / "wrapper").chmod(0o755)
    assert edited.git("diff", env={"GIT_EXTERNAL_DIFF": str(tmp_path / "wrapper")}) == edited.git(
        "diff"
    )
