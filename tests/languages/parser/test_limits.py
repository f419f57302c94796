"""Whatever becomes of the parser, the fallback answers, and the user is told."""

import gc
import os
import re
import signal
import sys

import pytest
from sandbox import PROJECT
from sources import outline, source_of
from splitting import function, module
from systems import script_of

from lcsdiff.children import running
from lcsdiff.languages.parser import helper, limits
from lcsdiff.languages.parser.tree import Tree
from lcsdiff.languages.source import parse_together

GOOD = "def a():\n    pass\n"


def assert_falls_back(source, reason):
    assert outline(source.statements)[0] == "function a 1-2"
    assert reason in source.failure and not source.is_parsed
    assert source_of("b.py", GOOD).is_parsed


def test_a_file_over_the_limit():
    assert_falls_back(source_of("a.py", GOOD + "#" * limits.MAX_BYTES), "limit of 1 MiB")


def test_a_grammar_that_is_missing():
    source = source_of("a.py", GOOD)
    source.language = source.language._replace(grammar="tree_sitter_absent")
    assert_falls_back(source, "the Python parser cannot be loaded")


def test_a_helper_that_dies():
    assert source_of("a.py", GOOD).is_parsed
    os.kill(running()["parser", 0].pid, signal.SIGSEGV)
    assert_falls_back(source_of("a.py", GOOD), "the Python parser crashed")


@pytest.mark.parametrize("spent", ["STEPS", "READS"])
def test_work_is_counted(monkeypatch, spent):
    source = source_of("a.py", GOOD * 1000)
    monkeypatch.setattr(limits, f"{spent}_FOR_ANY_FILE", 2000)
    monkeypatch.setattr(limits, f"{spent}_PER_BYTE", 0)
    found = helper.answer("outline", source.language, source.lines.data)
    assert found == limits.Failure("over the parser's limit of work")


def test_deep_nesting_costs_only_its_own_file():
    texts = {
        "a.yml": "".join(" " * depth + "a:\n" for depth in range(700)),
        "a.py": "".join(" " * depth + "class A:\n" for depth in range(800)),
        "a.json": "[\n" * 5000 + "]\n" * 5000,
        "b.py": GOOD,
    }
    sources = [source_of(*each) for each in texts.items()]
    parse_together(sources)
    assert [bool(source.around(0)) for source in sources[1:]] == [True] * 3
    assert sources[-1].is_parsed


def test_split_goes_on_and_says_so(repo, tmp_path):
    (tmp_path / "tree_sitter_python.py").write_text("raise ImportError('damaged')")
    repo.stage({"a.py": module(function("a", 9), function("b", 9))})
    env = {"PYTHONPATH": str(tmp_path)}
    done = repo.run(sys.executable, script_of("lcsdiff"), "split", "--max-changed=12", env=env)
    assert done.returncode == 0 and b"Add `b` to a.py" in done.stdout
    [line] = done.stderr.splitlines()
    assert b"a.py" in line and b"cannot be loaded (damaged)" in line


def test_no_module_of_the_work_tree_is_loaded(repo):
    planted = dict.fromkeys(["tree_sitter.py", "pickle.py"], "open('ran', 'w')\n1 / 0\n")
    done = repo.stage(planted).run("lcsdiff", "split")
    assert (done.returncode, done.stderr) == (0, b"")
    assert not (repo.path / "ran").exists()


def test_only_the_helper_names_the_library():
    naming = re.compile(r"(?m)^ *(?:import|from) tree_sitter")
    users = [path for path in PROJECT.glob("src/**/*.py") if naming.search(path.read_text("utf-8"))]
    assert {path.parent.name for path in users} == {"parser"}


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("git-lcsdiff", "--cached --format=pretty"),
        ("lcsdiff-driver", f"a.py a.py {'0' * 40} 100644 b.py {'0' * 40} 100644"),
        ("lcsdiff", "pager --format=pretty --color=always"),
        ("lcsdiff", "check"),
    ],
)
def test_it_is_not_loaded_where_it_is_not_used(repo, command, words):
    repo.commit({"a.py": GOOD})
    patch = repo.stage({"a.py": GOOD * 2, "b.py": GOOD}).git("diff", "--cached")
    start = sys.executable, "-Ximporttime", script_of(command)
    done = repo.run(*start, *words.split(), env={"LCSDIFF_COMMAND": command}, input=patch)
    assert done.returncode == 0 and b"a.py" in done.stdout and b"lcsdiff.engine" in done.stderr
    assert b"lcsdiff.languages.parser" not in done.stderr


def test_no_tree_outlives_its_answer():
    """The helper serves a whole history, with no collector running."""
    source = source_of("a.js", "f(a)\n")
    gc.collect()
    gc.disable()
    try:
        helper.answer("outline", source.language, source.lines.data)
        helper.answer("tokens", source.language, source.lines.data, [(0, 6)])
        assert not [each for each in gc.get_objects() if isinstance(each, Tree)]
    finally:
        gc.enable()
