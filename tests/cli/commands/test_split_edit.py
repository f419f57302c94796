"""`lcsdiff split -i`."""

import pytest
from sandbox import PYTHON
from splitting import committed, function, module

LIMIT = "--max-changed=25"


@pytest.fixture
def staged(repo):
    repo.commit({"old": "1\n"})
    both = module(function("one", 10), function("two", 10))
    return repo.stage({"both.py": both, "zed.py": function("zed", 10)})


def editor(repo, text, encoding="utf-8"):
    (file := repo.path.parent / "edit").write_bytes(text.encode(encoding))
    copy = "import shutil, sys; shutil.copy(*sys.argv[1:])"
    script = repo.write({"../copy_it.py": copy}).path.parent / "copy_it.py"
    return {"GIT_SEQUENCE_EDITOR": f"{PYTHON} '{script.as_posix()}' '{file.as_posix()}'"}


def edit(repo, env, *flags):
    return repo.run("lcsdiff", "split", LIMIT, "-i", *flags, env=env)


def messages(repo):
    return repo.git("log", "--reverse", "-z", "--format=%B").decode().split("\n\0")[1:-1]


def test_the_plan_lists_each_definition(staged):
    staged.git("config", "sequence.editor", "cat")
    listed = edit(staged, {"GIT_EDITOR": "false"}).stdout.decode()
    assert listed.startswith(
        "part Add both.py\n   1 both.py  one  +10 -0\n   2 both.py  two  +12 -0\n\n"
        "part Add zed.py\n   3 zed.py  zed  +10 -0\n"
    )
    assert not list(staged.path.glob(".git/LCSDIFF*"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_reorder_move_and_reword(staged, encoding):
    tree = staged.git("write-tree").decode().strip()
    text = "part Start\n> Why:\n>\n> #1 says so\n3\n1\n\npart Nothing\n\npart End\r\n 2 whatever\n"
    first, _ = committed(staged, LIMIT, "-i", env=editor(staged, text, encoding))
    assert messages(staged) == ["Start\n\nWhy:\n\n#1 says so", "End"]
    assert staged.git("show", f"{first}:both.py").decode() == function("one", 10)
    assert staged.rev("HEAD^{tree}") == tree and not list(staged.path.glob(".git/LCSDIFF*"))


def test_a_join_is_made_and_said_to_be_too_large(staged):
    done = edit(staged, {"GIT_SEQUENCE_EDITOR": "sed -i 's/^part Add zed.py/join/'"})
    assert done.returncode == 1 and b"still too large: 32 changed lines" in done.stdout


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("part A\n1\n3\n", "this piece is missing: 2 both.py  two"),
        ("part A\n1\n2\npart B\n3\n2\n", "this piece is there 2 times: 2 both.py"),
        ("part A\n1\n2\n3\n4\n", "there is no piece 4"),
        ("1\n2\n3\n", "line 1 has no part above it"),
        ("part\n1\n2\n3\n", "line 1: this part has no subject"),
        ("pick A\n1\n2\n3\n", "line 1 starts with none of"),
    ],
)
def test_a_wrong_plan_is_refused_and_kept(staged, text, cause):
    done = edit(staged, editor(staged, text), "--commit")
    [line] = done.stderr.decode().splitlines()
    assert done.returncode == 2 and cause in line and "your edit is kept" in line
    assert not messages(staged)
    assert edit(staged, {"GIT_SEQUENCE_EDITOR": "cat"}).stdout.decode() == text


def test_an_edit_of_another_plan_is_put_aside(staged):
    edit(staged, editor(staged, "part Mine\n1\n"))
    done = edit(staged.stage({"more": "x\n"}), {"GIT_SEQUENCE_EDITOR": "true"})
    assert done.returncode == 0 and b"LCSDIFF_PLAN.old" in done.stderr
    assert (staged.path / ".git/LCSDIFF_PLAN.old").read_text() == "part Mine\n1\n"


def test_an_empty_plan_or_a_failed_editor_commits_nothing(staged):
    assert edit(staged, editor(staged, "# no\n"), "--commit").returncode == 1
    assert edit(staged, {"GIT_SEQUENCE_EDITOR": "false"}, "--commit").returncode == 2
    assert not messages(staged)


def test_an_edited_plan_is_verified_too(staged):
    env = editor(staged, "part Zed\n3\npart Both\n1\n2\n")
    committed(staged, LIMIT, "-i", "--verify=test -f both.py", env=env)
    assert messages(staged) == ["Both", "Zed"]
