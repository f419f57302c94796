"""Python."""

from lcsdiff.languages.language import Language


def _validate(data: bytes) -> None:
    """The grammar takes wrong indentation and empty blocks. Nothing is run."""
    compile(data, "", "exec", dont_inherit=True)


LANGUAGE = Language(
    names="Python py python3",
    files=".py .pyi .pyw SConstruct SConscript",
    programs="python pypy",
    grammar="tree_sitter_python",
    layout="python",
    validate=_validate,
    validates_in_full=True,
    statements="""
        (function_definition name: (_) @name) @function
        (class_definition name: (_) @name body: (_) @body) @container
        (decorated_definition (decorator) @decorator)
        (decorated_definition definition: (_) @inner)
        (expression_statement (assignment) @inner)
        (assignment left: [(identifier) @name (pattern_list (identifier) @name)])
        (type_alias_statement left: (type [(identifier) @name (generic_type (identifier) @name)]))

        (import_statement name: (dotted_name . (_) @name))
        (import_statement name: [(dotted_name) @name (aliased_import alias: (_) @name)])
        (import_from_statement name: [(dotted_name) @name (aliased_import alias: (_) @name)])
        [(import_statement) (import_from_statement) (future_import_statement)] @import

        (if_statement [(block) @body (elif_clause) @inner (else_clause) @inner])
        (try_statement [(block) @body (except_clause) @inner (else_clause) @inner])
        (elif_clause (block) @body)
        (else_clause (block) @body)
        (except_clause (block) @body)
    """,
)
