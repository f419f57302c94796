"""The same edit in many places."""

import pytest
from folding import shown, sorted_lines


def everywhere(old, new, path="m{}.py", count=6):
    return {path.format(n): (old.format(n) + "\n", new.format(n) + "\n") for n in range(count)}


RENAME = everywhere("a{0} = fetch_user({0})", "a{0} = load_user({0})")
FIRST = ["-a0 = fetch_user(0)", "+a0 = load_user(0)"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("a = fetch_user({})", "a = load_user({})"),
        ("connect(host{})", "connect(host{}, ctx)"),
        ("a = user{}", "a = str(user{})"),
        ("version = 1.0\nb{}", "version = 1.1\nb{}"),
        ("a = name{0}Of(b)", "a = name{0}_of(b)"),
        ("a = fName{0}x", "a = name{0}x"),
        ("b{}", "import shop\nb{}"),
        ("use(Atom atom{0}, atom)", "use(Cell cell{0}, cell)"),
        ("check(a{0} == b{0})", "check_equal(a{0}, b{0})"),
        ('def f{0}() -> "Node{0}": pass', "def f{0}() -> Node{0}: pass"),
    ],
)
@pytest.mark.parametrize("path", ["m{}.py", "m{}.other"])
def test_the_first_place_stays(old, new, path):
    changes = everywhere(old, new, path)
    first = dict([next(iter(changes.items()))])
    assert shown(changes) == [line for _, line in sorted_lines(first)]
    assert {fold for fold, _ in sorted_lines(changes)} == {None, "repeat"}


def test_a_few_places_are_no_repeat():
    assert len(shown(everywhere("fetch_user({})", "load_user({})", count=4))) == 8


def test_part_of_a_name_in_any_case():
    olds = "Atom", "ATOM_SIZE", "atom_list", "parseAtom", "new_atom_id", "AtomPool"
    news = "Cell", "CELL_SIZE", "cell_list", "parseCell", "new_cell_id", "CellPool"
    texts = ("".join(f"use({name})\n" for name in names) for names in (olds, news))
    assert shown({"a.c": tuple(texts)}) == ["-use(Atom)", "+use(Cell)"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("fetch_user(1)", "load_user(2)"),
        ("fetch_user(1)", "load_users(1)"),
        ("fetch_user(1)", "Load_user(1)"),
        ("fetch_user(1)", "load__user(1)"),
        ("fetch_page(1)", "load_page(1)"),
        ("load_user(1)", "fetch_user(1)"),
        ("fetch_user('a b')", "load_user('a  b')"),
    ],
)
def test_what_differs_from_the_repeat_shows(old, new):
    assert shown(RENAME | {"z.py": (old + "\n", new + "\n")}) == [*FIRST, f"-{old}", f"+{new}"]


def test_a_rename_does_not_cover_a_statement_that_leaves_its_block():
    old, new = "if a:\n    b()\n    fetch_user()\n", "if a:\n    b()\nload_user()\n"
    assert shown(RENAME | {"z.py": (old, new)})[2:] == ["-fetch_user()", "+load_user()"]


