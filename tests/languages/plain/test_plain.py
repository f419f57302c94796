"""The fallback: for other languages, and for what does not parse."""

import pytest
from sources import outline, source_of


def test_a_language_that_has_no_grammar():
    source = source_of(
        "Cart.kt",
        """
        import shop.Item

        class Cart {
            @Cached
            fun total(): Int {
                val text = \"\"\"
        fun not() {
                \"\"\"

                return 1
            }
        }
        """,
    )
    assert outline(source.statements) == ["container Cart 3-12", "function total 4-11"]
    assert source.imported(0, 1) == [b"Item"]
    assert not source.is_parsed and not source.failure


def test_only_the_region_round_a_macro_falls_back():
    source = source_of(
        "a.c",
        """
        int (*first)(void) = 0;

        static int walk(struct list *all)
        {
            for_each(item, all) if (item) OPEN_SCOPE
                use(item) with
            }
            return 0;
        }

        int (*last)(void) = 0;
        """,
    )
    found = outline(source.statements)
    assert (found[0], found[-1]) == ("other first 1-1", "other last 11-11")
    assert "function walk 3-9" in found


@pytest.mark.parametrize(
    ("text", "opened"),
    [
        ("fn pick<'a>(from: &'a Set) -> Option<&'a str> {", 1),
        ("/*\n * 1) the first step\n */", 0),
        ("call(/* tight */ true)", 0),
        ("*out = make(", 1),
        ("if (c == '{' || c == '(') {  // }", 1),
        ("x = `(", 1),
    ],
)
def test_only_the_brackets_of_code_count(text, opened):
    source = source_of("a.other", text)
    assert source.opened(0, source.lines.count) == opened
