"""What went wrong on Windows alone. tests/tools/wine runs these from Linux."""

import shutil
import subprocess
import sys

import pytest
from sandbox import PYTHON, SCRIPTS, numbered

from lcsdiff import programs
from lcsdiff.git.checkout.moving import moved

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows")
# Runs a command on the console, in code page 437, and prints what that then shows.
ON_A_CONSOLE = """
import ctypes, msvcrt, os, subprocess, sys
kernel = ctypes.WinDLL("kernel32")
kernel.SetConsoleOutputCP(437)
screen = os.open("CONOUT$", os.O_RDWR)
subprocess.run(sys.argv[1:], stdout=screen, stderr=screen)
text, count = ctypes.create_unicode_buffer(2000), ctypes.c_ulong()
handle = ctypes.c_void_p(msvcrt.get_osfhandle(screen))
kernel.ReadConsoleOutputCharacterW(handle, text, 1999, 0, ctypes.byref(count))
sys.stdout.buffer.write(text.value.encode())
"""


@pytest.fixture
def edited(repo):
    repo.commit({"a": numbered(9), "b": "x y\n", "c": b"\0"})
    return repo.write({"a": numbered(9).replace("line 4", "naïve"), "b": "x  y\n", "c": b"\0\1"})


def test_no_program_of_the_work_tree_is_run(edited):
    for name in "git.exe", "ps.exe", "sh.exe", "less.exe":
        shutil.copy(SCRIPTS / "pytest.exe", edited.path / name)  # it would fail, and say so
    git = shutil.which("git")
    theirs = edited.run(git, "diff").stdout
    for done in (
        edited.run("git-lcsdiff"),
        edited.run(git, "diff", env={"GIT_EXTERNAL_DIFF": "lcsdiff-driver"}),
    ):
        assert (done.stdout, done.stderr) == (theirs, b"")


@pytest.mark.parametrize(
    "options", [["-U0"], ["-w"], ["--binary", "--full-index", "a"], ["--src-prefix", 'é "q/']]
)
def test_the_driver_follows_gits_options(edited, options):
    assert (
        edited.driven("diff", *options).stdout == edited.git("diff", *options) != edited.git("diff")
    )


def test_and_its_colour_and_binary_patches(edited):
    seen = edited.driven("diff", "--color", "--binary").stdout
    assert b"\x1b[32m" in seen and b"GIT binary patch" in seen


def test_two_tracked_files_are_not_compared_with_each_other(edited):
    assert edited.git("lcsdiff", "a", "b") == edited.git("diff", "a", "b")


def test_two_paths_that_git_takes_for_plain_files(edited):
    paths = "a", str(edited.path / "b").lower()
    assert b"+x  y" in edited.run("git", "lcsdiff", *paths).stdout


def test_install_takes_the_quick_way_and_knows_its_hook_again(repo):
    before = (repo.path / ".git/config").read_bytes()
    assert b"pager alone" in repo.run("lcsdiff", "install", "--hook").stdout
    assert (
        b"diff.external" not in (settings := repo.git("config", "-l")) and b"pager.diff" in settings
    )
    assert b"hook is already" in repo.run("lcsdiff", "install", "--driver").stdout
    assert b"lcsdiff-driver.exe" in repo.git("config", "diff.external")
    assert b"removed the hook" in repo.run("lcsdiff", "uninstall").stdout
    assert (repo.path / ".git/config").read_bytes() == before


@pytest.mark.parametrize("pager", ["cat", "more", "nothing", f"{PYTHON} ../copy_it.py"])
def test_a_console_in_a_legacy_code_page(edited, pager):
    edited.write({"../copy_it.py": "import os, sys; os.write(1, sys.stdin.buffer.read())"})
    command = "git-lcsdiff", "--format=pretty", "--no-color", "a"
    seen = edited.run(
        sys.executable,
        "-c",
        ON_A_CONSOLE,
        *command,
        env={"PAGER": pager},
        creationflags=subprocess.CREATE_NO_WINDOW,
    ).stdout.decode()
    assert "▌ a" in seen and "naïve" in seen


@pytest.mark.parametrize("on_path", ["cmd", "mingw64/bin"])
def test_the_tools_of_git_for_windows(folder, monkeypatch, on_path):
    names = f"{on_path}/git.exe", "bin/sh.exe", "usr/bin/sh.exe", "usr/bin/less.exe"
    top = folder.write(dict.fromkeys(names, "")).path
    monkeypatch.setenv("PATH", str(top / on_path))
    assert programs.shell("a | b")[0] == str(top / "bin/sh.exe")
    assert programs.find_tool("less") == str(top / "usr/bin/less.exe")


