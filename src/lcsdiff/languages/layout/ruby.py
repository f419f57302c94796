"""Ruby: whitespace steers its parse in many ways, so the shape of the tree counts too."""

import re
from functools import cached_property

from lcsdiff.languages.layout.lexemes import CODE, TEXT, mark, text_between
from lcsdiff.languages.layout.parsed import Node, Parsed

_VERBATIM = frozenset(
    """string delimited_symbol regex subshell character heredoc_body heredoc_beginning
    uninterpreted simple_symbol""".split()
)
_LISTS = "array", "hash", "argument_list"
_SIMPLE = re.compile(rb"\r?\n(?:[^\t\\#]|\\.|#(?!\{)|#\{[^\n{}]*+\})*+")  # as a here-document
_PLAIN_STRING = re.compile(rb"""(['"])[^'"\\#]*+\1""")
# Whether these touch what is before them can decide what they are.
_TOUCHING = "(", "[", "::"
_GOING_ON, _CLOSERS = (".", "&."), (")", "]", "}")  # these may start a line


class Layout(Parsed):
    line_splices = b"\\\n"

    def visit(self, node: Node, parent: Node) -> None:
        kind, (start, end) = node.type, node.byte_range
        if kind == "string" and _PLAIN_STRING.fullmatch(self.data, start, end):
            self.keep_string(node, TEXT)
        elif (
            kind == "heredoc_body" and self._are_all_squiggly and _SIMPLE.fullmatch(self.text(node))
        ):
            self._without_margin(start, end)
        elif kind in _VERBATIM:
            self.keep_text(start, end)
        elif node.is_named and node.child_count:
            self.mark(kind.encode(), start)
            self.descend(node)
            self.mark_end(b")")
        elif (
            kind in (";", "empty_statement")
            and not parent.type.endswith("parameters")
            and not self.data.endswith(b"..", 0, start)
        ):
            self.drop(node)
        else:
            self._leaf(node, parent)

    @cached_property
    def _are_all_squiggly(self) -> bool:
        """Whether each here-document is opened by `<<~`, which takes its margin off."""
        return not re.search(rb"""<<-?['"`\w]""", self.data)

    def _without_margin(self, start: int, end: int) -> None:
        *lines, last = re.compile(rb"\n( *+)(.*+)").finditer(self.data, start, end)
        margin = min((len(line[1]) for line in lines if line[2].strip(b"\r")), default=0)
        self.keep_text(start, start)
        for line in lines:
            self.lexemes.append((b"\n", line.start(1), line.start(1), CODE))
            low = line.start(1) + min(margin, len(line[1]))
            self.lexemes.append(text_between(low, line.end() - line[0].endswith(b"\r")))
        self.lexemes += mark(b"end", last.start(2)), text_between(*last.span(2))
        self.covered = end

    def _leaf(self, node: Node, parent: Node) -> None:
        kind, start = node.type, node.start_byte
        if kind in _TOUCHING and re.match(rb"[\w?!]", self.data[start - 1 : start]):
            self.mark(b"touching", start)
        is_inner = not node.is_named and start > parent.start_byte and not kind.isalpha()
        lines_ended = self.data.count(b"\n", self.covered, start) if is_inner else 0
        if lines_ended > (kind in _GOING_ON) and kind not in _CLOSERS:
            self.mark(b"break", start)
        after = node.next_sibling if kind == "," and parent.type in _LISTS else None
        self.drop(node) if after and after.type in _CLOSERS else self.keep(node)
