"""Real git in a temporary folder, cut off from the user's config."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

SCRIPTS = Path(sysconfig.get_path("scripts"))
PROJECT = Path(__file__).resolve().parent.parent

PYTHON = shlex.quote(Path(sys.executable).as_posix())  # for a command line
IS_WINDOWS = sys.platform == "win32"
INSTALL = "lcsdiff", "install", *["--driver"] * IS_WINDOWS  # which is the default elsewhere

_DROPPED = ("GIT_", "PRE_COMMIT", "LCSDIFF_", "XDG_CONFIG", "XDG_DATA", "PYTHONDONTWRITEBYTECODE")
_DROPPED_NAMES = {
    *("NO_COLOR", "FORCE_COLOR", "COLORTERM", "COLORFGBG", "COLUMNS", "LANGUAGE"),
    *("TERM_PROGRAM", "VTE_VERSION", "KONSOLE_VERSION", "WT_SESSION"),
    *("PAGER", "MANPAGER", "LESS", "BASE", "SKIP", "HUSKY", "LEFTHOOK"),
}
_OTHERS_PROGRAMS = """bash cat cp diff env false lefthook npm patch pre-commit prek rev sed sh test
    tr true""".split()
# Git runs hooks, difftool, submodule and any command with a space through one; and so do we.
_WANTED_A_SHELL = re.compile(rb"cannot spawn |difftool--helper|'submodule' is not a git command")
_NOT_FOUND = re.compile(rb"(\w+): not found on PATH")
_NOT_ON_WINDOWS = re.compile(r'[\0-\x1f"*:<>?\\|\udc80-\udcff]|[ .]$')


def needs_posix(what):
    if IS_WINDOWS:
        _skip(f"needs POSIX: {what}")


def needs_program(name):
    """Elsewhere, to lack one of the usual programs is a failure."""
    if IS_WINDOWS and not shutil.which(name):
        _skip(f"needs {name} on PATH")


def _skip(reason):
    import pytest  # the benchmarks have none

    pytest.skip(reason)


def isolated_env(home):
    env = {
        name: value
        for name, value in os.environ.items()
        if name == "LCSDIFF_PURE" or not (name.startswith(_DROPPED) or name in _DROPPED_NAMES)
    }
    for role in "AUTHOR", "COMMITTER":
        env |= {f"GIT_{role}_NAME": "test", f"GIT_{role}_EMAIL": "test@example.invalid"}
    return env | {
        **dict.fromkeys(["HOME", *["USERPROFILE"] * IS_WINDOWS], str(home)),
        "PATH": f"{SCRIPTS}{os.pathsep}{env['PATH']}",
        "TERM": "xterm",
        "LC_ALL": "C.UTF-8",
        "GIT_CONFIG_NOSYSTEM": "1",
        "GIT_CONFIG_GLOBAL": f"{home}/.gitconfig",
        "PRE_COMMIT_HOME": f"{home}/pre-commit",
        "PREK_HOME": f"{home}/prek",
        "GIT_CEILING_DIRECTORIES": str(Path(home).parent),
    }


class Repo:
    """A folder to run commands in. init() makes it a repository."""

    def __init__(self, path, env):
        self.path = Path(path)
        self.env = env
        self.path.mkdir(parents=True, exist_ok=True)

    @property
    def url(self):
        return f"file://{self.path.as_posix()}"  # git's port takes no slash before a drive

    def init(self, *options):
        self.git("init", "-q", "-b", "main", *options)
        return self

    def at(self, path):
        return Repo(self.path / path, self.env)

    def run(self, *command, env=None, input=b"", **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 200} | options
        if "preexec_fn" in options:
            needs_posix("limits on a process")
        if command[0] in _OTHERS_PROGRAMS:
            needs_program(command[0])
        env = self.env | (env or {})
        done = subprocess.run(command, cwd=self.path, env=env, input=input, **options)
        if done.stderr and _WANTED_A_SHELL.search(done.stderr):
            needs_program("sh")
        for name in map(bytes.decode, _NOT_FOUND.findall(done.stderr or b"")):
            if name in _OTHERS_PROGRAMS:
                needs_program(name)
        return done

    def git(self, *words, **options):
        done = self.run("git", *words, **options)
        assert done.returncode == 0, (done.stdout, done.stderr)
        return done.stdout

    def driven(self, *words, options="", env=None, **more):
        """Run git with our driver switched on."""
        env = {"GIT_EXTERNAL_DIFF": f"lcsdiff-driver {options}".strip()} | (env or {})
        return self.run("git", *words, env=env, **more)

    def write(self, files):
        """Text or bytes make a file, a Path makes a symlink, and None deletes."""
        for name, content in files.items():
            if isinstance(name, str) and _NOT_ON_WINDOWS.search(name):
                needs_posix("a name that Windows forbids")
            path = self.path / name
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.is_symlink() or not isinstance(content, str | bytes):
                if IS_WINDOWS and path.exists():
                    path.chmod(0o666)  # git's objects are read-only
                path.unlink(missing_ok=True)
            if isinstance(content, Path):
                needs_posix("symbolic links")
                path.symlink_to(content)
            elif content is not None:
                path.write_bytes(content.encode() if isinstance(content, str) else content)
        return self

    def stage(self, files=None):
        self.write(files or {}).git("add", "-A")
        return self

    def commit(self, files=None, message="change"):
        self.stage(files).git("commit", "-q", "--allow-empty", "--no-verify", "-m", message)
        return self.rev("HEAD")

    def hook(self, name, command):
        needs_program("sh")
        folder = self.path / (".git/hooks" if (self.path / ".git").exists() else "hooks")
        self.write({folder / name: f"#!/bin/sh\n{command}\n"})
        (folder / name).chmod(0o755)
        return self

    def shim(self, name, script):
        """An environment in which that script stands in for a program."""
        needs_posix("a script in a program's place")
        folder = self.at("../shims").write({name: f"#!/bin/sh\n{script}\n"}).path.resolve()
        (folder / name).chmod(0o755)
        return {"PATH": f"{folder}:{self.env['PATH']}"}

    def lose(self, oid):
        self.write({f".git/objects/{oid[:2]}/{oid[2:]}": None})

    def rev(self, name):
        return self.git("rev-parse", name).decode().strip()


def numbered(count, word="line", start=0):
    return "".join(f"{word} {number}\n" for number in range(start, start + count))


def copy_of_project(repo):
    """A repository that holds this project as it is now, uncommitted edits and all."""
    shipped = [
        "src",
        "hooks",
        "pyproject.toml",
        "README.md",
        ".pre-commit-hooks.yaml",
        ".gitignore",
    ]
    repo.init().run("cp", "-r", *(PROJECT / name for name in shipped), ".")
    repo.commit()
    return repo


def package_settings():
    """Lets pip and uv find the user's package index and caches, though HOME has moved."""
    return {
        "XDG_CONFIG_HOME": os.environ.get("XDG_CONFIG_HOME") or str(Path.home() / ".config"),
        "XDG_CACHE_HOME": os.environ.get("XDG_CACHE_HOME") or str(Path.home() / ".cache"),
    }
