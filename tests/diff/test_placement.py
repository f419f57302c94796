import pytest

import lcsdiff
from lcsdiff.diff.options import DiffOptions
from lcsdiff.diff.pipeline import diff_lines

# Each block to be added stands between « and ».
BLOCKS = {
    "ruby": "class A\n  def a\n    1\n  end\n«\n  def b\n    2\n  end\n»end\n",
    "c": "int a() {\n  x;\n}\n\n«int b() {\n  y;\n}\n\n»int c() {\n  z;\n}\n",
    "doc comment": "x;\n\n«/**\n * B.\n */\nvoid b();\n\n»/**\n * C.\n */\nvoid c();\n",
    "decorator": "x = 1\n\n«@fixture\ndef a():\n    pass\n\n»@fixture\ndef b():\n    pass\n",
    "json": '[\n  {\n    "a": 1\n  },\n«  {\n    "b": 2\n  },\n»  {\n    "c": 3\n  }\n]\n',
    "xml": "<r>\n«  <i>\n    <b/>\n  </i>\n»  <i>\n    <c/>\n  </i>\n</r>\n",
    "go": "func f() {\n«\tif a {\n\t\treturn err\n\t}\n»\tif b {\n\t\treturn err\n\t}\n}\n",
    "rust": "mod t {\n«    #[test]\n    fn a() {\n    }\n\n»    #[test]\n    fn b() {\n    }\n}\n",
    "shell": "if a; then\n  x\nfi\n«if b; then\n  x\nfi\n»exit\n",
}


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("name", BLOCKS)
def test_a_block_is_shown_whole(name, ending):
    before, block, after = BLOCKS[name].replace("\n", ending).replace("»", "«").split("«")
    start = before.count("\n")
    end = start + block.count("\n")
    short, long = before + after, before + block + after
    assert lcsdiff.compare(short, long).changes == ((start, start, start, end),)
    assert lcsdiff.compare(long, short).changes == ((start, end, start, start),)


def test_of_the_shortest_diffs_the_one_with_fewest_blocks_wins():
    assert len(lcsdiff.compare("x\nA\nB\n", "y\nA\nz\nA\nB\nend\n").changes) == 2


def test_tidy_joins_a_rewrite_and_keeps_the_counts():
    old, new = b"keep\na\n\nb\n}\nc\nkeep too\n", b"keep\nx\n\ny\n}\nz\nkeep too\n"
    plain, tidy = (diff_lines(old, new, DiffOptions(tidy=flag)) for flag in (False, True))
    assert len(plain.changes) == 3
    assert tidy.changes == [(1, 6, 1, 6)]
    assert (tidy.added, tidy.removed) == (plain.added, plain.removed) == (3, 3)
