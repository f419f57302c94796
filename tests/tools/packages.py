"""Build the packages, install each in every way outside the checkout, and run the main job,
with one start of Python for each run of git."""

import argparse
import itertools
import json
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

from sandbox import Repo, copy_of_project, isolated_env, package_settings
from systems import python_starts

SOURCES, COMPILERS = ("sdist", "wheel", "git"), ("cc", "false")
INSTALLERS = ("pip", "pipx", "uv", "pre-commit")


def succeed(repo, *command, **options):
    done = repo.run(*command, **options)
    assert done.returncode == 0, (command, done.stdout, done.stderr)
    return done.stdout


def build(project, source, compiler):
    if source == "git":
        return f"git+{project.path.as_uri()}"
    out = project.path.parent / f"{source}-{compiler}"
    if not out.exists():
        succeed(project, "hatchling", "build", "-t", source, "-d", out, env={"CC": compiler})
    return str(next(out.iterdir()))


def hook_config(package, python):
    hook = {"id": "lcsdiff-check", "language_version": python}
    if package.startswith("git+"):
        return {"repos": [{"repo": package.removeprefix("git+"), "rev": "main", "hooks": [hook]}]}
    hook |= {"name": "size", "entry": "lcsdiff check", "language": "python"}
    return {"repos": [{"repo": "local", "hooks": [hook | {"additional_dependencies": [package]}]}]}


def install(place, installer, python, package, compiler):
    """Returns the folder of the commands."""
    commands, store = place.path / "bin", place.path / "store"
    env = {"CC": compiler, "PIPX_HOME": store, "PIPX_BIN_DIR": commands, "PIPX_MAN_DIR": store}
    env |= {"UV_TOOL_DIR": store, "UV_TOOL_BIN_DIR": commands}
    if installer == "pip":
        succeed(place, python, "-m", "venv", ".")
        succeed(place, commands / "pip", "install", package, env=env)
    elif installer == "pipx":
        succeed(place, "pipx", "install", "--backend=pip", "--python", python, package, env=env)
    elif installer == "pre-commit":
        env |= {"PRE_COMMIT_HOME": store}
        place.init().stage({".pre-commit-config.yaml": json.dumps(hook_config(package, python))})
        succeed(place, "pre-commit", "install-hooks", env=env)
        [commands] = (command.parent for command in store.rglob("bin/lcsdiff-driver"))
    else:
        succeed(place, "uv", "tool", "install", "--no-cache", "--python", python, package, env=env)
    return commands


def try_main_job(place, commands, compiler):
    repo = place.at("a repository").init()
    repo.env = repo.env | {"PATH": f"{commands}:{repo.env['PATH'].partition(':')[2]}"}
    assert (b"C kernel" in succeed(repo, "lcsdiff", "--version")) == (compiler == "cc")
    assert (commands / "lcsdiff-driver").read_bytes().startswith(b"\x7fELF") == (compiler == "cc")
    repo.commit({"a": "1\n", "b": "1\n"})
    expected = repo.write({"a": "2\n", "b": "3\n"}).git("diff", "--no-prefix")
    succeed(repo, "lcsdiff", "install", "--hook")
    for command in ["diff"], ["difftool", "-y"], ["lcsdiff"]:
        assert python_starts(repo, "git", "-c", "lcsdiff.noPrefix", *command) == (1, expected)
    assert b"<html" in repo.git("lcsdiff", "--format=html")
    assert len(list(place.path.glob("**/share/man/man1/*lcsdiff.1"))) == 2
    repo.write({".lcsdiff.toml": 'max-changed = 1\nexclude = ["b"]'})
    assert b"2 changed lines, over max-changed" in repo.run("git", "commit", "-am", "x").stderr


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python", nargs="+", default=[sys.executable])
    parser.add_argument("--source", nargs="+", choices=SOURCES, default=SOURCES)
    parser.add_argument("--installer", nargs="+", choices=INSTALLERS, default=INSTALLERS)
    ways = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        env = isolated_env(folder) | package_settings()
        env.pop("LCSDIFF_PURE", None)
        top = Repo(folder, env)
        project = copy_of_project(top.at("project"))
        every_way = itertools.product(ways.python, ways.source, ways.installer, COMPILERS)
        for number, (python, source, installer, compiler) in enumerate(every_way):
            place = top.at(f"with a space {number}")
            package = build(project, source, compiler)
            try_main_job(place, install(place, installer, python, package, compiler), compiler)
            print(f"ok: {source} through {installer}, CC={compiler}, {python}", flush=True)


if __name__ == "__main__":
    main()
