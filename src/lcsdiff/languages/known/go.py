"""Go."""

from lcsdiff.languages.language import Language

LANGUAGE = Language(
    names="Go golang",
    files=".go",
    grammar="tree_sitter_go",
    layout="go",
    strings="interpreted_string_literal raw_string_literal rune_literal",
    scope="folder",
    is_typed=True,
    refuses_unused_imports=True,
    statements="""
        (function_declaration name: (_) @name) @function
        (method_declaration name: (_) @name) @function
        (method_declaration receiver: (parameter_list (_ type: [
          (type_identifier) @owner (generic_type type: (_) @owner)
          (pointer_type [(type_identifier) @owner (generic_type type: (_) @owner)])])))
        (type_declaration (_) @inner)
        (const_declaration (_) @inner)
        (var_declaration (_) @inner)
        (var_spec_list (_) @inner)
        (const_spec (identifier) @name)
        (var_spec (identifier) @name)
        (type_alias name: (_) @name)
        (type_spec name: (_) @name type: (_) @inner)
        (struct_type (field_declaration_list) @body)
        (interface_type) @body
        (field_declaration (field_identifier) @name)
        (method_elem name: (_) @name)

        (import_declaration (_) @inner) @import
        (import_spec_list (_) @inner)
        (import_spec name: (package_identifier) @name)
        (import_spec !name path: (_) @name)
    """,
)
