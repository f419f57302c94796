"""The words that are marked where nothing is folded."""

import json

import pytest


@pytest.fixture
def marked(folder):
    """Each changed line that has a mark of either kind."""

    def run(old, new, suffix=".py"):
        folder.write({f"a{suffix}": old, f"b{suffix}": new})
        done = folder.run("lcsdiff", "--format=json", f"a{suffix}", f"b{suffix}")
        found = []
        for line in (line for hunk in json.loads(done.stdout)["hunks"] for line in hunk["lines"]):
            text = line["text"]
            for start, end in reversed(line["spans"]):
                text = f"{text[:start]}«{text[start:end]}»{text[end:]}"
            found += [(line["mark"], text)] * bool(line["spans"])
        return found

    return run


@pytest.mark.parametrize("count", [38, 2000])
def test_the_one_edit_in_a_passage_that_is_wrapped_anew(marked, count):
    words = [f"a{n}='{n}'" for n in range(count)]
    new = "".join(f"        {word},\n" for word in (*words, "rate=5")).replace("'", '"')
    old, new = marked(f"f({', '.join(words)}, rate=7)\n", f"f(\n{new})\n")
    assert old[1].partition("«")[2] == "7»)" and new[1].strip() == "rate=«5»,"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("a = price(item)", "a = round(price(item)).cents()", "a = «round(»price(item)«).cents()»"),
        ("return a", "return trim(a, w) if w else a", "return «trim(a, w) if w else» a"),
        ("# one two three\n# four", "# one two\n# three four", None),
    ],
)
def test_words(marked, old, new, expected):
    assert [text for _, text in marked(old + "\n", new + "\n")] == [expected] * bool(expected)


def test_leaving_a_block_is_more_than_whitespace(marked):
    old = "if a:\n    b()\n    c()\n"
    assert marked(old, "if a:\n    b()\nc()\n") == [("modified", "«    »c()")]
    assert {mark for mark, _ in marked(old, old.replace("    ", "  "))} == {"whitespace"}


def test_a_wrapped_block_shows_its_indent_in_one_column(marked):
    lines = ["if (ready) {", " " * 37 + "first(one);", "}", "second_step(two);", "third_step(six);"]
    old, new = ("".join(f"{margin}{line}\n" for line in lines) for margin in ("", "    "))
    found = marked(old, f"if (on) {{\n{new}}}\n", ".c")
    assert {mark for mark, _ in found} == {"whitespace"} and len(found) == 4
    assert all(text.lstrip().startswith("«    »") for _, text in found)
