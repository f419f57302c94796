"""What goes together, what goes apart, and in which order."""

import ast

import pytest
from sandbox import numbered
from splitting import committed, function, module, paths, plan

KEPT = function("kept", 12)


def shown(repo, commit, path):
    return repo.git("show", f"{commit}:{path}").decode()


def test_one_file_is_split_between_two_pieces_of_work_each_with_its_test(repo):
    repo.commit({"shop.py": KEPT, "tests/test_shop.py": function("test_kept", 3)})
    works = "apply_discount", "print_receipt"
    tests = (function(f"test_{name}", 8, name) for name in works)
    repo.stage(
        {
            "shop.py": module(KEPT, *(function(name, 20) for name in works)),
            "tests/test_shop.py": module(function("test_kept", 3), *tests),
        }
    )
    parts = plan(repo, "--max-changed=45")
    assert [part["subject"] for part in parts] == [f"Add {name} to shop.py" for name in works]
    first, _ = committed(repo, "--max-changed=45")
    assert shown(repo, first, "shop.py") == module(KEPT, function("apply_discount", 20))
    assert "print_receipt" not in shown(repo, first, "tests/test_shop.py")


def test_a_definition_stays_with_its_use_in_another_folder(repo):
    repo.commit(dict.fromkeys(["a/one.py", "a/two.py", "z/one.py", "z/two.py"], KEPT))
    added = {
        "a/one.py": function("checkout", 10, "round_price"),
        "a/two.py": function("greet", 10, "spell_name"),
        "z/one.py": function("spell_name", 10),
        "z/two.py": function("round_price", 10),
    }
    repo.stage({path: module(KEPT, text) for path, text in added.items()})
    expected = [["a/one.py", "z/two.py"], ["a/two.py", "z/one.py"]]
    assert paths(plan(repo, "--max-changed=30")) == expected


def test_a_name_is_defined_before_it_is_used_and_removed_after(repo):
    files = {
        "a.py": function("top", 20, "middle"),
        "b.py": function("middle", 20, "bottom"),
        "c.py": function("bottom", 20),
    }
    assert paths(plan(repo.stage(files), "--max-changed=25")) == [["c.py"], ["b.py"], ["a.py"]]
    repo.commit()
    repo.stage(dict.fromkeys(files))
    assert paths(plan(repo, "--max-changed=25")) == [["a.py"], ["b.py"], ["c.py"]]


IMPORTS = {
    "app.py": "import alpha\nimport w.beta\nfrom x import gamma\nimport y as delta  # why\n",
    "listed.py": "from x import (\n    alpha,\n    beta,\n    gamma,\n    y as delta,\n)\n",
    "app.go": 'package app\n\nimport (\n\t"alpha"\n\t"x/beta"\n\tgamma "y"\n\t"delta"\n)\n',
    "app.rs": "use alpha;\nuse x::beta;\nuse x::{gamma};\nuse y as delta;\n",
    "app.js": "".join(
        f"import {{ {name} }} from 'x'\n" for name in ("alpha", "beta", "gamma", "delta")
    ),
}


@pytest.mark.parametrize("path", IMPORTS)
def test_an_import_comes_with_its_first_use_and_goes_with_its_last(repo, path):
    names = "alpha", "beta", "gamma", "delta"
    users = (function(f"job{n}", 20, name) for n, name in enumerate(names))
    for text in module(IMPORTS[path], *users), None:
        commits = committed(repo.stage({path: text}), "--max-changed=32")
        assert len(commits) == 4
        for commit in commits[:-1]:
            assert {shown(repo, commit, path).count(name) for name in names} == {0, 2}


def test_a_helper_comes_before_its_use_though_another_file_has_one_of_that_name(repo):
    repo.commit({"a.py": KEPT, "b.py": function("helper", 3)})
    grown = module(KEPT, function("user", 20, "helper"), function("helper", 21))
    repo.stage({"a.py": grown, "b.py": function("helper", 4)})
    first, _ = committed(repo, "--max-changed=25")
    assert "def user" not in shown(repo, first, "a.py")


def test_a_move_too_large_for_one_part_arrives_before_it_leaves(repo):
    moved, other = function("travel", 20), function("other", 12)
    repo.commit({"a.py": module(KEPT, moved), "z.py": other})
    repo.stage({"a.py": KEPT, "z.py": module(other, moved)})
    assert paths(plan(repo, "--max-changed=25")) == [["z.py"], ["a.py"]]


def test_a_file_that_becomes_a_folder_goes_before_its_new_neighbours(repo):
    repo.commit({"lib": numbered(40)})
    grown = (numbered(40) + numbered(30, "more")).encode("utf-8-sig")
    repo.write({"lib": None}).stage({"lib/old": grown, "lib/new": "x\n"})
    assert paths(plan(repo, "--max-changed=25")) == [["lib/old"], ["lib/new"]]


def test_a_test_stays_with_the_file_that_it_is_named_for(repo):
    names = ["src/cart.py", "src/mail.py", "tests/test_cart.py", "tests/test_mail.py"]
    repo.commit(dict.fromkeys(names, ""))
    repo.stage(dict(zip(names, (numbered(10, word) for word in "abcd"), strict=True)))
    assert paths(plan(repo, "--max-changed=25")) == [names[::2], names[1::2]]


@pytest.mark.parametrize("flags", [["--max-changed=50"], ["--max-changed=30", "--ignore-moved"]])
def test_both_ends_of_a_move_stay_together(repo, flags):
    moved, other = function("travel", 20), function("other", 12)
    repo.commit({"a.py": module(KEPT, moved), "z.py": other})
    repo.stage(
        {"a.py": KEPT, "z.py": module(other, moved), "m.md": numbered(28), "n.md": "x\n" * 9}
    )
    [part] = (part for part in plan(repo, *flags) if "a.py" in paths([part])[0])
    assert part["subject"] == "Move `travel` to z.py" and "z.py" in paths([part])[0]


