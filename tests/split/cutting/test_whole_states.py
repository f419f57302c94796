"""A file that a part leaves half way still nests rightly, and has the imports that it uses."""

import ast
import json
import re
from functools import partial

import pytest
import yaml
from splitting import committed, function, module, plan

KEPT = function("kept", 12)


def states(repo, path, old, new, limit):
    repo.commit({path: old})
    commits = committed(repo.stage({path: new}), f"--max-changed={limit}")
    assert len(commits) > 1
    return [repo.git("show", f"{commit}:{path}").decode() for commit in commits]


def steps(name, count, indent="  "):
    return "".join(f"{indent}{name}_{number}()\n" for number in range(count))


@pytest.mark.parametrize(
    ("path", "head", "end"), [("a.js", "function {}() {{\n", "}\n"), ("a.rb", "def {}\n", "end\n")]
)
def test_a_change_from_the_end_of_one_function_into_another(repo, path, head, end):
    def text(**lengths):
        return "\n".join(head.format(name) + steps(name, n) + end for name, n in lengths.items())

    old = text(first=9, second=12, third=12, last=3)
    for state in states(repo, path, old, text(first=3), limit=17):
        edges = [line for line in state.splitlines(keepends=True) if not line[0].isspace()]
        assert [line == end for line in edges] == [False, True] * (len(edges) // 2)


@pytest.mark.parametrize(
    ("path", "opener", "closer"),
    [("a.c", "#ifdef FEATURE\n", "#endif\n"), ("a.cc", "namespace far {\n", "}  // far\n")],
)
def test_what_opens_goes_with_what_closes_it_however_far(repo, path, opener, closer):
    def text(name, count):
        return f"int {name}(void) {{\n{steps(name, count)}}}\n\n"

    def whole(*middle):
        return "".join((text("a", 70), *middle, text("z", 70)))

    new = f"// one\n{opener}{whole(text('one', 9), text('two', 9))}{closer}// two\n"
    for state in states(repo, path, whole(), new, limit=14):
        assert (opener in state) == (closer in state)


def test_an_annotation_may_share_the_line_of_its_method(repo):
    def text(*names):
        tests = (
            f"\n  @Test public void {name}() {{\n{steps(name, 4, '    ')}\n    done();\n  }}\n"
            for name in names
        )
        return f"class A {{\n  int a;\n{''.join(tests)}}}\n"

    for state in states(repo, "A.java", text("kept"), text("kept", "one", "two"), limit=10):
        assert state.count("@Test") == state.count("done();") == state.count("  }")
    assert b"Add A.two to A.java" in repo.git("log", "--format=%s")


def test_a_class_never_stands_empty(repo):
    methods = "".join(f"\n    def m{n}(self):\n{steps(f'm{n}', 9, ' ' * 8)}" for n in range(3))
    user = function("user", 3, "Gone")
    for state in states(repo, "a.py", module(f"class Gone:\n{methods}", user), user, limit=11):
        ast.parse(state)


def test_the_edits_of_one_function_stay_together(repo):
    old = module(function("job", 12), KEPT)
    edited = old.replace("job()", "job(near=apple)").replace("job_step(9)", "berry(job_9)")
    new = module(edited, function("apple", 20), function("berry", 20))
    for state in states(repo, "a.py", old, new, limit=27):
        assert ("near=" in state) == ("berry(job_9)" in state)


def test_an_import_is_kept_for_its_uses_though_a_comment_names_it(repo):
    def text(imports, *functions):
        return module(f'"""Of Request and Reply."""\nimport base\n{imports}', *functions)

    old = text("from x import Request\n", KEPT, function("old", 20, "Request"))
    new = text("from x import Reply\n", function("new", 20, "Reply"), KEPT)
    for state in states(repo, "a.py", old, new, limit=24):
        for name in "Request", "Reply":
            assert (f"import {name}" in state) == (f"{name}()" in state)


def test_imports_that_replace_another_each_go_with_their_own_use(repo):
    def text(*names, used):
        listed = "".join(f'\t"{name}"\n' for name in names)
        users = (f"\nfunc use_{n}() {{\n\t{n}.Do()\n{steps(f'x{n}', 9)}}}\n" for n in used)
        return f"package a\n\nimport (\n{listed})\n{''.join(users)}"

    old = text("fmt", "os", used=["os", "fmt"])
    new = text("fmt", "io", "strings", used=["fmt", "io", "strings"])
    for state in states(repo, "a.go", old, new, limit=15):
        assert {*re.findall(r'"(\w+)"', state)} == {*re.findall(r"(\w+)\.Do", state)}


def test_an_import_arrives_before_the_definition_that_it_replaces_goes(repo):
    old = module(function("helper", 20), KEPT, "import base\n")
    new = module(KEPT, "import base\nfrom x import helper\n")
    for state in states(repo, "a.py", old, new, limit=22):
        assert "def helper" in state or "import helper" in state


def test_an_import_under_a_condition_comes_before_its_use(repo):
    head = "if TYPE_CHECKING:\n    import base\n"
    new = module(head + "    from x import Shape\n", KEPT, function("a", 21, "Shape"))
    new = module(function("z", 21, "Shape"), new)
    for state in states(repo, "a.py", module(head, KEPT), new, limit=23):
        assert "import Shape" in state


def test_a_decorator_of_several_lines_stays_with_its_function(repo):
    def marked(name):
        return f'@mark(\n    "x",\n    [1, 2],\n)\n{function(name, 6)}'

    repo.commit({"a.py": KEPT})
    repo.stage({"a.py": module(marked("one"), marked("two"), KEPT)})
    assert [part["totals"]["changed"] for part in plan(repo, "--max-changed=8")] == [12, 12]


def test_else_stays_with_its_if(repo):
    one, two, again = (f"int {name}(void) {{\n{steps(name, 6)}}}\n\n" for name in "aba")
    new = f"int k;\n\n#ifdef X\n\n{one}{two}#else\n\n{again}#endif\n"
    repo.commit({"a.c": "int k;\n"})
    for commit in committed(repo.stage({"a.c": new.replace("b(", "bbb(")}), "--max-changed=24"):
        state = repo.git("show", f"{commit}:a.c")
        assert state.count(b"#ifdef") == state.count(b"#else") == state.count(b"#endif")


def test_nothing_lands_inside_a_comment(repo):
    def text(*names):
        methods = (
            f"\n  /**\n   Of {n}.\n   */\n  void {n}() {{\n{steps(n, 6, '    ')}  }}\n"
            for n in names
        )
        return f"class A {{\n  int a;\n{''.join(methods)}}}\n"

    new = text("one", "two", "six", "kept").replace("Of kept.", "Of kept, anew.")
    for state in states(
        repo, "A.java", text("kept"), new.replace("Of one.", "Of kept.\n   Once."), limit=16
    ):
        assert "void" not in "".join(re.findall(r"(?s)/\*.*?\*/", state))
        assert state.count("/**") == state.count("*/")


def test_a_here_document_above_does_not_stop_the_cuts(repo):
    def text(*names):
        tests = "".join(f'  it "{name}" do\n    {name}\n  end\n\n' for name in names)
        return f'describe X do\n  it "h" do\n    x = <<EOF\ntext\nEOF\n  end\n\n{tests}end\n'

    assert len(states(repo, "a_spec.rb", text("z"), text("a", "b", "z"), limit=5)) == 2


def test_a_list_is_cut_before_its_heading(repo):
    old, second, third = (f"## v{n}\n\n* {n}a\n* {n}b\n\n" for n in (1, 2, 3))
    found = states(repo, "NEWS.md", f"# Log\n\n{old}", f"# Log\n\n{third}{second}{old}", limit=6)
    assert found[0] == f"# Log\n\n{third}{old}"


@pytest.mark.parametrize(
    ("path", "dump", "load"),
    [("a.json", partial(json.dumps, indent=2), json.loads), ("a.yml", yaml.dump, yaml.safe_load)],
)
def test_nested_data_is_cut_between_its_members(repo, path, dump, load):
    def data(names):
        return {"top": {name: {f"{name}{n}": [n, name] for n in range(4)} for name in names}}

    for state in states(repo, path, dump(data("cq")), dump(data("abxyz")), limit=30):
        assert all(load(state)["top"].values())


def test_the_language_may_come_from_an_attribute(repo):
    repo.commit({".gitattributes": "*.in linguist-language=JSON\n"})
    new = json.dumps({f"key{n}": list(range(5)) for n in range(4)}, indent=0)
    for state in states(repo, "a.in", "{\n}", new, limit=18):
        json.loads(state)


def test_a_guard_stays_whole_round_branches_that_each_open_a_brace(repo):
    torn = "#if X\nint g(int a) {\n#else\nint g(void) {\n#endif\n  return 0;\n}\n"
    rest = "".join(f"\nint {name}(void) {{\n  return 1;\n}}\n" for name in "abc")
    repo.stage({"a.h": f"#ifndef A\n#define A\n\n{torn}{rest}\n#endif\n"})
    repo.run("lcsdiff", "split", "--commit", "--max-changed=14")
    for commit in repo.git("rev-list", "HEAD").split():
        state = repo.git("show", b"%s:a.h" % commit)
        assert state.count(b"#if") == state.count(b"#endif")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", "cat <<A; echo hi\none\n\ntwo\nA\n\necho 1\necho 2\n"),
        (f"f() {{\n  old\n{steps('# a', 5)}}}\n", f"f() {{\n{steps('# a', 5)}  new\n  more\n}}\n"),
    ],
)
def test_what_only_the_shell_itself_would_refuse(repo, old, new):
    repo.commit({"a.sh": old})
    repo.stage({"a.sh": new}).run("lcsdiff", "split", "--commit", "--max-changed=2")
    for commit in repo.git("rev-list", "HEAD").split():
        assert repo.run("bash", "-n", input=repo.git("show", b"%s:a.sh" % commit)).stderr == b""


def test_a_file_that_changes_its_language_is_valid_in_the_new_one(repo):
    old = f"function a(x: number) {{}}\n{steps('kept', 30, '')}function b(y: string) {{}}\n"
    repo.commit({"a.ts": old})
    repo.stage({"a.ts": None, "a.js": re.sub(r": \w+", "", old)})
    assert len(plan(repo, "--max-changed=2")) == 1
