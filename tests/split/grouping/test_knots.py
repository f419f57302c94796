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


def exporting(how, imported):
    users = {f"src/m{n}.js": f"import {imported} from '../lib'\n\nshow(1)\n" for n in range(4)}
    return users | {"lib/index.js": f"{how} function show(x) {{\n  return x\n}}\n"}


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
    "a default export that gets a name": (
        exporting("export default", "show"),
        exporting("export", "{ show }"),
        "`show` and the other edits need each other",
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


def test_a_file_uses_its_own_function(repo):
    def files(head, call):
        c = f"static int aid({head})\n{{\n}}\n\nint go(void)\n{{\n\treturn aid({call});\n}}\n"
        own = f"func aid({head}) {{\n}}\n" + go("Go", f"aid({call})")
        return {"a.c": c, "b.c": c} | {f"{n}/{n}.go": f"package {n}\n\n{own}" for n in "ac"}

    repo.commit(files("int x", "1"))
    parts = plan(repo.stage(files("int x, int y", "1, 2")), LIMIT)
    assert sorted(paths(parts)) == [["a.c"], ["a/a.go"], ["b.c"], ["c/c.go"]]


def test_a_value_that_gets_a_name_in_code_and_tests_is_the_same_value(repo):
    def files(get):
        tests = (f"def test_{n}():\n    assert allows({get})\n" for n in range(4))
        return {"a.py": f"def allows(a):\n    return a == {get}\n", "test_a.py": module(*tests)}

    repo.commit(files("'GET'"))
    assert all(part["ok"] for part in plan(repo.stage(files("http.GET")), LIMIT))
    repo.stage({"http.py": "GET = 'get'\n"})
    assert not all(part["ok"] for part in plan(repo, LIMIT))


def test_a_reworded_string_goes_with_its_own_test(repo):
    def files(word):
        code = (f"def job{n}():\n    return '{word} {n}'\n" for n in range(3))
        tests = (f"def test_{n}():\n    assert job{n}() == '{word} {n}'\n" for n in range(3))
        return {"a.py": module(*code), "test_a.py": module(*tests)}

    repo.commit(files("old"))
    assert paths(plan(repo.stage(files("new")), LIMIT)) == [["a.py", "test_a.py"]] * 3


def test_what_is_new_comes_before_a_knot_and_its_tests_and_what_is_unused_after(repo):
    old, new = (defining(head)["a.py"] for head in ("fetch(key)", "fetch(key, tries)"))
    files = {"a.py": "import gone\n" + old.replace("pass", "gone.old_way()")}
    repo.commit(callers("fetch(1)") | files | {"gone.py": function("old_way", 6)})
    files = {"a.py": "import z\n" + new.replace("pass", "z.new_way()"), "gone.py": None}
    files |= {"z.py": function("new_way", 6), "a_test.py": function("test_it", 6, "fetch")}
    first, knot, *rest = paths(plan(repo.stage(callers("fetch(1, 2)") | files), LIMIT))
    assert first == ["z.py"] and {"a.py", "m0.py", "m3.py"} <= set(knot)
    assert {"a_test.py", "gone.py"} <= {path for own in rest for path in own} - set(knot)


def test_verify_may_find_that_less_passes_unless_it_proves_nothing(repo):
    before, after, _ = KNOTS["a signature"]
    repo.commit(before)
    # Only a search finds this cut: by reading, each use needs the new head, and it needs them.
    command = "grep -q def a.py && { ! grep -q tries a.py || grep -q '1, 2' m3.py; }"
    done = repo.stage(after).run("lcsdiff", "split", LIMIT, "--verify", command)
    assert done.returncode == 0 and b"made smaller ... passes" in done.stderr
    assert b"it passes, but seems to need a later part" in done.stdout
    done = repo.run("lcsdiff", "split", LIMIT, "--verify=true")
    assert done.returncode == 1 and b"cannot be cut: `fetch`" in done.stdout


def test_a_knot_that_the_user_cuts_may_not_build(repo):
    before, after, _ = KNOTS["a rename"]
    repo.commit(before)
    editor = """sh -c 'awk "/m2.py/ { print \\"part Rest\\" } 1" "$0" | tee new && mv new "$0"'"""
    done = repo.stage(after).run(
        "lcsdiff", "split", LIMIT, "-i", env={"GIT_SEQUENCE_EDITOR": editor}
    )
    assert done.returncode == 0 and b"may not build:" in done.stdout, done.stderr
    assert b"# cannot be cut: `obtain`" in done.stdout


def test_tests_of_other_work_make_no_knot(repo):
    def files(value):
        code = {f"m{n}.py": f"def job{n}():\n    return {value}\n" for n in range(4)}
        tests = {f"other{n}_test.py": f"def test_it():\n    assert {value}\n" for n in range(4)}
        return code | tests

    repo.commit(files(1))
    assert all(part["ok"] for part in plan(repo.stage(files(2)), LIMIT))
