"""What users stored with a release opens whole.

v1/ holds version 1 of each format: a policy with every key, and what `install --hook --force`
wrote over someone else's settings and hook. v2/ holds version 2: the newer keys, the settings for
looks, and the same with `--pager`. Never edit them; a new version gets a new folder.
"""

import shlex
from pathlib import Path

import pytest
from checking import report
from sandbox import IS_WINDOWS, SCRIPTS, numbered
from terminal import on_terminal

V1, V2 = (Path(__file__).parent / name for name in ("v1", "v2"))
POLICY = (V1 / "policy.toml").read_text()
BLOCK = numbered(9, "a block of code")


@pytest.fixture(params=[".lcsdiff.toml", "pyproject.toml"])
def governed(repo, request):
    nested = "[tool.lcsdiff]\n" + POLICY.replace("[[rules]]", "[[tool.lcsdiff.rules]]")
    repo.commit({request.param: POLICY if request.param == ".lcsdiff.toml" else nested})
    return repo


@pytest.mark.parametrize(
    ("lines", "files", "findings", "limits"),
    [
        (200, 5, "violations", [101, 102, 103, 4, 105, 106, 107]),
        (20, 2, "warnings", [11, 12, 13, 1, 15, 16, 17]),
    ],
)
def test_every_limit(governed, lines, files, findings, limits):
    governed.commit({"a": numbered(lines, "old")})
    governed.stage({"a": numbered(lines)} | {f"f{n}": f"{n}\n" for n in range(files - 1)})
    assert [found["limit"] for found in report(governed)[findings]] == limits


def test_every_switch_and_pattern(governed):
    attributes = "made linguist-generated\ntheirs linguist-vendored\n"
    old = {"spaced": "a b\n", "from": BLOCK + "x\n", "to": "y\n", "gone": "g\n", "named": "n\n"}
    governed.commit(old | {".gitattributes": attributes})
    new = {"spaced": "\na  b\n", "from": "x\n", "to": "y\n" + BLOCK, "gone": None, "named": None}
    charged = ["uv.lock", "made", "theirs", "gen/keep.py", "db/1"]
    new |= {name: f"{name}\n" for name in [*charged, "gen/other.py", "a.snap"]}
    result = report(governed.stage(new | {"renamed": "n\n", "binary": "\0\n"}))
    assert {file["path"] for file in result["files"] if file["charged"]} == {*charged, "binary"}
    assert {file["path"]: file["exempt"] for file in result["files"] if file["exempt"]} == {
        "a.snap": "excluded",
        "gen/other.py": "excluded",
        "gone": "deleted file",
    }
    assert [found["rule"] for found in result["violations"]] == [None, "migrations"]


def test_the_keys_of_version_2(repo):
    repo.commit({".lcsdiff.toml": (V2 / "policy.toml").read_text()})
    sizes = {"api/made.go": 3000, "api/base.go": 3000, "small": 200, "a.bin": 600, "b.bin": 200}
    repo.stage({name: "x" * size for name, size in sizes.items()})
    result = report(repo, env={"LCSDIFF_ALLOW": "why"})
    found = {each["path"]: each["limit"] for each in result["violations"] + result["warnings"]}
    assert not result["ok"] and found == {
        "api/base.go": 2000,
        "a.bin": 512,
        "small": 100,
        None: None,
    }


@pytest.fixture(params=[V1, V2], ids=["v1", "v2"])
def version(request):
    return request.param


@pytest.fixture(params=["in place", "moved since"])
def installed(repo, version, request):
    repo.commit({"a": "1\n"})
    scripts = shlex.quote(SCRIPTS.as_posix()) if request.param == "in place" else "/opt/gone/bin"
    for name in "config", "pre-commit", "pre-commit.before-lcsdiff":
        text = (version / name).read_text().replace("@SCRIPTS@", scripts)
        path = repo.path / ".git" / ("" if name == "config" else "hooks") / name
        repo.write({path: text.replace("@REPOSITORY@", repo.path.as_posix())})
        path.chmod(0o755)
    return repo


def assert_switched_on(repo):
    expected = repo.stage({"a": numbered(1001)}).git(
        "diff", "--no-ext-diff", "--no-prefix", "--cached"
    )
    for command in (
        ["diff"],
        ["difftool", "-y"],
        ["difftool", "-d", *["--no-symlinks"] * IS_WINDOWS],
    ):
        assert repo.git("-c", "lcsdiff.noPrefix", *command, "--cached") == expected
    assert b"over max-changed" in repo.run("git", "commit", "-m", "big").stderr


def assert_uninstalled_whole(repo, version):
    assert repo.run("lcsdiff", "uninstall").returncode == 0
    assert (repo.path / ".git/config").read_text() == (version / "config.before").read_text()
    hooks = [path for path in (repo.path / ".git/hooks").iterdir() if path.suffix != ".sample"]
    assert [(path.name, path.read_text()) for path in hooks] == [
        ("pre-commit", (version / "pre-commit.before-lcsdiff").read_text())
    ]


@pytest.mark.parametrize("installed", ["in place"], indirect=True)
def test_the_stored_commands_still_run(installed):
    assert_switched_on(installed)


@pytest.mark.parametrize("version", [V2])
def test_the_pager_and_its_looks(installed):
    installed.run("lcsdiff", "install")
    installed.commit({"a.py": "import os\n"})

    def shown(*settings):
        return on_terminal(
            installed,
            "env",
            "-u",
            "GIT_PAGER",
            "PAGER=cat",
            "git",
            *settings,
            "show",
            env={"COLORTERM": "truecolor"},
        )

    assert "▌" in shown()
    for other in "theme=dark", "syntax=true", "links=never", "format=unified":
        assert shown("-c", f"lcsdiff.{other}") != shown()


def test_uninstall(installed, version):
    assert_uninstalled_whole(installed, version)


def test_install_over_it_needs_no_force_and_keeps_the_way_back(installed, version):
    assert installed.run("lcsdiff", "install", "--hook").returncode == 0
    assert_switched_on(installed)
    assert_uninstalled_whole(installed, version)