def test_a_policy_on_another_drive(edited, tmp_path):
    (tmp_path / "policy.toml").write_text("max-changed = 1\n")
    elsewhere = rf"\\?\{tmp_path}\policy.toml"  # to Python, that prefix is another drive's
    assert edited.stage().run("lcsdiff", "check", "--config", elsewhere).returncode == 1


def test_links_and_names(edited):
    seen = edited.git("lcsdiff", "--format=pretty", "--color", "--links=always", "a").decode()
    assert f"\x1b]8;;{(edited.path / 'a').as_uri()}\x1b" in seen
    edited.write({"d/a.cmd": "1\n", "d/x.txt": "2\n"})
    seen = edited.run("lcsdiff", "d/a.cmd", r"d\x.txt").stdout
    assert seen.startswith(b"diff --git a/d/a.cmd b/d/x.txt\nindex ")


def test_a_sparse_index_leaves_no_folder(edited, tmp_path):
    (temporary := tmp_path / "temporary").mkdir()
    edited.commit({"in/f": "1\n", "out/f": "1\n"})
    edited.git("sparse-checkout", "set", "--cone", "--sparse-index", "in")
    env = dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(temporary))
    assert b"+2" in edited.write({"in/f": "2\n"}).git("lcsdiff", env=env)
    assert not list(temporary.iterdir())


def test_the_grammars_the_fold_and_a_verified_split(repo, tmp_path):
    repo.commit({"a.js": "f(1,2)\n", "lib.py": "", "use.py": ""})
    repo.stage({"a.js": "f(\n  1,\n  2,\n);\n"})
    assert b"layout" in repo.git("lcsdiff", "--cached", "--fold", "--format=pretty")
    repo.stage({"lib.py": numbered(9, "X ="), "use.py": numbered(9, "import lib; lib.X #")})
    (temporary := tmp_path / "temporary").mkdir()
    tree, env = repo.git("write-tree"), dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(temporary))
    done = repo.run(
        "lcsdiff",
        "split",
        "--max-changed=12",
        "--commit",
        "--verify",
        f"{PYTHON} use.py",
        env=env,
    )
    assert done.returncode == 0, done.stderr
    assert (
        repo.git("rev-parse", "HEAD^{tree}") == tree
        and int(repo.git("rev-list", "--count", "HEAD")) > 2
    )
    assert not list(temporary.iterdir()) and not list(repo.path.glob(".git/lcsdiff*"))


def verify_with(repo, script, env):
    """Split a small change, and verify it by that Python code."""
    file = repo.write({"../verify.py": script}).path.parent / "verify.py"
    repo.commit({"a.py": ""})
    repo.stage({"a.py": "x = 1\n"})
    done = repo.run("lcsdiff", "split", "--verify", f"{PYTHON} '{file.as_posix()}'", env=env)
    assert done.returncode == 0, done.stderr


def test_a_server_that_verify_started_is_ended(repo, tmp_path):
    (temporary := tmp_path / "temporary").mkdir()
    serve = f"import os, time; log = open({str(tmp_path / 'log')!a}, 'w'); print(); time.sleep(99)"
    script = f"""import subprocess, sys
server = subprocess.Popen([sys.executable, "-uc", {serve!a}], stdout=subprocess.PIPE)
server.stdout.readline()"""
    verify_with(repo, script, dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(temporary)))
    (tmp_path / "log").unlink()  # refused while it is open
    assert not list(temporary.iterdir())


def test_the_programs_of_an_active_environment_leave_it_alone(repo, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", active := tmp_path / "active"], check=True)
    env = {"VIRTUAL_ENV": str(active), "PATH": f"{active / 'Scripts'};{repo.env['PATH']}"}
    script = """import shutil, subprocess
subprocess.run([shutil.which("pip"), "config", "--site", "set", "a.b", "c"], check=True)"""
    verify_with(repo, script, env)
    assert not (active / "pip.ini").exists()


def test_a_path_as_gits_shell_spells_it(repo):
    top, there = repo.write({"a": ""}).path, repo.at("../there").write({"a": ""}).path
    text = f"/{top.drive[0].lower()}{top.as_posix()[2:]}/a {top}\\a;{top}2"
    expected = f"{there.as_posix()}/a {there.as_posix()}\\a;{top}2"
    assert moved(text, {str(top): str(there)}) == expected
