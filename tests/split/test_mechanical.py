"""With the fold, what is mechanical comes first."""

import ast

from splitting import committed, function, module, plan

USERS = "def fetch_user(id):\n    return {'id': id}\n"
TOTAL = (
    "def total(items):\n    amount = 0\n    for item in items:\n"
    "        amount += math.ceil(item.price)\n    return amount * 100\n"
)


def caller(number, name="fetch_user", more=""):
    return f"from users import {name}\n\n\ndef show{number}():\n    return {name}({number}{more})\n"


def made(repo):
    """Each commit's subject and patch, oldest first."""
    tree = repo.git("write-tree").decode().strip()
    commits = committed(repo, "--fold")
    assert repo.rev("HEAD^{tree}") == tree
    shown = (repo.git("show", "-U0", "--format=%s", commit).decode() for commit in commits)
    return {lines[0]: lines for lines in map(str.splitlines, shown)}


def changed(lines):
    return [line for line in lines[1:] if line[:1] in "+-" and line[:3] not in ("", "+++", "---")]


def test_a_rename_a_reformatting_and_a_move_leave_only_the_real_work(repo):
    table = "".join(f"rate{n}=make( {n},0.1 )\n" for n in range(12))
    cart = "import math\n\n\n" + module(function("kept", 6), TOTAL)
    files = {"users.py": USERS, "rates.py": table, "cart.py": cart}
    files["till.py"] = "from cart import total\n\nprint(total([]))\n"
    repo.commit(files | {f"m{n}.py": caller(n) for n in range(4)})
    repo.stage({f"m{n}.py": caller(n, "load_user", ", cached=True" * (n == 2)) for n in range(4)})
    table = table.replace("=make( ", " = make(").replace(",0.1 )", ", 0.1)")
    repo.stage({"rates.py": table.replace("(7, 0.1)", "(7, 0.01)")})
    repo.stage({"users.py": USERS.replace("fetch", "load"), "cart.py": function("kept", 6)})
    repo.stage({"totals.py": "import math\n\n\n" + TOTAL.replace("100", "1000")})
    repo.stage({"till.py": files["till.py"].replace("cart", "totals")})
    *mechanical, (_, work) = made(repo).items()
    assert [subject for subject, _ in mechanical] == [
        *("Rename fetch_user to load_user", "Reformat rates.py", "Move `total` to totals.py")
    ]
    assert changed(work) == [
        *("-    return load_user(2)", "+    return load_user(2, cached=True)"),
        *("-rate7 = make(7, 0.1)", "+rate7 = make(7, 0.01)"),
        *("-    return amount * 100", "+    return amount * 1000"),
    ]


def test_a_rename_takes_its_file_and_the_lines_that_are_to_go(repo):
    old = {f"m{n}.py": f"import atoms\n\natoms.run({n})\n" for n in range(3)}
    repo.commit(old | {"atoms.py": function("run", 9), "gone.py": "import atoms\natoms.run(9)\n"})
    repo.stage({path: text.replace("atoms", "cells") for path, text in old.items()})
    repo.stage({"atoms.py": None, "cells.py": function("run", 9), "gone.py": None})
    assert list(made(repo)) == ["Rename `atoms` to `cells`", "Remove gone.py"]
    assert repo.run("git", "grep", "atoms", "HEAD~").returncode == 1
    assert b"cells.py" in repo.git("ls-tree", "HEAD~")


def test_a_new_function_in_the_place_of_an_old_one_is_no_rename(repo):
    repo.commit({"users.py": USERS} | {f"m{n}.py": caller(n) for n in range(4)})
    repo.stage({f"m{n}.py": caller(n, "load_user") for n in range(4)})
    repo.stage({"users.py": module(USERS, function("load_user", 6))})
    [part] = plan(repo, "--fold")
    assert len(part["files"]) == 5


def test_a_new_argument_goes_first_unless_the_work_brings_it(repo):
    def stage(head):
        repo.stage({f"m{n}.py": caller(n, more=", fresh") for n in range(6)})
        repo.stage({"users.py": USERS.replace("(id)", head), "new.py": function("other", 5)})
        return [part["subject"] for part in plan(repo, "--fold")]

    repo.commit({"users.py": USERS} | {f"m{n}.py": caller(n) for n in range(6)})
    assert stage("(id, fresh)") == ["Add `fresh` in 7 files", "Add new.py"]
    assert len(stage("(id, fresh=False)")) == 1


def test_a_method_that_becomes_a_function_says_that_it_is_edited(repo):
    method = "".join(f"    {line}\n" for line in TOTAL.replace("items)", "self)").splitlines())
    head = "import math\n\n\nclass Cart:\n    def kept(self):\n        return math.pi\n"
    repo.commit({"cart.py": f"{head}\n{method}"})
    repo.stage({"cart.py": head, "totals.py": "import math\n\n\n" + TOTAL, "new.py": "a = 1\n"})
    assert list(made(repo)) == ["Move Cart.total to totals.py, with edits", "Add new.py"]


def test_layout_round_a_new_function_changes_no_meaning(repo):
    old = module(*(function(name, 7).replace(" = ", "=") for name in ("one", "two")))
    repo.commit({"a.py": old})
    repo.stage({"a.py": module(*(function(name, 7) for name in ("one", "fresh", "two")))})
    assert list(made(repo)) == ["Reformat a.py", "Add `fresh` to a.py"]
    assert ast.dump(ast.parse(repo.git("show", "HEAD~:a.py"))) == ast.dump(ast.parse(old))


def test_a_method_that_passes_to_another_class_is_no_move_of_that_class(repo):
    method = "".join(f"    {line}\n" for line in TOTAL.splitlines())
    cart, bill = "class Cart:\n    size = 0\n", "class Bill:\n    number_of_the_bill = 0\n"
    repo.commit({"db.py": f"{cart}\n{method}\n\n{bill}"})
    repo.stage({"db.py": f"{cart}\n\n{bill}\n{method}", "new.py": function("other", 9)})
    assert len(plan(repo, "--fold")) == 1


def test_one_function_for_another_is_not_called_a_rename(repo):
    repo.commit({f"m{n}.py": f"a = min({n}, b)\n" for n in range(6)})
    repo.stage({f"m{n}.py": f"a = max({n}, b)\n" for n in range(6)})
    assert list(made(repo)) == ["Replace `min` with `max`"]


def test_a_call_that_follows_a_move_keeps_its_real_edit_out_of_it(repo):
    till = "import cart\n\n\ndef pay(a):\n    return cart.total(a) > 0\n"
    repo.commit({"cart.py": module(function("kept", 6), TOTAL), "till.py": till})
    repo.stage({"cart.py": function("kept", 6), "totals.py": TOTAL})
    repo.stage({"till.py": till.replace("cart", "totals"), "new.py": "a = 1\n"})
    assert len(plan(repo, "--fold")) == 2
    assert (
        len(
            plan(
                repo.stage({"till.py": till.replace("cart", "totals").replace(">", "<")}), "--fold"
            )
        )
        == 1
    )
