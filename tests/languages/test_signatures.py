"""Which changes to a declaration leave its uses as they are."""

import pytest

from lcsdiff.diff.lines import Lines
from lcsdiff.languages.detection import language_of
from lcsdiff.languages.signatures import calls_around, signature_of
from lcsdiff.languages.source import Source


def read(path, text):
    data = text.encode() + b"\n"
    return Source(Lines(data), language_of(path.encode(), data))


@pytest.mark.parametrize(
    ("path", "old", "new", "serves"),
    [
        ("a.py", "def f(a): pass", "def f(a: int, *, b=(1, 2), **c) -> int: pass", True),
        ("a.py", "def f(a): pass", "def f(\n  a,\n  b,\n): pass", False),
        ("a.py", "def f(a=1): pass", "def f(a): pass", False),
        ("a.js", "function f(a, b) {}", "function f(a) {}", False),
        ("a.ts", "function f(a: A) {}", "export function f(a: A, b?: B) {}", True),
        ("a.ts", "function f(a: A): A {}", "function f(a: A): B {}", False),
        ("a.go", "func (t T) f(a int) {}", "func (u *T) f(a int, b ...B) {}", True),
        ("a.go", "func f(a interface{}) interface{} {}", "func f(a any) any {}", True),
        ("a.go", "func f() int {}", "func f() (int, error) {}", False),
        ("a.c", "int f(char *a);", "static int f(const char *a) {}", True),
        ("a.c", "int f(void);", "int *f(void);", False),
        ("a.c", "#define F(a) a", "#define F(a) (a + 1)", True),
        ("a.c", "#define F(a) a", "#define F(a, b) a", False),
    ],
)
def test_a_new_signature_serves_the_old_uses_or_not(path, old, new, serves):
    sources = (read(path, text) for text in (old, new))
    before, after = (signature_of(source, source.statements[0]) for source in sources)
    assert after.serves_the_uses_of(before) == serves


def test_a_line_among_arguments_knows_its_call():
    source = read("a.py", "def f():\n    g(h(1),\n      k(\n        2))")
    assert calls_around(source, 3) == [b"g", b"k"]


def test_a_prototype_in_c_defines_its_function_and_not_its_result():
    source = read("a.c", "Status add(int a);\nstruct s {\n  union {\n    int b;\n  } u;\n};")
    assert source.defined(0, 6) == [b"add", b"s", b"b", b"u"]