@pytest.mark.parametrize(
    ("repeat", "other"),
    [
        (("version = 0\nb{}", "version = 1\nb{}"), ("retries = 0", "retries = 1")),
        (("debug = True\nb{}", "debug = False\nb{}"), ("verify = True", "verify = False")),
        (("f{}(a)", "f{}(\n    a,\n)"), ("x = (a)", "x = (a,)")),
        (("x{0} = a{0} + b", "x{0} = int(a{0}) + b"), ("z = a + b", "z = int(a + b)")),
        (("send(a{}, g(b))", "send(a{}, g(b), ctx)"), ("send(z, g(b))", "send(z, g(b, ctx))")),
        (("a{} = user", "a{} = acct"), ("z = user_x", "z = acct__x")),
        (("f(a{})", "f(a{}, sep=', ')"), ("f(z)", "f(z, sep=',')")),
        (("check(a{} == b)", "equal(a{}, b)"), ("check(z != b)", "equal(z, b)")),
        (("check(a{} == b)", "equal(a{}, b)"), ("show(z == b)", "show(z, b)")),
        (('def f() -> "A{}": pass', "def f() -> A{}: pass"), ('z = "name"', "z = name")),
        (("check(a{} == b)", "equal(a{}, b)"), ("check(f(z == b))", "equal(f(z, b))")),
        (("old(a{} == b)", "new(a{} != b)"), ("z == y and old(x == b)", "z != y and new(x != b)")),
        (("check(a{} == b)", "equal(a{}, b)"), ("check(z == b)", "equal(z == b)")),
        (("a{}: Optional[int]", "a{}: int | None"), ("z: Optional[int]", "z: int")),
        (("get(a{}=0)", "load(a{}=1)"), ("get(retries=0)", "load(retries=1)")),
    ],
)
def test_a_repeat_does_not_cover_what_only_looks_like_it(repeat, other):
    changes = everywhere(*repeat) | {"z.py": tuple(text + "\n" for text in other)}
    assert shown(changes)[-2:] == [f"-{other[0]}", f"+{other[1]}"]


def test_a_rename_that_rewraps_its_lines():
    changes = everywhere("a{0} = fetch_user('b', {0})", 'a{0} = load_user(\n    "b",\n    {0},\n)')
    assert shown(changes) == ["-a0 = fetch_user('b', 0)", "+a0 = load_user("]


def test_a_line_that_is_put_in_at_another_depth():
    old = "def f{}():\n    if a:\n        if b:\n            c()"
    changes = everywhere(old, old + "\n    release()")
    changes["z.py"] = old.format("") + "\n", old.format("") + "\n        release()\n"
    assert shown(changes) == ["+release()"] * 2


def test_braces_round_one_statement():
    changes = everywhere("if (a{0})\n  b();\nc();", "if (a{0}) {{\n  b();\n}}\nc();", "m{}.c")
    assert shown(changes) == ["-if (a0)", "+if (a0) {"]
    changes["z.c"] = "if (z)\n  b();\nc();\n", "if (z) {\n  b();\nc();\n}\n"
    assert shown(changes)[2:] == ["+}"]


def test_a_notice_is_a_repeat_however_long():
    notice = "".join(f"# Line {n} of a licence, which is rather long.\n" for n in range(12))
    assert len(shown(everywhere("a = {}", notice + "a = {}"))) == 12


def test_new_files_and_pasted_blocks_are_new_each_time():
    block = "def helper(a):\n    b = first(a)\n    return second(b)\n"
    pasted = {f"m{n}.py": (f"x = {n}\n", f"x = {n}\n{block}") for n in range(6)}
    added = {f"n{n}.py": (None, "import shop\n") for n in range(6)}
    assert len(shown(pasted | added)) == 6 * 4


def test_whitespace_is_no_repeat_but_a_line_ending_is():
    assert len(shown(everywhere("\ta{}", "    a{}", "m{}.mk"))) == 12
    assert len(shown(everywhere("a{}\r", "a{}", "m{}.other"))) == 2
    assert len(shown(everywhere("a{}\r\n\r", "a{}\n", "m{}.other"))) == 4
    for script in "m{}.sh", "m{}/Makefile", "m{}/.envrc":
        assert len(shown(everywhere("a{}", "a{}\r", script))) == 12


def test_bullets_in_prose_but_not_signs_in_code():
    assert len(shown(everywhere("* item{}", "- item{}", "m{}.md"))) == 2
    assert len(shown(everywhere("* item{}", "- item{}", "m{}.other"))) == 12


def test_a_space_that_leaves_comments():
    changes = everywhere("/* <p>\n * Word{} */", "/* <p>Word{} */", "m{}.java")
    assert len(shown(changes)) <= 3
