"""JavaScript and TypeScript, with JSX: statements end where the parse says, whatever ends them."""

import re
from contextlib import suppress

from lcsdiff.languages.layout.javascript_brackets import are_needless
from lcsdiff.languages.layout.lexemes import CODE, QUOTED, TEXT, text_between
from lcsdiff.languages.layout.parsed import Node, Parsed

_ENDED = frozenset(
    """expression_statement lexical_declaration variable_declaration return_statement
    throw_statement break_statement continue_statement debugger_statement do_statement
    import_statement export_statement type_alias_declaration function_signature import_alias
    ambient_declaration""".split()
)
_BODIES = frozenset("class_body interface_body object_type".split())
_STATEMENT_LISTS = frozenset("program statement_block switch_case switch_default".split())
_LISTS = frozenset(
    """arguments array object formal_parameters named_imports export_clause array_pattern
    object_pattern enum_body type_parameters tuple_type""".split()
)
_KEYED = frozenset("pair pair_pattern property_signature method_definition".split())
_VERBATIM = frozenset("regex hash_bang_line template_literal_type html_comment".split())
# No line may end after the first, or before the second.
_RESTRICTED = re.compile(rb"(?:return|throw|yield|break|continue|async|type|declare|abstract)\Z")
_RESTRICTED_BEFORE = "=>", "as", "satisfies"
_MODIFIERS = b"static", b"get", b"set", b"accessor"  # or the name of a field
_NAME = re.compile(rb"[A-Za-z_$][\w$]*+")
_NO_EXPRESSION = re.compile(rb"(?:function|class)\b|\{")


