import base64
import json
from pathlib import Path

import pytest
from sandbox import numbered
from terminal import emphasised, on_terminal, uncolored
from wcwidth import wcswidth

from lcsdiff.text import is_plain

FUNCTION = "def helper(value):\n    total = value * 2\n\n    return total\n"


@pytest.fixture
def show(folder):
    def run(old, new, *options):
        done = folder.write({"a": old, "b": new}).run("lcsdiff", *options, "a", "b")
        assert (done.returncode, done.stderr) == (1, b"")
        return done.stdout.decode()

    return run


@pytest.fixture
def record(show):
    return lambda old, new: json.loads(show(old, new, "--format=json"))


@pytest.mark.parametrize(
    ("old", "new", "options", "words"),
    [
        ("ok = FALSE;\n", "ok = TRUE;\n", [], ["FALSE", "TRUE"]),
        ("the colour\n", "the color\n", ["--highlight=char"], ["u"]),
        ("the colour\n", "the color\n", ["--highlight=none"], []),
        ("今天天气很好\n", "今天天气不好\n", [], ["很", "不"]),
        ("un cafe\u0301 noir\n", "un cafe noir\n", [], ["cafe\u0301", "cafe"]),
        ("call(one, two, three)\n", "call(one,\n     2,\n     three)\n", [], ["two", "2"]),
        ("apples\n", "nothing alike here\n", [], []),
        ("if x:\n", "    if x:\n", [], ["    "]),
        ("a\r\n", "a\n", [], ["^M"]),
        ("x " * 1500 + "y\n", "x " * 1501 + "y\n", [], ["x"]),
        ("ab;" * 900_000 + "old;cd" * 2, "ab;" * 900_000 + "new;cdold;cd", [], ["old", "new"]),
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_is_highlighted(show, old, new, options, words):
    found = emphasised(show(old, new, "--color", *options))
    assert [word for word in found if word != "<LF>"] == words


def test_a_huge_block_is_paired_and_highlighted(record):
    old = numbered(3000, "value number")
    result = record(old, old.replace("\n", ";\n"))
    assert result["modified"] == 3000
    assert result["hunks"][0]["lines"][-1]["spans"] == [[17, 18]]


def test_line_endings_and_trailing_space_show_only_where_they_matter(show):
    crlf = show("x\r\na\r\n", "x\r\nb\r\n", "--color")
    assert "^M" not in crlf and "\r" not in crlf
    assert "\x1b[41m^M" in show("a\n", "a\r\n", "--color")
    assert "<LF>" in show("a\r\n", "a\r\nb\n", "--color")
    assert "No newline" in show("a", "a\n", "--color")
    assert "\x1b[41m  \x1b[m" in show("a\n", "a  \n", "--color")


@pytest.mark.parametrize("view", ["unified", "listing", "numbered", "side-by-side"])
def test_controls_are_shown_never_obeyed(folder, view):
    hostile = "\x1b]0;x\x07\u202e\x9b\r!"
    body = f"head{hostile}\n1\n2\n3\n{hostile}\n"
    folder.write({f"old/{hostile}": body, f"new/{hostile}": body.encode() + b"\x1b[2J\xff\n"})
    folder.git("config", "--global", "core.quotePath", "false")
    for env in {}, {"NO_COLOR": "1"}:
        seen = uncolored(on_terminal(folder, "lcsdiff", "--format", view, "old", "new", env=env))
        assert not set(seen) & set("\x1b\x07\u202e\x9b\r")
        assert "^[]0;x^G<U+202E><U+009B>^M!" in seen and "^[[2J<FF>" in seen


def test_listing_and_numbered(show):
    old, new = "1\n22\n333\n", "1\n333\n4"
    assert show(old, new, "--format=listing", "-U0").splitlines()[1:5] == [
        " 1",
        "-22",
        " 333",
        "+4",
    ]
    assert show(old, new, "--format=numbered").splitlines() == [
        "=== a => b +1 -1",
        "copy   1 1 | 1",
        "delete 2   | 22",
        "copy   3 2 | 333",
        "insert   3 | 4",
        "\\ No newline at end of file",
    ]


@pytest.mark.parametrize("width", [108, 113, 120])
def test_columns_stay_aligned(show, width):
    old = (
        "你好你好\n\ta\ne\u0301e\u0301\n👍🏽 👨‍👩‍👧 ❤️\n"
        + "你好a\t" * 30
        + "\n"
        + "long " * 30
        + "\n"
    )
    rows = uncolored(show(old, "你\n\tb\n", "--format=side-by-side", f"--width={width}", "--color"))
    rows = rows.splitlines()[1:-1]
    assert {wcswidth(row.partition("│")[0]) for row in rows} == {(width - 3) // 2 + 1}
    assert max(map(wcswidth, rows)) <= width
    assert "".join(rows).count("你") == 33


def test_side_by_side_faces_a_line_with_what_it_became(show, folder):
    rows = show("total = 1\n", "# new\ntotal = 2\n", "--format=side-by-side").splitlines()
    assert rows[2].split() == "1 - total = 1 │ 2 + total = 2".split()
    assert 40 < rows[2].index("│") < 80
    added = folder.run("lcsdiff", "--format=side-by-side", "/dev/null", "b").stdout.decode()
    assert added == folder.run("lcsdiff", "--format=pretty", "/dev/null", "b").stdout.decode()


def test_side_by_side_becomes_one_column_where_it_would_be_cramped(show):
    def is_pretty(old, width):
        views = (
            show(old, old + "x\n", f"--format={v}", f"--width={width}")
            for v in ("pretty", "side-by-side")
        )
        return next(views) == next(views)

    code = "a line of code that is about as long as most of them are\n"
    assert is_pretty(code, 80) and not is_pretty(code, 120)
    assert is_pretty("a\n", 20) and not is_pretty("a\n", 80)


def test_json(record):
    result = record("open\nx=1\nshow\nclose\n", "open\nx=2\ny=3\nshow\nclose\n")
    counts = {key: result[key] for key in ("added", "removed", "modified", "moved", "similarity")}
    assert counts == {"added": 2, "removed": 1, "modified": 1, "moved": 0, "similarity": 0.6}
    assert result["hunks"][0]["lines"][1] == {
        "type": "removed",
        "old": 2,
        "new": None,
        "text": "x=1",
        "ending": "\n",
        "mark": "modified",
        "spans": [[2, 3]],
        "fold": None,
    }


def test_any_bytes_survive_json(record):
    content = bytes(range(1, 256)) + b"\r\n\xed\xa0\x80\n\xe2\x80\xa8end"
    rebuilt = b"".join(
        (base64.b64decode(line["text_base64"]) if "text_base64" in line else line["text"].encode())
        + line["ending"].encode()
        for line in record("", content)["hunks"][0]["lines"]
    )
    assert rebuilt == content


@pytest.mark.parametrize(
    ("old", "new", "moved"),
    [
        ("a\nimport os", "a\nimport os\nb\n", 0),
        ("import a\nimport b\nimport os\n", "import os\nimport a\nimport b\n", 1),
        (FUNCTION + numbered(9), numbered(9) + FUNCTION, 4),
        (FUNCTION + numbered(9), numbered(9) + FUNCTION * 2, 4),
        ("}\n" + numbered(9), numbered(9) + "}\n", 0),
        ("pass\na\nb\nc\npass\nd\n", "a\nb\nc\npass\nd\npass\n", 0),
    ],
)
def test_what_counts_as_moved(record, old, new, moved):
    assert record(old, new)["moved"] == moved


def test_moves_between_files(repo):
    repo.commit({"from": FUNCTION + "a\n", "to": "b\n"})
    repo.write({"from": "a\n", "to": "b\n" + FUNCTION})
    assert repo.git("lcsdiff", "--color").count(b"\x1b[1;35m") == 4
    assert b"\x1b[1;35m" not in repo.git("lcsdiff", "--color", "--no-moved")
    records = map(json.loads, repo.git("lcsdiff", "--format=json").splitlines())
    assert [record["moved"] for record in records] == [4, 4]


@pytest.mark.parametrize("view", ["listing", "numbered", "side-by-side", "json", "html"])
def test_every_view_tells_of_changes_that_have_no_lines(repo, view):
    repo.commit({"run": "x\n", "blob": b"\0a", "before": "same\n", "link": "text\n"})
    (repo.path / "run").chmod(0o755)
    repo.stage(
        {"blob": b"\0bb", "before": None, "after": "same\n", "link": Path("to"), "empty": ""}
    )
    output = repo.git("lcsdiff", "--cached", "--format", view).decode()
    assert all(word in output for word in ("100755", "binary", "renamed", "120000", "empty"))


def test_a_carriage_return_is_an_error_only_by_a_chosen_rule(show, folder):
    folder.git("config", "--global", "core.whitespace", "trailing-space,incomplete-line")
    seen = show("x\r\na\r\n", "x\r\nb\r\nc", "--color")
    assert "\x1b[41m^M" in seen and "\x1b[41m\\ No newline" in seen
    folder.git("config", "--global", "core.whitespace", "cr-at-eol")
    assert "^M" not in show("x\r\na\r\n", "x\r\nb\r\n", "--color")


def test_syntax_colours_have_a_budget_for_each_file_and_for_the_change(folder):
    folder.write({f"new/{n}.py": numbered(41_000, "pass #") for n in range(5)}).at("old")
    files = folder.run("lcsdiff", "--format=html", "old", "new").stdout.split(b'class="sections"')
    assert [file.count(b'"k","pass') for file in files[-2:]] == [40_000, 0]


def test_what_is_taken_for_one_cell_is_one():
    plain = [chr(code) for code in range(0xA0, 0x3000) if is_plain(chr(code))]
    assert len(plain) > 1000 and {wcswidth(f"a{each}") for each in plain} == {2}
