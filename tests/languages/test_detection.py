"""Which language a file is in."""

import pytest

from lcsdiff.languages.detection import language_of


@pytest.mark.parametrize(
    ("path", "data", "given", "expected"),
    [
        (b"a/b.py", b"", "", "Python"),
        (b"B.PY", b"", "", "Python"),
        (b"view.jsx", b"", "", "JavaScript"),
        (b"view.tsx", b"", "", "TSX"),
        (b"lib/Rakefile", b"", "", "Ruby"),
        (b"a.h", b"int f(void);\n", "", "C"),
        (b"a.h", b"namespace a {\n}\n", "", "C++"),
        (b"run", b"#!/bin/sh\n", "", "Shell"),
        (b"run", b"\xef\xbb\xbf#!/usr/bin/env -S A=1 python3.11 -u\r\n", "", "Python"),
        (b"run.rb", b"#!/bin/sh\n", "", "Ruby"),
        (b"run", b"#!/usr/bin/perl\n", "", None),
        (b"a.kt", b"", "", None),
        (b"\xff.\xfe", b"", "", None),
        (b"a.in", b"", "python", "Python"),
        (b"a.h", b"", "C++", "C++"),
        (b"a.py", b"#!/bin/sh\n", "Starlark", None),
    ],
)
def test_by_attribute_then_name_then_program(path, data, given, expected):
    found = language_of(path, data, given)
    assert (found and found.name) == expected
