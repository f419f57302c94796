"""TypeScript with JSX."""

from lcsdiff.languages.known.typescript import LANGUAGE as TYPESCRIPT

LANGUAGE = TYPESCRIPT._replace(
    names="TSX",
    files=".tsx",
    programs="",
    grammar="tree_sitter_typescript:language_tsx",
    strings=f"{TYPESCRIPT.strings} jsx_text",
)
