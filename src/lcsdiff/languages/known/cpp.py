"""C++: what C has, and more."""

from lcsdiff.languages.known.c import LANGUAGE as C
from lcsdiff.languages.language import Language

LANGUAGE = Language(
    names="C++ cpp",
    files=".cc .cpp .cxx .c++ .hh .hpp .hxx .h++ .ipp .inl .tcc .h",
    hint=rb"(?m)^[ \t]*+(?:(?:class|namespace) \w|template ?<|#include <\w+>)",
    grammar="tree_sitter_cpp",
    layout="c",
    strings=f"{C.strings} raw_string_literal",
    validate=C.validate,
    scope="program",
    is_typed=True,
    statements=C.statements
    + """
        (namespace_definition name: (_)? @label body: (_) @body) @container
        (class_specifier name: (_) @name body: (_) @body) @container
        (struct_specifier body: (_)) @container
        (declaration type: (class_specifier) @inner)
        (field_declaration type: (class_specifier) @inner)
        (access_specifier) @required
        (template_declaration (_) @inner .)
        (attribute_declaration) @decorator
        (reference_declarator (_) @inner)
        (qualified_identifier name: (_) @inner)
        [(operator_name) (destructor_name)] @label
        (alias_declaration name: (_) @name)
        (concept_definition name: (_) @name)
        (using_declaration (qualified_identifier) @name) @import
    """,
)
