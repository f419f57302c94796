"""What each language's file makes of a sample."""

import re
import tomllib

import pytest
from sandbox import PROJECT
from sources import outline, source_of, tokens

from lcsdiff.languages.detection import known_languages

SCRIPT = """
    import { a, b as c } from 'x'
    export class Cart {
      @cached
      total() {
        return `}${a}`
      }
    }
    const load = () => {
      // nothing {
    }
"""
SCRIPT_OUTLINE = "container Cart 2-7, function total 3-6, function load 8-10"

# Its path, text, outline, imported names and decorators.
SAMPLES = [
    (
        "a.py",
        """
        from x import a, b as c
        LIMIT = 3
        class Cart:
            @cached(
                1)
            def total(self):
                return "("

        def load(): ...
        """,
        "other LIMIT 2-2, container Cart 3-7, function total 4-7, function load 9-9",
        "a c",
        ["@cached(\n        1)"],
    ),
    ("a.js", SCRIPT, SCRIPT_OUTLINE, "a c", ["@cached"]),
    ("a.ts", SCRIPT, SCRIPT_OUTLINE, "a c", ["@cached"]),
    ("a.tsx", SCRIPT.replace("`}${a}`", "<p>(</p>"), SCRIPT_OUTLINE, "a c", ["@cached"]),
    (
        "a.go",
        """
        package a
        import (
            "x/a"
            c "b"
        )
        type Cart struct {
            items int
        }
        func (c Cart) Total() rune { return '{' }
        """,
        "other Cart 6-8, other items 7-7, function Total 9-9",
        "a c",
        [],
    ),
    (
        "a.rs",
        """
        use x::{a, b as c};
        impl<'a> Cart {
            #[inline]
            fn total(&'a self) -> char {
                '{'
            }
        }
        """,
        "container Cart 2-7, function total 3-6",
        "a c",
        ["#[inline]"],
    ),
    (
        "A.java",
        """
        import x.a;
        class Cart {
            int items;
            @Override
            public int total() { return '{'; }
        }
        """,
        "container Cart 2-6, other items 3-3, function total 4-5",
        "a",
        ["@Override"],
    ),
    (
        "a.c",
        """
        #include "a.h"
        #define OPEN {
        #ifdef X
        static char *total(void)
        {
            return "(";
        }
        #endif
        """,
        "other OPEN 2-2, function total 4-7",
        "",
        [],
    ),
    (
        "a.cc",
        """
        using x::a;
        namespace shop {
        template <class T>
        int Cart::total() {
            return R"(})";
        }
        }
        """,
        "container shop 2-7, function total 3-6",
        "a",
        [],
    ),
    (
        "a.rb",
        """
        module Shop
          attr_reader :items
          def total
            <<~TEXT
              end (
            TEXT
          end
        end
        """,
        "container Shop 1-8, other items 2-2, function total 3-7",
        "",
        [],
    ),
    (
        "a.sh",
        """
        LIMIT=3
        total() {
            case $1 in a) echo "(" ;; esac
        }
        """,
        "other LIMIT 1-1, function total 2-4",
        "",
        [],
    ),
    ("a.json", '{\n"a": {\n"b": "]"\n}\n}\n', 'container "a" 2-4, other "b" 3-3', "", []),
    ("a.yml", "a:\n  b: (\n  c: 1\n", "container a 1-3, other b 2-2, other c 3-3", "", []),
]


@pytest.mark.parametrize(
    ("path", "text", "defined", "imported", "decorators"), SAMPLES, ids=[s[0] for s in SAMPLES]
)
def test_a_sample_as_people_save_it(path, text, defined, imported, decorators):
    clean = source_of(path, text).lines.data
    for data in clean, clean.rstrip(), b"\xef\xbb\xbf" + clean.replace(b"\n", b"\r\n"):
        source = source_of(path, data)
        whole = 0, source.lines.count
        assert source.is_parsed
        assert ", ".join(outline(source.statements)) == defined
        assert b" ".join(source.imported(*whole)).decode() == imported
        found = [each for statement in source.touching(*whole) for each in statement.decorators]
        assert [each.decode().replace("\r", "") for each in found] == decorators
        assert source.opened(*whole) == 0


@pytest.mark.parametrize("language", known_languages(), ids=lambda language: language.name)
def test_its_queries_compile_and_its_grammar_is_pinned(language):
    source = source_of(f"a{language.files.split()[0]}", "\n1\n")
    assert source.is_parsed, source.failure
    manual = (PROJECT / "docs/languages.md").read_text("utf-8")
    assert all(f"`{name}`" in manual for name in re.findall(r"@[a-z]+", language.statements))
    needed = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"][
        "dependencies"
    ]
    package = language.grammar.partition(":")[0].replace("_", "-")
    assert any(each.startswith(f"{package}==") for each in needed)


def test_names_are_used_in_code_and_strings_but_not_in_comments():
    source = source_of("a.py", 'def a(b: "C"):  # d\n    e = f\n')
    assert source.defined(0, 2) == [b"a"]
    assert source.used(0, 1) == [b"def", b"a", b"b", b"C"]


def test_tokens():
    source = source_of("a.js", "a >>>= 'b c' / (d); // e\n")
    assert tokens(source) == ["a", ">>>=", '""', "b", " ", "c", '""', "/", "d", "//", "e"]
