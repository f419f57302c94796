"""Blocks that moved, or were wrapped."""

import os
import random
from collections import Counter
from textwrap import indent

import pytest
from folding import shown, sorted_lines
from splitting import function, module

KEPT, MOVED = function("kept", 20), function("total", 8)


def moved(new, suffix=".py", old=MOVED):
    return {f"a{suffix}": (module(KEPT, old), KEPT), f"b{suffix}": (None, new)}


@pytest.mark.parametrize("suffix", [".py", ".other"])
def test_one_line_stays(suffix):
    assert shown(moved(MOVED, suffix)) == ["+def total():"]
    assert shown(moved("class A:\n" + indent(MOVED, "    "), suffix)) == [
        "+class A:",
        "+def total():",
    ]
    assert {fold for fold, _ in sorted_lines(moved(MOVED, suffix))} <= {None, "move", "layout"}


@pytest.mark.parametrize("margin", ["", "    "])
@pytest.mark.parametrize("suffix", [".py", ".other"])
@pytest.mark.parametrize(
    ("was", "now", "line"),
    [
        ("step(3)", "step(33)", "+total_3 = total_step(33)"),
        ("    total_3 = total_step(3)\n", "", "-total_3 = total_step(3)"),
        ("    total_6", "total_6", "+total_6 = total_step(6)"),
        ("    total_3", "    check()\n    total_3", "+check()"),
    ],
)
def test_its_own_edits_stay(margin, suffix, was, now, line):
    lines = shown(moved(indent(MOVED.replace(was, now), margin), suffix))
    assert line in lines and len(lines) <= 3


@pytest.mark.parametrize("suffix", [".py", ".other"])
def test_a_string_that_is_indented_with_it_has_changed(suffix):
    old = MOVED + '    text = """\n    some words\n    """\n'
    assert "+some words" in shown(moved("class A:\n" + indent(old, "    "), suffix, old))


def test_a_second_copy_is_new():
    assert len(shown(moved(MOVED) | {"c.py": (None, MOVED)})) == 1 + 8


def test_with_a_repeat_applied():
    uses = {f"0{n}.py": (f"total_step({n})\n", f"total_pace({n})\n") for n in range(5)}
    lines = shown(uses | moved(MOVED.replace("step", "pace")))
    assert lines == ["-total_step(0)", "+total_pace(0)", "+def total():"]


@pytest.mark.parametrize(
    ("path", "head", "end"),
    [("a.py", "if on:", ""), ("a.c", "if (on) {", "}"), ("a.x", "if on", "fi")],
)
def test_wrapped_in_a_new_block(path, head, end):
    body = "".join(f"step_{n}(one)\n" for n in range(9))
    old, new = (
        f"a()\n{body}z()\n",
        f"a()\n{head}\n{indent(body, '  ')}{end}\nz()\n".replace("\n\n", "\n"),
    )
    assert shown({path: (old, new)}) == [f"+{head}", "+step_0(one)", *[f"+{end}"] * bool(end)]
    assert Counter(fold for fold, _ in sorted_lines({path: (old, new)}))["move"] == 17
    assert len(shown({path: (new, old)})) <= 3


def test_two_statements_that_change_places():
    assert shown({"a.py": ("lock(it)\nread(it)\n", "read(it)\nlock(it)\n")})


@pytest.mark.parametrize("seed", range(int(os.environ.get("FOLD_CASES", 150))))
def test_no_line_comes_or_goes_unseen(seed):
    """Blocks that are much alike are shuffled among files, and one line is put in or lost."""
    rng = random.Random(seed)
    common = [f"    common_statement_{n}();\n" for n in range(3)]
    blocks = [
        [f"void function_{n}(void) {{\n"]
        + [rng.choice([*common, f"    own_{n}_{k}();\n"]) for k in range(rng.randint(2, 8))]
        + ["}\n", "\n"]
        for n in range(8)
    ]
    olds = [sum(blocks[:4], []), sum(blocks[4:], [])]  # noqa: RUF017
    rng.shuffle(blocks)
    block, is_lost = rng.choice(blocks), seed % 2
    at = rng.randrange(1, len(block) - 2)
    line = block.pop(at) if is_lost else rng.choice(common)
    block[at:at] = [line] * (not is_lost)
    news = [sum(blocks[:4], []), sum(blocks[4:], [])]  # noqa: RUF017
    lines = shown({f"{n}.c": ("".join(olds[n]), "".join(news[n])) for n in range(2)})
    assert "-+"[not is_lost] + line.strip() in lines
