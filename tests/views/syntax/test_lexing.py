"""Our quicker loop must give what Pygments' own gives."""

import pytest
from pygments.lexers import find_lexer_class
from sandbox import PROJECT

from lcsdiff.views.syntax.lexing import lexing_for
from lcsdiff.views.syntax.rules import as_ascii

SAMPLES = """src/lcsdiff/diff/files.py src/native/launcher.c src/native/launcher.sh README.md
    src/lcsdiff/views/formats/html/page.js src/lcsdiff/views/formats/html/page.css
    src/lcsdiff/views/formats/html/page.html
    pyproject.toml .pre-commit-hooks.yaml""".split()


def by_character(tokens):
    return [token for _, token, value in tokens for _ in value]


@pytest.mark.parametrize("path", SAMPLES)
def test_the_same_tokens_as_pygments(path):
    code = "größe = '大'\n" + (PROJECT / path).read_text("utf-8")[:6000]
    lexing = lexing_for(path.encode())
    theirs = find_lexer_class(lexing.name)(handlecodeblocks=False)
    expected = by_character(theirs.get_tokens_unprocessed(as_ascii(code)))
    assert by_character(lexing.tokens(code)) == expected
    lexing.hurry()
    assert by_character(lexing.tokens(code)) == expected


@pytest.mark.parametrize(
    ("name", "language"),
    [("x.h", "C"), ("dir/Makefile", "Makefile"), ("Dockerfile", "Docker"), ("notes.txt", None)],
)
def test_a_language_is_told_by_the_name_alone(name, language):
    assert getattr(lexing_for(name.encode()), "name", None) == language
