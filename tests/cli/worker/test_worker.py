"""One Python start for each run of git, on every kind of system, and the worker's promises."""

import os
import signal
import socket
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from running import DRIVER, processes, wait_for
from sandbox import INSTALL, IS_WINDOWS, numbered
from systems import SYSTEMS, as_on, python_starts

from lcsdiff.parallel import cores

pytestmark = pytest.mark.skipif(IS_WINDOWS, reason="needs POSIX: the worker")
on_every_system = pytest.mark.parametrize("system", SYSTEMS)
with_each_launcher = pytest.mark.parametrize("system", SYSTEMS[:2])


def folder_of(repo):
    return Path(repo.env["TMPDIR"], f"lcsdiff-{os.geteuid()}")


def worker_of(repo):
    ours = (pid for pid, line in processes(repo).items() if b"/lcsdiff-python\0" in line)
    [pid] = [pid for pid in ours if os.readlink(f"/proc/{pid}/fd/1") == os.devnull]
    return pid


@on_every_system
def test_one_python_start_for_each_run_of_git(edited, system):
    as_on(system, edited)
    through_a_shell = {"GIT_EXTERNAL_DIFF": "lcsdiff-driver --algorithm myers"}
    for env in DRIVER, through_a_shell:
        assert python_starts(edited, "git", "diff", env=env) == (1, edited.git("diff"))
    edited.commit()
    edited.commit({"f0": "a commit of one file\n"})
    log = python_starts(edited, "git", "log", "-p", "--ext-diff", env=DRIVER)
    assert log == (1, edited.git("log", "-p"))


@on_every_system
def test_the_difftool_uses_the_worker(edited, system):
    rename = {} if "no /proc" in system else {"f0": None, "g": numbered(5)}  # ps garbles one
    expected = as_on(system, edited).stage(rename).git("diff", "HEAD")
    assert python_starts(edited, "git", "difftool", "-yx", "lcsdiff", "HEAD") == (1, expected)
    edited.run(*INSTALL)
    assert python_starts(edited, "git", "difftool", "-y", "HEAD") == (1, expected)


@with_each_launcher
def test_the_worker_can_be_switched_off(edited, system):
    env = DRIVER | {"LCSDIFF_NO_WORKER": "1"}
    assert python_starts(as_on(system, edited), "git", "diff", env=env) == (6, edited.git("diff"))


@with_each_launcher
@pytest.mark.parametrize("command", ["git diff", "git diff -U{n}"])
def test_diffs_at_once_keep_their_own_options(edited, system, command):
    as_on(system, edited)
    lines = [[*command.format(n=n).split(), f"--src-prefix={n}/"] for n in range(4)]
    with ThreadPoolExecutor(4) as pool:
        outputs = list(pool.map(lambda line: edited.run(*line, env=DRIVER).stdout, lines))
    assert outputs == [edited.run(*line).stdout for line in lines]


@with_each_launcher
def test_a_worker_killed_mid_file_loses_and_doubles_nothing(edited, paused, system):
    as_on(system, edited)
    git = paused()
    os.kill(worker_of(edited), signal.SIGKILL)
    paused.release()
    assert git.communicate() == (edited.git("diff"), b"")


def test_what_a_killed_run_leaves_is_harmless_and_is_cleared(edited, paused):
    git = paused()
    os.killpg(git.pid, signal.SIGKILL)
    git.communicate()
    paused.release()
    assert list(folder_of(edited).iterdir())
    assert python_starts(edited, "git", "diff", env=DRIVER) == (1, edited.git("diff"))


@pytest.mark.parametrize("system", SYSTEMS[::3])
def test_the_worker_ends_when_git_is_killed(edited, paused, system):
    as_on(system, edited)
    git = paused()
    worker = worker_of(edited)
    git.kill()
    git.wait()
    wait_for(lambda: worker not in processes(edited))
    paused.release()
    assert b"Traceback" not in git.communicate()[1]


