"""Which round brackets of JavaScript or TypeScript mean nothing.

Those round a value are needless if it binds at least as tightly as its place asks.
"""

from lcsdiff.languages.layout.parsed import Node

_OPERATORS = "??", "||", "&&", "|", "^", "&", "== != === !==", "< > <= >= instanceof in"
_OPERATORS_ABOVE = "<< >> >>>", "+ -", "* / %", "**"
_BINARY = {
    operator: rank
    for rank, operators in enumerate((*_OPERATORS, *_OPERATORS_ABOVE), 3)
    for operator in operators.split()
}
_ANY, _ONE, _UNARY, _UPDATE, _TIGHTEST = 0, 1, 15, 16, 18
_RANKS = {
    "sequence_expression": _ANY,
    **dict.fromkeys(
        """assignment_expression augmented_assignment_expression arrow_function
        yield_expression""".split(),
        _ONE,
    ),
    "ternary_expression": 2,
    **dict.fromkeys(["as_expression", "satisfies_expression"], _BINARY["??"]),
    **dict.fromkeys(["unary_expression", "await_expression", "type_assertion"], _UNARY),
    "update_expression": _UPDATE,
    "instantiation_expression": _UPDATE,
}
# By the kind of node, or by its kind and field.
_ASKED: dict[str | tuple[str, str], int] = {
    **dict.fromkeys(
        """return_statement throw_statement expression_statement template_substitution
        parenthesized_expression""".split(),
        _ANY,
    ),
    **dict.fromkeys(
        """arguments array pair variable_declarator spread_element arrow_function jsx_expression
        sequence_expression yield_expression field_definition public_field_definition
        computed_property_name""".split(),
        _ONE,
    ),
    **dict.fromkeys(["unary_expression", "await_expression"], _UNARY),
    **dict.fromkeys(["as_expression", "satisfies_expression"], _UNARY),
    ("assignment_expression", "right"): _ONE,
    ("augmented_assignment_expression", "right"): _ONE,
    ("assignment_pattern", "right"): _ONE,
    ("ternary_expression", "condition"): 3,
    ("ternary_expression", "consequence"): _ONE,
    ("ternary_expression", "alternative"): _ONE,
    ("subscript_expression", "index"): _ANY,
    ("subscript_expression", "object"): _TIGHTEST,
    ("member_expression", "object"): _TIGHTEST,
    ("call_expression", "function"): _TIGHTEST,
    ("for_statement", "condition"): _ANY,
    ("for_statement", "increment"): _ANY,
}
_FIELDS = "left right condition consequence alternative index object function increment".split()
_TYPE_PLACES = "type_annotation", "type_arguments", "type_alias_declaration", "tuple_type"


def are_needless(node: Node, parent: Node) -> bool:
    inside = [child for child in node.named_children if child.type != "comment"]
    if len(inside) != 1 or node.has_error:
        return False
    [inner] = inside
    if node.type == "formal_parameters":
        is_untyped = not any(map(parent.child_by_field_name, ("return_type", "type_parameters")))
        is_name = (inner.children or [inner])[0].type == "identifier" and inner.child_count < 2
        return parent.type == "arrow_function" and is_name and is_untyped
    if node.type == "parenthesized_type":
        return parent.type in _TYPE_PLACES and parent.parent.type != "arrow_function"
    while inner.type == "parenthesized_expression" and inner.named_child_count == 1:
        inner = inner.named_children[0]
    asked = _rank_asked(node, parent, inner)
    return asked is not None and _rank_of(inner) >= asked


def _rank_of(node: Node) -> int:
    if node.type == "binary_expression":
        return _BINARY[node.child_by_field_name("operator").type]
    return _RANKS.get(node.type, _TIGHTEST)


def _rank_asked(node: Node, parent: Node, inner: Node) -> int | None:
    field = next((name for name in _FIELDS if parent.child_by_field_name(name) == node), "")
    if parent.type == "binary_expression":
        operator = parent.child_by_field_name("operator").type
        rank = _BINARY[operator]
        if operator == "**":
            return _UPDATE
        is_mixed = operator == "??" and _rank_of(inner) in (_BINARY["||"], _BINARY["&&"])
        is_cast = inner.type in ("as_expression", "satisfies_expression")
        return None if is_mixed or is_cast else rank + (field == "right")
    asked = _ASKED.get((parent.type, field), _ASKED.get(parent.type))
    if asked == _TIGHTEST and (
        inner.type == "number" or _has_optional_link(inner) or _follows_new(node)
    ):
        return None
    if parent.type == "arrow_function" and inner.text.startswith(b"{") and inner.type != "object":
        return None
    is_directive = parent.type == "expression_statement" and inner.type == "string"
    return None if is_directive else asked


def _follows_new(node: Node) -> bool:
    """There, the first call's arguments would become those of `new`."""
    while node.parent.start_byte == node.start_byte and node.parent.type.endswith("expression"):
        node = node.parent
    return bool(node.parent.type == "new_expression")


def _has_optional_link(node: Node) -> bool:
    """Brackets end the reach of `?.`."""
    while node and node.type.startswith(("member", "subscript", "call", "non_null")):
        if any(child.type in ("optional_chain", "?.") for child in node.children):
            return True
        node = node.children[0]
    return False
