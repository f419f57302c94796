"""Our quicker loop must give what Pygments' own gives."""

import pytest
from pygments.lexers import find_lexer_class
from sandbox import PROJECT

from lcsdiff.views.syntax.choice import lexer_for
from lcsdiff.views.syntax.lexing import lexing_named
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
    lexing = lexing_named(lexer_for(path.encode()))
    theirs = find_lexer_class(lexing.name)(handlecodeblocks=False)
    expected = by_character(theirs.get_tokens_unprocessed(as_ascii(code)))
    assert by_character(lexing.tokens(code)) == expected
    lexing.hurry()
    assert by_character(lexing.tokens(code)) == expected


@pytest.mark.parametrize(
    ("name", "head", "language"),
    [
        *(("x.h", "", "C"), ("dir/Makefile", "", "Makefile"), ("Dockerfile", "", "Docker")),
        *(("Cargo.lock", "", "TOML"), ("a.ipynb", "", "JSON"), ("git.1", "", "Groff")),
        *(("config.h.in", "", "C"), ("A.PY", "", "Python"), ("notes.txt", "#!/bin/sh", "")),
        ("run", "#!/usr/bin/env -S python3.12 -u\n", "Python"),
        ("run", "#!/usr/bin/perl -w\n", "Perl"),
        ("run", "#!/usr/bin/env node\n", "JavaScript"),
        ("run", "#!/bin/unheard-of\n", ""),
    ],
)
def test_a_language_is_told_by_the_name_or_else_the_first_line(name, head, language):
    assert lexer_for(name.encode(), head.encode()) == language


def test_the_attribute_comes_before_the_name():
    assert lexer_for(b"rules.txt", language="Ruby") == "Ruby"
