"""JavaScript and JSX."""

from lcsdiff.languages.language import Language

# What TypeScript has too.
SHARED = """
    (function_declaration name: (_) @name) @function
    (generator_function_declaration name: (_) @name) @function
    (method_definition name: (_) @name) @function
    [(arrow_function) (function_expression) (generator_function)] @function
    (class_declaration name: (_) @name body: (_) @body) @container
    (class body: (_) @body) @container
    (class_declaration (decorator) @decorator)
    (export_statement (decorator) @decorator)
    (export_statement declaration: (_) @inner)
    (export_statement value: (_) @inner)

    (lexical_declaration (_) @inner)
    (variable_declaration (_) @inner)
    (variable_declarator name: [(identifier) @name (object_pattern) @inner])
    (variable_declarator value: (_) @inner)
    (object_pattern
      [(shorthand_property_identifier_pattern) @name (pair_pattern value: (identifier) @name)])
    (expression_statement (_) @inner)
    (assignment_expression left: (member_expression property: (_) @name))
    ((assignment_expression
       left: (_ object: (member_expression object: (_) @owner property: (_) @_word)))
     (#eq? @_word "prototype"))
    (assignment_expression right: (_) @inner)
    (object) @body @container
    (pair key: (_) @label value: (_) @inner)

    (import_statement) @import
    (import_statement (import_clause (_) @inner))
    (import_statement (import_clause (identifier) @name))
    (namespace_import (identifier) @name)
    (named_imports (import_specifier (_) @name .))
    ((call_expression function: (identifier) @_word) @import (#eq? @_word "require"))

    ; A suite of tests, one test, and a function that only wraps its file.
    ((call_expression
       function: (_) @_word
       arguments: (arguments . (_) @label (_ body: (statement_block) @body))) @container
     (#match? @_word "^(describe|context|suite)\\\\b"))
    ((call_expression function: (_) @_word arguments: (arguments . (_) @label)) @function
     (#match? @_word "^(it|test)\\\\b"))
    (call_expression
      function: (parenthesized_expression (_ body: (statement_block) @body))) @container
"""

LANGUAGE = Language(
    names="JavaScript js jsx",
    files=".js .jsx .mjs .cjs",
    programs="node nodejs",
    grammar="tree_sitter_javascript",
    layout="javascript",
    layout_grammar="tree_sitter_typescript:language_tsx",  # ours refuses `<a class="b">`
    strings="string template_string regex jsx_text",
    refuses_repeated_names=True,
    statements=SHARED
    + """
        (field_definition property: (_) @name)
        (field_definition value: (_) @inner)
        (method_definition (decorator) @decorator)
    """,
)
