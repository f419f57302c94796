import random

import pytest
from patches import assert_nothing_is_lost
from sequences import lines, random_pair

from lcsdiff.patch import reader
from lcsdiff.patch.section import pair_in

SHAPES = [
    "",
    "-- a",
    "++ b",
    "@@ -1 +1 @@",
    "\\ x",
    "x\r",
    "\x1b[31mred",
    "\tcafé ",
    "diff --git a",
]


@pytest.mark.parametrize("more", ["--stat", "--graph"])
@pytest.mark.parametrize("color", ["--color", "--no-color"])
def test_no_line_and_no_other_text_is_ever_lost(repo, color, more):
    rng = random.Random(color)
    for step in range(6):
        if step > 2:  # the next commit is a merge
            (repo.path / ".git/MERGE_HEAD").write_bytes(
                repo.git("commit-tree", "-mx", "HEAD~^{tree}")
            )
        sides = [random_pair(rng, 14)[1] for _ in range(3)]
        texts = (
            lines(SHAPES[n] if n < len(SHAPES) else f"word {n}" for n in side) for side in sides
        )
        repo.commit({f"f {n}": text[: -rng.randrange(2) or None] for n, text in enumerate(texts)})
    log, sections = repo.git("log", "-p", "--cc", more, color).split(b"\n"), 0
    starts = [n for n, line in enumerate(log) if more == "--stat" or line.startswith(b"* ")]
    for _ in range(40):
        start = rng.choice(starts)
        damaged = log[start : start + 80]
        for _ in range(rng.randrange(3)):
            at = rng.randrange(len(damaged))
            damaged[at : at + 1] = rng.choice([[], [rng.choice(log)], [rng.randbytes(5)]]) or [b""]
        data = b"\n".join(damaged)
        sections += assert_nothing_is_lost(
            data[: rng.choice([None, -3])], rng.choice([1, 50, 9999])
        )
    assert sections > 40


def pieces_of(data):
    stream = reader.Reader()
    return [piece for commit in stream.feed(data) + stream.finish() for piece in commit]


@pytest.mark.parametrize(
    ("header", "old", "new"),
    [
        (b"diff --git a/x y b/x y\nold mode 100644\nnew mode 100755", b"x y", b"x y"),
        (
            b'diff --git "i/\\303\\251" "w/\\303\\251"\nnew file mode 100644',
            "é".encode(),
            "é".encode(),
        ),
        (b"diff --git src/a src/a\nindex 1234..5678 100644", b"src/a", b"src/a"),
        (
            b"diff --git a/a b/b c\nsimilarity index 100%\nrename from a\nrename to b c",
            b"a",
            b"b c",
        ),
        (b"--- old/a\t2020\r\n+++ new/a\t2021\r\n@@ -1 +1 @@\r\n-x\r\n+y\r", b"a", b"a"),
        (b"--- a.txt\n+++ b.txt\n@@ -1 +1 @@\n-x\n+y", b"a.txt", b"b.txt"),
        (b"--- /dev/null\n+++ b/d/new\n@@ -0,0 +1 @@\n+y", b"/dev/null", b"d/new"),
        (
            b"--- /tmp/1/d/f  2020-01-01 10:00\n+++ d/f\t(working copy)\n@@ -1 +1 @@\n-x\n+y",
            b"d/f",
            b"d/f",
        ),
    ],
)
def test_names(header, old, new):
    [section] = pieces_of(header + b"\n")
    assert [side.path for side in pair_in(section.fields()).sides] == [old, new]


def test_past_the_limits_it_is_all_text(monkeypatch):
    monkeypatch.setattr(reader, "MAX_SECTION_BYTES", 100)
    patch = b"--- a\n+++ b\n@@ -0,0 +1,50 @@\n" + b"+line\n" * 50
    assert pieces_of(patch) == [patch]
    stream = reader.Reader()
    assert stream.feed(b"x" * 101) == [[b"x" * 101]]
    assert stream.feed(b"--- a\n") + stream.finish() == [[b"--- a\n"]]
