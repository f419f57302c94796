"""Rust."""

from lcsdiff.languages.language import Language

LANGUAGE = Language(
    names="Rust rs",
    files=".rs",
    grammar="tree_sitter_rust",
    layout="rust",
    comments="line_comment block_comment",
    strings="string_literal raw_string_literal char_literal",
    is_typed=True,
    statements="""
        (attribute_item) @decorator
        (function_item name: (_) @name) @function
        (macro_definition name: (_) @name) @function
        (impl_item type: (_) @label body: (_) @body) @container
        (trait_item name: (_) @name body: (_) @body) @container
        (mod_item name: (_) @name body: (_) @body) @container
        (foreign_mod_item body: (_) @body) @container
        (struct_item body: (field_declaration_list) @body)
        (enum_item body: (_) @body)
        (struct_item name: (_) @name)
        (enum_item name: (_) @name)
        (union_item name: (_) @name)
        (type_item name: (_) @name)
        (const_item name: (_) @name)
        (static_item name: (_) @name)
        (associated_type name: (_) @name)
        (function_signature_item name: (_) @name)
        (field_declaration name: (_) @name)
        (enum_variant name: (_) @name)

        (mod_item name: (_) @name !body) @import
        (extern_crate_declaration (identifier) @name .) @import
        (use_declaration argument: (_) @inner) @import
        (scoped_use_list list: (_) @inner)
        (scoped_use_list path: (_) @name list: (use_list (self)))
        (use_list (_) @inner)
        (use_as_clause alias: (_) @name)
        [(identifier) (scoped_identifier)] @name
    """,
)