class Layout(Parsed):
    def visit(self, node: Node, parent: Node) -> None:
        kind = node.type
        if not node.is_named:
            self._sign(node, kind, parent)
        elif rule := _RULES.get(kind):
            rule(self, node, parent)
        elif kind in _ENDED:
            is_misplaced = kind == "expression_statement" and _NO_EXPRESSION.match(
                self.data, node.start_byte
            )
            self.mark(b"no expression" if is_misplaced else b"statement", node.start_byte)
            self.descend(node)
            self._end()
        elif kind in _VERBATIM:
            self.keep_text(*node.byte_range)
        else:
            super().visit(node, parent)
        if parent and node.is_named and kind != "decorator" and parent.type in _BODIES:
            self._end()

    def state_of(self, node: Node) -> str:
        is_passed = node.type.startswith(("parenthesized", "jsx_text", "await_"))
        return "" if is_passed else str(node.type)

    def keep(self, node: Node, text: bytes = b"") -> None:
        self._mind_the_line(node)
        super().keep(node, text)

    def drop(self, node: Node) -> None:
        if node.type != ";":
            self._mind_the_line(node)
        super().drop(node)

    def _mind_the_line(self, node: Node) -> None:
        last, _, end, _ = self.lexemes[-1] if self.lexemes else (b"", 0, 0, CODE)
        is_after = _RESTRICTED.match(last) and self.text(node)[:1] not in b",}):"
        if is_after or (not node.is_named and node.type in _RESTRICTED_BEFORE):
            gap = self.data[end : node.start_byte]
            if b"\n" in gap and not gap.lstrip().startswith(b"("):
                self.mark(b"break", node.start_byte)

    def _end(self) -> None:
        if self.lexemes and self.lexemes[-1][0] != b"\0;":
            self.mark_end(b";")

    def _sign(self, node: Node, sign: str, parent: Node) -> None:
        owner = parent.type
        if sign == ";" and (owner in _ENDED or owner == "class_body"):
            is_needless = owner != "class_body" or not self.data.endswith(
                _MODIFIERS, 0, node.start_byte
            )
        elif sign in (";", ",") and owner in _BODIES:
            is_needless = _beside(node, "prev_sibling").is_named
        elif sign == "," and owner in _LISTS:
            is_needless = _is_last_comma(node)
        elif sign in ("|", "&") and owner in ("union_type", "intersection_type"):
            is_needless = node.start_byte == parent.start_byte
        else:
            is_needless = False
        self.drop(node) if is_needless else super().visit(node, parent)

    def _empty_statement(self, node: Node, parent: Node) -> None:
        after = _beside(node, "next_sibling")
        ends_directives = after and self.text(after).startswith((b"'use ", b'"use '))
        self.drop(node) if parent.type in _STATEMENT_LISTS and not ends_directives else self.keep(
            node
        )

    def _brackets(self, node: Node, parent: Node) -> None:
        is_cast = self.data.endswith((b"} */ ", b"} */"), 0, node.start_byte)  # in JSDoc
        if (
            not is_cast
            and all(map(self.is_compared, (node.start_byte, node.end_byte - 1)))
            and are_needless(node, parent)
        ):
            for child in node.children:
                is_sign = child.type in ("(", ")", ",") and not child.is_missing
                self.drop(child) if is_sign else self.enter(child, node)
        else:
            self.descend(node)

    def _new(self, node: Node, _: Node) -> None:
        self.descend(node)
        if not node.child_by_field_name("arguments"):
            self.lexemes += ((sign, node.end_byte, node.end_byte, CODE) for sign in (b"(", b")"))

    def _object(self, node: Node, _: Node) -> None:
        """A grammar may take `() => {a: 1}` for one, though it is a block."""
        if self.data[self.covered - 2 : self.covered] == b"=>":
            self.mark(b"no expression", node.start_byte)
        self.descend(node)

    def _block(self, node: Node, _: Node) -> None:
        self.mark(b"block", node.start_byte)  # and not an object
        self.descend(node)

    def _string(self, node: Node, parent: Node) -> None:
        start, end = node.byte_range
        is_key = parent.type in _KEYED and node == (
            parent.child_by_field_name("key") or parent.child_by_field_name("name")
        )
        if node.has_error or end - start < 2:
            self.mark(b"broken", start)
            self.keep_text(start, end)
        elif is_key and _NAME.fullmatch(self.data, start + 1, end - 1):
            self.keep(node, self.data[start + 1 : end - 1])
        else:
            self.keep_string(node, TEXT if parent.type == "jsx_attribute" else QUOTED)

    def _template(self, node: Node, _: Node) -> None:
        self.drop(node.children[0])
        self.covered = node.start_byte
        for child in node.children:
            if child.type == "template_substitution":
                self.keep_text(self.covered, child.start_byte)
                self.enter(child, node)
        self.keep_text(self.covered, node.end_byte)

    def _number(self, node: Node, _: Node) -> None:
        text = self.text(node).lower()
        if re.fullmatch(rb"(?!0\d)[\d.e+-]++", text):
            with suppress(ValueError):
                text = repr(float(text)).removesuffix(".0").encode()
        is_bare = self.data[node.end_byte : node.end_byte + 1].isalpha()  # `1in a` is refused
        self.keep(node, text + b"?" * is_bare)

    def _element(self, node: Node, _: Node) -> None:
        """In its text, space that holds a line's end is one space between words, and else none."""
        gap = node.start_byte
        for child in node.children:
            if child.type in ("jsx_text", "html_character_reference"):
                continue
            self._jsx_text(gap, child.start_byte)
            if self.text(child) in (b'{" "}', b"{' '}"):
                self.drop(child)
                self.lexemes.append((b" ", child.start_byte, child.end_byte, CODE))
            else:
                self.enter(child, node)
            gap = child.end_byte

    def _jsx_text(self, start: int, end: int) -> None:
        for piece in re.finditer(
            rb"[ \t\r]*+\n[ \t\r\n]*+|[^ \t\r\n]++|[ \t\r]++", self.data[start:end]
        ):
            low, high = start + piece.start(), start + piece.end()
            if b"\n" not in piece[0]:
                self.lexemes.append(text_between(low, high))
            elif start < low and high < end:
                self.lexemes.append((b" ", high, high, CODE))
        self.covered = max(self.covered, end)


def _beside(node: Node, way: str) -> Node:
    while (node := getattr(node, way)) and node.type == "comment":
        pass
    return node


def _is_last_comma(comma: Node) -> bool:
    before, after = _beside(comma, "prev_sibling"), _beside(comma, "next_sibling")
    return bool(after and not after.is_named and after.type != "," and before.is_named) and (
        before.type != "rest_pattern"
    )


_RULES = {
    "empty_statement": Layout._empty_statement,
    "parenthesized_expression": Layout._brackets,
    "parenthesized_type": Layout._brackets,
    "formal_parameters": Layout._brackets,
    "new_expression": Layout._new,
    "statement_block": Layout._block,
    "object": Layout._object,
    "string": Layout._string,
    "template_string": Layout._template,
    "number": Layout._number,
    "jsx_element": Layout._element,
}
