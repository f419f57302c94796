"""Each part builds and passes, by the language's own tools, with no --verify."""

import shutil
import sys

import pytest
from splitting import committed, function, module, plan

PYTHON = f"{sys.executable} -B t.py"
PRICE = "def price(a):\n    b = a\n    c = b\n    return c\n"
AREA = "def area(w, h):\n    return w * h\n"
LOGGED = "def logged(f):\n    a = f\n    b = a\n    return b\n"
LIST = "struct list {\n\tint size;\n};\n"
MAIN = '#include "list.h"\n\nint main(void)\n{\n\tstruct list l = {0};\n\treturn l.size;\n}\n'
EXTRA = "int extra(int a)\n{\n\tint b = a;\n\tint c = b;\n\treturn c;\n}\n"
STORE = "package a\n\ntype Store interface {\n\tGet() int\n}\n\nvar S Store = mem{}\n"
MEM = "package a\n\ntype mem struct{}\n\nfunc (mem) Get() int { return 0 }\n"

# The command, the limit, and the files before and after.
CASES = {
    "a test after its fix": (
        PYTHON,
        4,
        {"z.py": PRICE, "t.py": "import a_test\n", "a_test.py": "from z import price\n"},
        {
            "z.py": PRICE.replace("b = a", "b = max(a, 0)"),
            "a_test.py": "from z import price\n" + "assert price(-1) == 0\n" * 3,
        },
    ),
    "a line that changes how its file is read": (
        PYTHON,
        7,
        {"t.py": "import os\n\n\nclass Node:\n    size = 0\n", "n.md": ""},
        {
            "t.py": "from __future__ import annotations\nimport os\n\n\nclass Node:\n    size = 0\n"
            + "".join(
                f"\n    def m{n}(self) -> Node:\n        a = self\n        return a\n"
                for n in (1, 2)
            )
        },
    ),
    "a signature with its caller": (
        PYTHON,
        12,
        {"a.py": AREA, "t.py": "from a import area\narea(1, 2)\n"},
        {
            "a.py": module(LOGGED, "@logged\n" + AREA.replace("h)", "h, k)")),
            "t.py": "from a import area\narea(1, 2, 3)\n",
            "n.py": function("other", 5),
        },
    ),
    "a name that passes to another class": (
        PYTHON,
        9,
        {
            "a.py": f"class Base:\n    a = 1\n\n\n{PRICE}\n\nclass Command(Base):\n    b = 2\n",
            "t.py": "from a import Command\n",
        },
        {"a.py": f"class Command:\n    a = 1\n\n\n{PRICE}", "n.py": function("other", 8)},
    ),
    "a field, and a file in a build's list": (
        "make -s",
        8,
        {"list.h": LIST, "main.c": MAIN, "Makefile": "SRC = main.c\nall:\n\tcc -o a.out $(SRC)\n"},
        {
            "list.h": LIST.replace("};", "\tint ref_count;\n};"),
            "main.c": MAIN.replace("l.size", "extra(l.ref_count)").replace(
                "\n\n", "\nint extra(int);\n\n"
            ),
            "Makefile": "SRC = main.c extra.c\nall:\n\tcc -o a.out $(SRC)\n",
            "extra.c": EXTRA,
        },
    ),
    "a name that a package passes on": (
        PYTHON,
        6,
        {"p/__init__.py": "", "p/z.py": AREA, "t.py": "import p\n"},
        {
            "p/__init__.py": "from .z import area\n",
            "t.py": "import p\nfrom p import area\n" + "area(1, 2)\n" * 5,
        },
    ),
    "a method before the interface that asks for it": (
        "go vet a.go b.go",
        4,
        {"a.go": STORE, "b.go": MEM},
        {
            "a.go": STORE.replace("int\n", "int\n\tSize() int\n"),
            "b.go": MEM + "\nfunc (mem) Size() int {\n\treturn 0\n}\n",
        },
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_each_part_works(repo, name):
    command, limit, before, after = CASES[name]
    if not shutil.which(command.split()[0]):
        pytest.skip(f"{command.split()[0]} is not installed")
    repo.commit(before)
    commits = committed(repo.stage(after), f"--max-changed={limit}")
    assert len(commits) > 1
    for commit in commits:
        repo.git("checkout", "-q", commit)
        done = repo.run("sh", "-c", command)
        assert done.returncode == 0, done.stderr


def test_a_large_change_is_read_by_its_changed_lines(repo):
    repo.commit({f"m{n:03}.py": function("kept", 3) for n in range(150)})
    calls = {n: [f"job{n + 1}"] * (n < 149) for n in range(150)}
    jobs = {
        f"m{n:03}.py": module(function("kept", 3), function(f"job{n}", 70, *calls[n]))
        for n in calls
    }
    parts = plan(repo.stage(jobs), "--max-changed=400")
    places = {file["path"]: n for n, part in enumerate(parts) for file in part["files"]}
    assert len(parts) < 40 and all(part["ok"] for part in parts)
    assert [places[path] for path in jobs] == sorted(places.values(), reverse=True)