@pytest.mark.parametrize("request_", [b"\xff no request", b"1\0-1\0f0\0"])
def test_a_bad_request_does_not_end_the_worker(edited, paused, request_):
    git = paused()
    [path] = folder_of(edited).iterdir()
    with socket.socket(socket.AF_UNIX) as stranger:
        stranger.connect(str(path))
        stranger.sendall(request_)
        stranger.shutdown(socket.SHUT_WR)
        paused.release()
        assert stranger.recv(100) == b""
    assert git.communicate() == (edited.git("diff"), b"")


def test_only_the_user_can_enter_the_sockets_folder(edited, paused):
    git = paused()
    assert folder_of(edited).stat().st_mode & 0o777 == 0o700
    paused.release()
    git.communicate()


@with_each_launcher
@pytest.mark.parametrize("fault", ["open to others", "a link", "someone else's"])
def test_a_folder_that_is_not_private_is_not_used(edited, system, fault, tmp_path):
    folder = folder_of(as_on(system, edited))
    if fault == "a link":
        (tmp_path / "elsewhere").mkdir(0o700)
        folder.symlink_to(tmp_path / "elsewhere")
    elif fault == "open to others":
        folder.mkdir()
        folder.chmod(0o777)
    elif os.geteuid() == 0:
        folder.mkdir(0o700)
        os.chown(folder, 65534, -1)
    else:
        pytest.skip("only root can give a folder away")
    done = edited.driven("diff")
    [note] = done.stderr.decode().splitlines()
    assert f"slow, as {folder} is not a private folder" in note
    assert done.stdout == edited.git("diff") and not list(folder.iterdir())
    folder.rename(folder.with_name("seen"))


@on_every_system
def test_a_closed_pipe_stops_git_at_once(edited, system):
    as_on(system, edited).write({f"f{n}": numbered(20_000) for n in range(6)})
    starts, seen = python_starts(edited, "sh", "-c", "git diff | head -1", env=DRIVER)
    assert (starts, seen) == (1, b"diff --git a/f0 b/f0\n")


@on_every_system
def test_a_name_with_a_space_is_never_read_as_an_option(edited, system):
    as_on(system, edited).commit({"Report -web.txt": "a b\n"})
    edited.write({"Report -web.txt": "a  b\n"})
    for words in ["Report -web.txt"], ["--", "Report -web.txt"], ["-w", "Report -web.txt"]:
        assert edited.driven("diff", *words).stdout == edited.git("diff", *words)


@with_each_launcher
@pytest.mark.parametrize("length", [49, 56, 57, 90])  # the first is that of macOS's own
def test_the_sockets_path_fits_macos(edited, paused, system, length):
    folder = (edited.env["TMPDIR"] + "/").ljust(length, "x")
    os.mkdir(folder)
    as_on(system, edited).env = (usual := edited.env) | {"TMPDIR": folder}
    git = paused()
    rows = Path("/proc/net/unix").read_text().splitlines()
    [path] = {row.split()[-1] for row in rows if "/lcsdiff-" in row and row.endswith(f"-{git.pid}")}
    paused.release()
    git.communicate()
    edited.env = usual
    digits_to_spare = 10 - len(str(os.geteuid()))
    assert len(path) + digits_to_spare < 104 and path.startswith(folder) == (length <= 56)


@pytest.mark.parametrize("command", ["diff", "lcsdiff"])
def test_nothing_is_lost_where_forked_children_die(repo, command):
    count = 4 if command == "diff" else 300
    repo.commit({f"f{n}": numbered(900, f"old{n}") for n in range(count)})
    repo.write({f"f{n}": numbered(900, f"new{n}") for n in range(count)})
    with tempfile.TemporaryDirectory(dir="/tmp") as repo.env["TMPDIR"]:
        done = as_on("no safe fork", repo).driven(command)
    assert (done.stdout, done.stderr) == (repo.git("diff"), b"")
    assert (repo.path / "../forked").exists() or cores() == 1
