"""C."""

from lcsdiff.languages.language import Language
from lcsdiff.languages.plain.text import conditionals_in


def _validate(data: bytes) -> None:
    """In a file whose macros do not parse, one more error would go unseen."""
    found = conditionals_in(data)
    if found.count(b"if") != found.count(b"endif"):
        raise ValueError("#if")


LANGUAGE = Language(
    names="C",
    files=".c .h",
    grammar="tree_sitter_c",
    layout="c",
    strings="string_literal char_literal preproc_arg",
    validate=_validate,
    scope="program",
    is_typed=True,
    statements="""
        (function_definition declarator: (_) @inner) @function
        (declaration declarator: (_) @inner)
        (field_declaration declarator: (_) @inner)
        (type_definition declarator: (_) @inner)
        (declaration type: [(struct_specifier) (union_specifier) (enum_specifier)] @inner)
        (field_declaration type: [(struct_specifier) (union_specifier) (enum_specifier)] @inner)
        (type_definition type: [(struct_specifier) (union_specifier) (enum_specifier)] @inner)
        (init_declarator declarator: (_) @inner)
        (pointer_declarator declarator: (_) @inner)
        (array_declarator declarator: (_) @inner)
        (function_declarator declarator: (_) @inner)
        (parenthesized_declarator (_) @inner)
        [(identifier) (field_identifier) (type_identifier)] @name
        (struct_specifier name: (_)? @name body: (_) @body)
        (union_specifier name: (_)? @name body: (_) @body)
        (enum_specifier name: (_)? @name body: (_) @body)
        (enumerator name: (_) @name)

        (preproc_def name: (_) @name)
        (preproc_function_def name: (_) @name)
        (preproc_include) @import
        [(preproc_if) (preproc_ifdef)] @body @container
        [(preproc_else) (preproc_elif) (preproc_elifdef)] @body @container @required
        (linkage_specification body: (declaration_list) @body) @container
    """,
)
