"""TypeScript."""

from lcsdiff.languages.known.javascript import SHARED
from lcsdiff.languages.language import Language

LANGUAGE = Language(
    names="TypeScript ts",
    files=".ts .mts .cts",
    programs="deno bun ts-node tsx",
    grammar="tree_sitter_typescript:language_typescript",
    layout="javascript",
    strings="string template_string template_literal_type regex",
    refuses_repeated_names=True,
    is_typed=True,
    refuses_unused_imports=True,  # under noUnusedLocals, which is common
    statements=SHARED
    + """
        (decorator) @decorator
        (abstract_class_declaration name: (_) @name body: (_) @body) @container
        (interface_declaration name: (_) @name body: (_) @body) @container
        (internal_module name: (_) @label body: (_) @body) @container
        (module name: (_) @label body: (_) @body) @container
        (ambient_declaration (_) @inner)
        (enum_declaration name: (_) @name body: (_) @body)
        (enum_assignment name: (_) @name)
        (property_identifier) @name
        (type_alias_declaration name: (_) @name)
        (public_field_definition name: (_) @name)
        (public_field_definition value: (_) @inner)
        (property_signature name: (_) @name)
        (method_signature name: (_) @name)
        (abstract_method_signature name: (_) @name)
        (function_signature name: (_) @name)
        (import_statement (import_require_clause (identifier) @name))
    """,
)
