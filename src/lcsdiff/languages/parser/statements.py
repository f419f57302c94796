"""The statements of a tree, by its language's query. docs/languages.md lists the captures.

Each statement is matched by itself, which keeps the cost in step with the file's size.
"""

from collections import defaultdict
from collections.abc import Iterator

from tree_sitter import Node

from lcsdiff.languages.outline import Kind, Name, Statement
from lcsdiff.languages.parser.tree import Tree
from lcsdiff.languages.plain.text import names_in

_KINDS: tuple[Kind, ...] = "container", "function", "import"
_DEEPEST = 30
_LONGEST_LABEL = 200


def statements_in(tree: Tree) -> list[Statement]:
    if tree.root.is_error:
        return [Statement(*_lines_of(tree.root), "broken")]
    return list(_members(tree, tree.root, 0))


def _members(tree: Tree, body: Node, depth: int) -> Iterator[Statement]:
    decorators: list[Node] = []
    nodes, separator = _children(tree, body)
    for node in nodes:
        kind, captures = _matched(tree, node)
        if node in captures["decorator"] and not node.has_error:
            decorators.append(node)
            continue
        start, end = _lines_of(node)
        bodies = captures["body"] if end - start > 1 and depth < _DEEPEST else []
        members = [each for inner in bodies for each in _members(tree, inner, depth + 1)]
        if node.has_error and not (kind == "container" and members):
            kind = "broken"
        names = list(dict.fromkeys(_names(tree, captures["name"])))
        labels = [tree.text(each)[:_LONGEST_LABEL] for each in captures["label"]]
        yield Statement(
            min([start, *(each.start_point.row for each in decorators[:1])]),
            end,
            kind,
            names,
            names[0].text if names else b"".join(labels[:1]),
            [tree.text(each) for each in (*decorators, *captures["decorator"])],
            members,
            bool(captures["required"]) or (separator and node is nodes[-1]),
            b"".join(name.text for name in _names(tree, captures["owner"][:1])),
        )
        decorators = []


def _children(tree: Tree, body: Node) -> tuple[list[Node], bool]:
    """Its members, and whether all but the last end with a comma."""
    # Where a node is its own body, as an `#if` is, these are its head.
    head = [body.child_by_field_name(field) for field in ("name", "condition")]
    nodes, commas = [], 0
    for child in body.children:
        if child.is_error or (child.is_named and not child.is_extra and child not in head):
            nodes.append(child)
        else:
            commas += child.type == ","
    return nodes, 0 < commas < len(nodes)


def _matched(tree: Tree, node: Node) -> tuple[Kind, dict[str, list[Node]]]:
    kind: Kind | None = None
    captures: dict[str, list[Node]] = defaultdict(list)
    queue, seen = [node], {node}
    for each in queue:
        found = tree.captures_at(each)
        kind = kind or next((name for name in _KINDS if name in found), None)
        for name, nodes in found.items():
            captures[name] += nodes
        queue += (fresh := [inner for inner in found.get("inner", ()) if inner not in seen])
        seen.update(fresh)
    for name, nodes in captures.items():
        if len(nodes) > 1:
            captures[name] = sorted(set(nodes), key=lambda each: each.byte_range)
    return kind or "other", captures


def _names(tree: Tree, nodes: list[Node]) -> Iterator[Name]:
    for node in nodes:
        for name in names_in(tree.text(node))[-1:]:
            yield Name(node.start_point.row, name)


def _lines_of(node: Node) -> tuple[int, int]:
    start, (row, column) = node.start_point.row, node.end_point
    return start, max(row + bool(column), start + 1)
