"""Imports that a tool has sorted, joined or parted."""

import random

import pytest
from folding import shown, sorted_lines

SORTED = {
    "a.py": (
        "import sys\nfrom b import y, x\nimport os\nfrom b import z\n",
        "import os\nimport sys\n\nfrom b import (\n    x,\n    y,\n    z,\n)\n",
    ),
    "a.ts": (
        "import z from 'z'\nimport { y, x } from 'b'\nimport type { T } from 'a'\n",
        'import type { T } from "a";\nimport {\n  x,\n  y,\n} from "b";\nimport z from "z";\n',
    ),
    "a.rs": (
        "use std::io;\nuse b::y;\nuse std::fmt::Write;\nuse b::x;\n",
        "use b::{x, y};\nuse std::{fmt::Write, io};\n",
    ),
    "a.c": tuple(
        "".join(f"#include <{name}.h> /* {name} */\n" for name in names)
        for names in ("dcba", "abcd")
    ),
    "a.java": tuple("".join(f"import p.{name};\n" for name in names) for names in ("DCBA", "ABCD")),
    "a.go": tuple(
        "import (\n" + "".join(f'\t"{name}"\n' for name in names) + ")\n"
        for names in ("dcba", "abcd")
    ),
}


@pytest.mark.parametrize("path", SORTED)
def test_one_line_stays(path):
    assert len(shown({path: SORTED[path]})) == 1
    assert {fold for fold, _ in sorted_lines({path: SORTED[path]})} >= {None, "move"}


@pytest.mark.parametrize(
    ("path", "was", "now", "line"),
    [
        ("a.py", "    y,\n", "", "-from b import y, x"),
        ("a.py", "    y,", "    y as w,", "+y as w,"),
        ("a.py", "import sys", "import sys  # noqa", "+import sys  # noqa"),
        ("a.ts", "import z from", "import { z } from", '+import { z } from "z";'),
        ("a.ts", "import type { T }", "import { T }", '+import { T } from "a";'),
        ("a.rs", "fmt::Write, io", "fmt, io::Write", "+use std::{fmt, io::Write};"),
        ("a.c", "<c.h>", '"c.h"', '+#include "c.h" /* c */'),
        ("a.c", "/* c */", "/* c; */", "+#include <c.h> /* c; */"),
    ],
)
def test_an_edit_among_them_shows(path, was, now, line):
    old, new = SORTED[path]
    assert line in shown({path: (old, new.replace(was, now))})


def test_an_import_that_passes_other_code_is_a_move_of_its_own():
    old = "import zlib\nimport sys\nimport abc\nsetup(sys.path)\nimport local_package\n"
    new = "import abc\nimport local_package\nimport sys\nimport zlib\nsetup(sys.path)\n"
    assert {"+import local_package", "+setup(sys.path)"} & set(shown({"a.py": (old, new)}))


def test_imports_of_one_name_keep_their_order():
    old, new = SORTED["a.py"]
    safe, unsafe = "from safe import load\n", "from unsafe import load\n"
    assert any(
        "load" in line for line in shown({"a.py": (old + safe + unsafe, new + unsafe + safe)})
    )


def test_an_attribute_stays_with_its_import():
    old = "use c::z;\n#[cfg(unix)]\nuse b::y;\nuse a::x;\nuse d::w;\n"
    new = "use c::z;\n#[cfg(unix)]\nuse a::x;\nuse d::w;\nuse b::y;\n"
    assert "+use b::y;" in shown({"a.rs": (old, new)})


@pytest.mark.parametrize("seed", range(200))
def test_a_name_that_comes_goes_or_changes_its_module_shows(seed):
    rng = random.Random(seed)

    def written(items):
        lines = []
        for module in rng.sample("abc", 3):
            if names := [name for own, name in rng.sample(items, len(items)) if own == module]:
                wrapped = "(\n" + "".join(f"    {name},\n" for name in names) + ")"
                lines.append(f"from {module} import {rng.choice([wrapped, ', '.join(names)])}\n")
        return "".join(lines)

    items = [(rng.choice("abc"), f"name_{n}") for n in range(8)]
    old, (module, name) = written(items), items.pop(rng.randrange(8))
    new = written(items + [(other := rng.choice("abc".replace(module, "")), name)] * (seed % 2))
    signs = name, f"from {module} ", *[f"from {other} "] * (seed % 2)
    assert any(sign in line for line in shown({"a.py": (old, new)}) for sign in signs)
