"""YAML."""

import re

from lcsdiff.languages.language import Language


def _validate(data: bytes) -> None:
    """The grammar takes an alias whose anchor is not above it."""
    anchors = set()
    for sign, name in re.findall(rb"(?m)(?:^|[:,\[{-]\s++|\[)([&*])([\w-]++)(?=[\s,\]}]|$)", data):
        if sign == b"&":
            anchors.add(name)
        elif name not in anchors:
            raise ValueError(name)


LANGUAGE = Language(
    names="YAML yml",
    files=".yaml .yml .clang-format",
    grammar="tree_sitter_yaml",
    layout="yaml",
    strings="single_quote_scalar double_quote_scalar block_scalar plain_scalar",
    validate=_validate,
    statements="""
        (document (block_node) @inner)
        (block_node [(block_mapping) (block_sequence)] @body) @container
        (block_mapping_pair key: (_) @label)
        (block_mapping_pair value: (block_node) @inner)
        (block_sequence_item (block_node) @inner)
    """,
)
