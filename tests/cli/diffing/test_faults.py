"""Everything that can go wrong round a diff. Each must end cleanly."""

import os
import signal
from pathlib import Path

import pytest
from checking import report
from running import DRIVER
from sandbox import SCRIPTS, needs_posix, numbered
from terminal import on_terminal

from lcsdiff import limits


@pytest.mark.parametrize("command", ["diff", "lcsdiff"])
def test_ctrl_c_is_silent(edited, paused, command):
    git = paused(command)
    os.killpg(git.pid, signal.SIGINT)
    assert git.communicate()[1] == b""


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
    needs_posix("/dev/full")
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
    edited.write({path: None})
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
    if path:
        needs_posix("our launchers, which hide PYTHONPATH")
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
    import resource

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
