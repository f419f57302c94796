"""What one file of known/ says of its language. docs/languages.md shows how to write one."""

from collections.abc import Callable
from typing import Literal, NamedTuple


class Language(NamedTuple):
    """A field that lists words is one string, with spaces between them."""

    names: str  # that `linguist-language` may give; the first is the one to show
    files: str  # suffixes, each with its dot, and whole names
    grammar: str  # the module, then a colon and its function unless that is `language`
    statements: str  # a tree-sitter query
    comments: str = "comment"  # kinds of node
    strings: str = "string"  # kinds of node in whose text a bracket means nothing
    blocks: str = ""  # kinds of node that a word closes, such as `end`
    lone_brackets: str = ""  # a query that captures, as @lone, those that come in no pairs
    programs: str = ""  # that a `#!` line may name, without their version
    hint: bytes = b""  # a pattern; text that has it is ours, though its suffix is also another's
    layout: str = ""  # its module in layout/; without one, all its whitespace counts
    layout_grammar: str = ""  # where that module is better served by another
    # What can use a file's top-level names with no import.
    scope: Literal["file", "folder", "program"] = "file"
    is_typed: bool = False  # so a use that no longer fits its declaration does not build
    refuses_unused_imports: bool = False
    refuses_repeated_names: bool = False  # at the top of a file, as a syntax error
    # Where the grammar takes more than the language does: raises on text that is not valid.
    validate: Callable[[bytes], object] | None = None
    validates_in_full: bool = False  # so what it takes need not be parsed as well

    @property
    def name(self) -> str:
        return self.names.split()[0]