def test_each_lock_file_stays_with_its_manifest(repo):
    pairs = [["Cargo.lock", "crates/x/Cargo.toml"], ["web/package.json", "web/yarn.lock"]]
    repo.stage({path: numbered(20, path) for pair in pairs for path in pair})
    assert paths(plan(repo, "--max-changed=25")) == pairs


def test_formatting_goes_apart_and_first(repo):
    before = function("tidy", 8)
    repo.commit({"a.py": module(before, KEPT)})
    after = before.replace(" = ", "=").replace("    ", "  ")
    repo.stage({"a.py": module(after, KEPT, function("fresh", 5))})
    subjects = [part["subject"] for part in plan(repo)]
    assert subjects == ["Reformat a.py", "Add `fresh` to a.py"]


@pytest.mark.parametrize(
    ("old", "new"),
    [("    say('a b')\n", "    say('a  b')\n"), ("    done()\n", "done()\n")],
    ids=["in a string", "out of a block"],
)
def test_whitespace_that_means_something_is_not_formatting(repo, old, new):
    repo.commit({"a.py": "if x:\n    go()\n" + old * 9})
    [part] = plan(repo.stage({"a.py": "if x:\n    go()\n" + new * 9}))
    assert part["subject"] == "Update a.py"


def test_what_fits_is_one_part_and_many_small_changes_make_few(repo):
    repo.stage({f"d{n}/f{n}.txt": numbered(10, f"word{n}") for n in range(60)})
    assert len(plan(repo)) == 1
    assert 6 <= len(plan(repo, "--max-changed=100")) <= 8


def test_a_function_over_the_limit_is_not_cut_and_comes_last(repo):
    long = function("long", 40).replace("(10)\n", "(10)\n\n")
    repo.commit({"a.py": KEPT})
    repo.stage({"a.py": module(KEPT, long, function("short", 5))})
    short, over = plan(repo, "--max-changed=20")
    assert short["ok"] and over["totals"]["changed"] == 43
    text = repo.run("lcsdiff", "split", "--max-changed=20").stdout.decode()
    assert "still too large: 43 changed lines, over max-changed = 20" in text


def test_a_new_class_is_cut_between_its_methods(repo):
    python = "".join(f"\n    def m{n}(self):\n        a = {n}\n\n        b = a\n" for n in range(9))
    java = "".join(f"\n  void m{n}() {{\n    a = {n};\n\n    b();\n  }}\n" for n in range(9))
    repo.stage({"cart.py": f"import os\n\n\nclass Cart:\n    size = 0\n{python}"})
    repo.stage({"Till.java": f"package x;\n\npublic class Till {{\n  int a;\n{java}}}\n"})
    assert all(part["ok"] for part in plan(repo, "--max-changed=15"))
    for commit in committed(repo, "--max-changed=15"):
        python, java = (
            repo.run("git", "show", f"{commit}:{path}").stdout.decode()
            for path in ("cart.py", "Till.java")
        )
        methods = (n for n in ast.walk(ast.parse(python)) if isinstance(n, ast.FunctionDef))
        assert all(len(method.body) == 2 and method.col_offset for method in methods)
        assert java.count("{") == java.count("}") and java.count("void") == java.count("b();")


def test_every_limit_of_the_policy_holds(repo):
    policy = 'max-file-added = 15\n[[rules]]\npaths = ["db/"]\nmax-files = 1\n'
    repo.commit({".lcsdiff.toml": policy})
    repo.stage({"db/1": "a\n", "db/2": "a\n", "a.py": module(KEPT, function("more", 10))})
    assert len(committed(repo)) > 1
    assert repo.run("lcsdiff", "check", "--from-ref=HEAD~2", "--each-commit").returncode == 0


def test_the_rules_come_first(repo):
    repo.stage({"-a": numbered(8), "b": numbered(8, "b"), "made/x": numbered(99)})
    repo.stage({"made/.gitattributes": "x linguist-generated\n"})
    repo.hook("pre-commit", "lcsdiff check --max-changed=10")
    assert "made/.gitattributes" in paths(plan(repo, "--max-changed=10"))[0]
    assert len(committed(repo, "--max-changed=10")) > 1


def test_subjects(repo):
    def subject(files):
        [part] = plan(repo.stage(files))
        repo.commit()
        return part["subject"]

    user, edited = function("user", 5, "kept"), KEPT.replace("(3)", "(3 + 1)")
    assert subject({"a.py": KEPT, "b.py": user}) == "Add a.py and b.py"
    assert subject({"a.py": edited}) == "Update `kept` in a.py"
    renamed = {"a.py": edited.replace("kept(", "held("), "b.py": user.replace("kept(", "held(")}
    assert subject(renamed) == "Rename `kept` to `held`"
    assert subject({"b.py": None, "c.py": renamed["b.py"]}) == "Rename b.py to c.py"
    assert subject({"c.py": None}) == "Remove c.py"
    methods = "".join(f"\n    def m{n}(self):\n        return {n}\n" for n in range(3))
    grown = module(renamed["a.py"], f"class Cart:{methods}")
    assert subject({"a.py": grown}) == "Add Cart to a.py"
    subject({"test_a.py": KEPT})
    assert subject({"test_a.py": module(KEPT, function("test_it", 5))}) == "Add tests to test_a.py"
