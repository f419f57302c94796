"""Java."""

from lcsdiff.languages.language import Language

LANGUAGE = Language(
    names="Java",
    files=".java",
    grammar="tree_sitter_java",
    layout="java",
    comments="line_comment block_comment",
    strings="string_literal character_literal",
    scope="folder",
    is_typed=True,
    statements="""
        (_ (modifiers [(annotation) (marker_annotation)] @decorator))
        (method_declaration name: (_) @name) @function
        (constructor_declaration name: (_) @label) @function
        (class_declaration name: (_) @name body: (_) @body) @container
        (interface_declaration name: (_) @name body: (_) @body) @container
        (record_declaration name: (_) @name body: (_) @body) @container
        (annotation_type_declaration name: (_) @name body: (_) @body) @container
        (enum_declaration name: (_) @name body: (_) @body)
        (enum_body_declarations) @body
        (enum_constant name: (_) @name)
        (annotation_type_element_declaration name: (_) @name)
        (field_declaration declarator: (_ name: (_) @name))
        (constant_declaration declarator: (_ name: (_) @name))

        (import_declaration) @import
        (import_declaration (scoped_identifier) @name .)
    """,
)
