import pytest
from sandbox import numbered

import lcsdiff


def test_the_public_names():
    names = ["Change", "Comparison", "Hunk", "LcsdiffError", "Step", "compare", "lcs"]
    assert lcsdiff.__all__ == names
    assert all(hasattr(lcsdiff, name) for name in names)


def test_lcs_takes_any_hashable_items():
    assert lcsdiff.lcs([(1, 2), None, "x", 3.5], (None, 3.5, "y")) == [None, 3.5]
    assert lcsdiff.lcs(b"abc", b"xbz") == [ord("b")]
    assert lcsdiff.lcs([], "abc") == []


def test_hunks_hold_their_changes_and_context():
    old = numbered(30)
    result = lcsdiff.compare(old, old.replace("line 5\n", "").replace("line 20", "x"), context=2)
    assert result.changes == (lcsdiff.Change(5, 6, 5, 5), lcsdiff.Change(20, 21, 19, 20))
    assert [hunk[:4] for hunk in result.hunks] == [(3, 8, 3, 7), (18, 23, 17, 22)]
    assert [hunk.changes for hunk in result.hunks] == [result.changes[:1], result.changes[1:]]


@pytest.mark.parametrize(
    ("old", "new", "counts"),
    [
        ("é\n", "é\n".encode(), (0, 0)),
        ("a", "a\n", (1, 1)),
        ("a\n", "a\r\n", (1, 1)),
        ("a\rb\x0cc\u2028d\n", "x\n", (1, 1)),
        ("\ud800\n", bytearray(b"x\n"), (1, 1)),
        ("a\nb\n".encode("utf-16"), "a\nc\n".encode("utf-16"), (1, 1)),
    ],
)
def test_only_lf_ends_a_line_and_every_byte_counts(old, new, counts):
    result = lcsdiff.compare(old, new)
    assert (result.added, result.removed) == counts


def test_a_change_of_encoding_is_not_hidden():
    assert lcsdiff.compare("a\n", "a\n".encode("utf-16")).changes


@pytest.mark.parametrize("options", [{"algorithm": "fast"}, {"context": -1}, {"work_limit": -1}])
def test_bad_options_are_refused(options):
    with pytest.raises(lcsdiff.LcsdiffError):
        lcsdiff.compare("a", "b", **options)
