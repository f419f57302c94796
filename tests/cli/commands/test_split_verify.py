"""`lcsdiff split --verify`."""

import subprocess
import sys

import pytest
from running import processes, wait_for
from sandbox import PYTHON, SCRIPTS, needs_posix
from splitting import committed, function, module, on_disk

KEPT = "kept = 1 if 2 else 3\n"


def codec(name, factor, filler):
    """Nothing in its text says that the two must change together."""
    sign = "*" if name == "save" else "/"
    ending = f" if x else {name}_helper0({name}_helper1)" * bool(filler)
    return module(f"def {name}(x):\n    return x {sign} {factor}{ending}\n", KEPT, *filler)


@pytest.fixture
def coupled(repo):
    check = "import store, fetch\nassert fetch.load(store.save(3)) == 3\n"
    repo.commit({"store.py": codec("save", 1, []), "fetch.py": codec("load", 1, []), "t.py": check})
    for path, name, factor in ("store.py", "save", 100), ("fetch.py", "load", 100.0):
        filler = [function(f"{name}_helper{n}", 6) for n in range(2)]
        repo.stage({path: codec(name, factor, filler)})
    return repo


def verify(repo, command, *flags, **options):
    return repo.run("lcsdiff", "split", "--max-changed=19", "--verify", command, *flags, **options)


def passes(repo, commit, command):
    clean = repo.at(f"../at-{commit}")
    clean.run("sh", "-c", f"git -C {repo.path.as_posix()} archive {commit} | tar x")
    return clean.run("sh", "-c", command).returncode == 0


def test_it_mends_what_no_text_can_tell_and_keeps_the_limits(coupled):
    command, start = f"{PYTHON} -B t.py", coupled.rev("HEAD")
    assert not all(passes(coupled, c, command) for c in committed(coupled, "--max-changed=19"))
    coupled.git("reset", "--soft", start)
    before = on_disk(coupled.write({"t.py": "unstaged, and broken"}).path, without=None)
    done = verify(coupled, command)
    assert done.returncode == 0 and b"each within the limits. Each passes" in done.stdout
    assert 3 < done.stderr.count(b"Run ") < 12 and on_disk(coupled.path, without=None) == before
    commits = committed(coupled, "--max-changed=19", f"--verify={command}")
    assert len(commits) > 1 and all(passes(coupled, commit, command) for commit in commits)


def test_what_cannot_be_smaller_is_said(repo):
    repo.commit()
    repo.stage({f"{name}.py": function(name, 12) for name in ("one", "two")})
    done = verify(repo, "test -f one.py -a -f two.py")
    assert done.returncode == 1 and b"still too large: 24 changed lines" in done.stdout


def test_if_the_whole_fails_it_shows_why_and_commits_nothing(coupled):
    start = coupled.rev("HEAD")
    done = verify(coupled, r"printf 'no \033[2J luck'; exit 3", "--commit")
    assert done.returncode == 1 and b"luck\n(exit code 3)" in done.stderr
    assert b"\033" not in done.stderr and coupled.rev("HEAD") == start


def test_the_command_is_the_users_own(coupled):
    coupled.git("config", "lcsdiff.verify", "false")
    assert b"the command fails" in coupled.run("lcsdiff", "split").stderr
    assert not coupled.run("git", "lcsdiff", "--cached").stderr
    for off in "--no-verify", "--verify=":
        assert coupled.run("lcsdiff", "split", off).returncode == 0
    coupled.write({"shared": '[lcsdiff]\nverify = touch "$HOME/ran"\n'})
    coupled.git("config", "--unset", "lcsdiff.verify")
    coupled.git("config", "include.path", "../shared")
    done = coupled.at("sub").run("lcsdiff", "split")
    assert done.returncode == 2 and b"which others may edit" in done.stderr
    coupled.write({".lcsdiff.toml": 'verify = "true"\n'}).git("config", "--unset", "include.path")
    assert b"Run 1" not in coupled.run("lcsdiff", "split").stderr


def test_a_command_that_cannot_fail_verifies_nothing(coupled):
    done = verify(coupled, "true")
    assert b"proves nothing" in done.stderr and b"Each passes" not in done.stdout


@pytest.mark.parametrize("way", ["path file", "finder", "variable", "command"])
def test_no_way_leads_to_the_work_tree(coupled, way):
    top, env, command = (
        coupled.path,
        {},
        f"cd / && $OLDPWD/.venv/{SCRIPTS.name}/python -c 'import t'",
    )
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", top / ".venv"], check=True)
    [packages] = (top / ".venv").glob("[Ll]ib/**/site-packages")
    if way == "path file":
        (packages / "editable.pth").write_text(f"{top}\n")
    elif way == "finder":
        (packages / "editable.pth").write_text("import editable\n")
        (packages / "editable.py").write_text(
            "import sys, importlib.machinery as m\nclass Finder:\n"
            f"  def find_spec(name, *_): return m.PathFinder.find_spec(name, [{str(top)!r}])\n"
            "sys.meta_path.append(Finder)\n"
        )
    elif way == "variable":
        env["PYTHONPATH"] = str(top)
    else:
        command = f"cd {top.as_posix()} && {PYTHON} t.py"
    before = on_disk(top)
    done = verify(coupled, command, env=env)
    assert done.returncode == 0 and b"part 1 of 2 ... fails" in done.stderr, done.stderr
    assert on_disk(top) == before


def test_it_has_the_dependencies_but_not_what_was_built(coupled):
    coupled.write(
        {".git/info/exclude": "node_modules\ndist\n", "dist/out": "", "node_modules/a/b": ""}
    )
    coupled.write({"node_modules/own": coupled.path / "store.py"})
    command = "test -f node_modules/a/b -a ! -e dist && cmp node_modules/own store.py"
    done = verify(coupled, f"{command} && touch node_modules/a/new && {PYTHON} t.py")
    assert done.returncode == 0 and not (coupled.path / "node_modules/a/new").exists()


def test_what_was_built_from_a_later_part_does_not_help_an_earlier(repo):
    repo.commit({".gitignore": "*.o\n", "a.txt": ""})
    repo.stage({"a.txt": "uses\n" * 12, "z.txt": "word\n" * 12})
    command = "test ! -f z.txt || cp z.txt z.o; test ! -s a.txt -o -f z.o"
    [first, _] = committed(repo, "--max-changed=19", "--verify", command)
    assert repo.git("show", "--format=", "--name-only", first) == b"z.txt\n"


def test_a_submodule_is_checked_out(coupled):
    library = coupled.at("../library").init()
    library.commit({"file": "1\n"})
    coupled.git("-c", "protocol.file.allow=always", "submodule", "-q", "add", library.path, "lib")
    assert b"the command fails" not in verify(coupled, "test -f lib/file").stderr


def test_nothing_is_installed_into_an_active_environment_or_left_running(coupled):
    outside = coupled.path.parent / "environment"
    needs_posix("/proc, to find what is left")
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", outside], check=True)
    env = {"VIRTUAL_ENV": str(outside), "PATH": f"{outside}/bin:{coupled.env['PATH']}"}
    install = "import site; open(site.getsitepackages()[0] + '/new.py', 'w')"
    before = on_disk(outside)
    done = verify(coupled, f'sleep 60 & python -c "{install}" && python t.py', env=env)
    assert done.returncode == 0 and on_disk(outside) == before
    wait_for(lambda: not processes(coupled))
