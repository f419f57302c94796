"""What would not work apart is one part, even past the limit, and holds no more than it must."""

import pytest
from splitting import function, module, paths, plan

LIMIT = "--max-changed=6"
NOTES = {"notes.md": "a note\n"}


def callers(call):
    return {f"m{n}.py": f"import a\n\n\ndef use{n}():\n    a.{call}\n" for n in range(4)}


def defining(head):
    return {"a.py": f"def {head}:\n    pass\n"}


def go(name, *lines):
    return "".join((f"\nfunc {name}() {{\n", *(f"\t{line}\n" for line in lines), "}\n"))


def price(rate):
    tests = (f"def test_{n}():\n    assert price({n}) == {n * rate}\n" for n in range(1, 5))
    return {"a.py": f"def price(a):\n    return a * {rate}\n", "test_a.py": module(*tests)}


def macros(field):
    uses = "".join(f"#define GET{n}(s) (s)->top{field}\n\nint kept{n}, too;\n\n" for n in range(4))
    kind = "struct ref" if field else "int"
    return {"a.h": f"struct state {{\n\t{kind} top;\n}};\n", "b.h": uses}


JOB = function("job", 12)
# The files before and after, and what the plan says.
KNOTS = {
    "a rename": (
        callers("fetch()") | defining("fetch()"),
        callers("obtain()") | defining("obtain()"),
        "`obtain` and the other edits need each other",
    ),
    "a signature": (
        callers("fetch(1)") | defining("fetch(key)"),
        callers("fetch(1, 2)") | defining("fetch(key, tries)"),
        "`fetch` changes, and its uses must change with it",
    ),
    "a field's type, in macros": (macros(""), macros(".p"), "`state.top` changes, and its uses"),
    "a function": (
        {"a.py": JOB},
        {
            "a.py": "".join(
                n.replace("step", "leap") if n[-3] in "0369" else n for n in JOB.splitlines(True)
            )
        },
        "`job` works only with all its edits",
    ),
    "what old tests expect": (price(2), price(3), "changes with the code that it tests"),
    "a module that becomes a package": (
        {"a.py": function("one", 4)},
        {"a.py": None, "a/__init__.py": "from .b import two\n", "a/b.py": function("two", 4)},
        "and the other edits need each other",
    ),
    "an import in Go": (
        {"a.go": "package a\n"},
        {"a.go": 'package a\n\nimport "fmt"\n' + go("a", *["fmt.Println()"] * 3)},
        "the import of `fmt` does not build without a use",
    ),
}


@pytest.mark.parametrize("name", KNOTS)
def test_a_knot_beats_the_limit_and_the_plan_says_why(repo, name):
    before, after, why = KNOTS[name]
    repo.commit(before)
    done = repo.stage(after | NOTES).run("lcsdiff", "split", LIMIT)
    text = done.stdout.decode()
    assert done.returncode == 1 and "2 parts, 1 still too large" in text, text
    assert why in text.partition("cannot be cut: ")[2].partition("\n")[0]
    assert all(way in text.splitlines()[-2] for way in ("--verify", "-i", "LCSDIFF_ALLOW"))


def test_a_parameter_with_a_default_only_comes_first(repo):
    repo.commit(callers("fetch(1)") | defining("fetch(key)"))
    parts = plan(repo.stage(callers("fetch(1, 2)") | defining("fetch(key, tries=1)")), LIMIT)
    assert all(part["ok"] for part in parts) and "a.py" in paths(parts)[0]


def test_a_namesake_out_of_sight_is_no_use(repo):
    def others(call):
        return {f"m{n}.py": f"from b import fetch\n\n{call}\n" for n in range(4)}

    repo.commit(others("fetch(1)") | {"cache.py": "def fetch(key):\n    pass\n"})
    repo.stage(others("fetch(2)") | {"cache.py": "def fetch(key, tries):\n    pass\n"})
    assert all(part["ok"] for part in plan(repo, LIMIT))


def test_what_is_new_comes_before_a_knot_and_its_tests_and_what_is_unused_after(repo):
    old, new = (defining(head)["a.py"] for head in ("fetch(key)", "fetch(key, tries)"))
    files = {"a.py": "import gone\n" + old.replace("pass", "gone.old_way()")}
    repo.commit(callers("fetch(1)") | files | {"gone.py": function("old_way", 6)})
    files = {"a.py": "import z\n" + new.replace("pass", "z.new_way()"), "gone.py": None}
    files |= {"z.py": function("new_way", 6), "a_test.py": function("test_it", 6, "fetch")}
    first, knot, *rest = paths(plan(repo.stage(callers("fetch(1, 2)") | files), LIMIT))
    assert first == ["z.py"] and {"a.py", "m0.py", "m3.py"} <= set(knot)
    assert {"a_test.py", "gone.py"} <= {path for own in rest for path in own} - set(knot)


def test_verify_may_find_that_less_passes(repo):
    before, after, _ = KNOTS["a signature"]
    repo.commit(before)
    done = repo.stage(after).run("lcsdiff", "split", LIMIT, "--verify=true")
    assert done.returncode == 0 and b"each within the limits" in done.stdout


def test_a_knot_that_the_user_cuts_may_not_build(repo):
    before, after, _ = KNOTS["a rename"]
    repo.commit(before)
    editor = """sh -c 'awk "/m2.py/ { print \\"part Rest\\" } 1" "$0" > edited && mv edited "$0"'"""
    done = repo.stage(after).run(
        "lcsdiff", "split", LIMIT, "-i", env={"GIT_SEQUENCE_EDITOR": editor}
    )
    assert done.returncode == 0 and b"may not build:" in done.stdout, done.stderr


def test_tests_of_other_work_make_no_knot(repo):
    def files(value):
        code = {f"m{n}.py": f"def job{n}():\n    return {value}\n" for n in range(4)}
        tests = {f"other{n}_test.py": f"def test_it():\n    assert {value}\n" for n in range(4)}
        return code | tests

    repo.commit(files(1))
    assert all(part["ok"] for part in plan(repo.stage(files(2)), LIMIT))
