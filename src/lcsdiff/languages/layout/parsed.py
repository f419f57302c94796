"""Read a language whose tokens depend on its parse. This runs in the parser's helper process.

Invariant: what does not parse counts byte for byte, and so does any text that the grammar hides.
Cost: in proportion to the nodes in the lines asked for, and to their siblings.
"""

from bisect import bisect_right
from collections.abc import Sequence
from typing import Any, ClassVar

from lcsdiff.languages.layout.finishing import finished
from lcsdiff.languages.layout.lexemes import CODE, QUOTE, TEXT, Lexeme, mark, text_between
from lcsdiff.languages.layout.reader import Reader
from lcsdiff.languages.layout.tokens import Tokens
from lcsdiff.languages.outline import Span

Node = Any  # tree-sitter's, which only parser/ may import


class Parsed(Reader):
    """A subclass has its rules in visit()."""

    line_splices: ClassVar[bytes] = b""  # what may stand between tokens, besides whitespace
    spaces: ClassVar[bytes] = b" \t\r\n"

    def __init__(self, data: bytes, spans: Sequence[Span], root: Node) -> None:
        super().__init__(data, spans)
        self.root = root
        self.lexemes: list[Lexeme] = []
        self.covered = self.top
        self._comments: list[Span] = []

    def read(self) -> list[Tokens]:
        self.enter(self.root, None)
        self._reach(len(self.data))
        self.lexemes.sort(key=lambda each: each[1])
        tokens = finished(self.data, self.lexemes, sorted(self._comments))
        return [tokens.within(span).with_state(self._state_at(span[1])) for span in self.spans]

    def visit(self, node: Node, parent: Node) -> None:
        if node.child_count:
            self.descend(node)
        else:
            self.keep(node)

    def state_of(self, node: Node) -> str:
        """What it matters to know of a node that is open where a passage ends."""
        return str(node.type)

    def enter(self, node: Node, parent: Node) -> None:
        start, end = node.byte_range
        place = bisect_right(self.edges, start)
        if not place % 2 and (place == len(self.edges) or end < self.edges[place]):
            self.covered = max(self.covered, end)
        elif node.is_error or node.is_missing:
            self._keep_broken(start, end)
        elif node.type == "comment":
            self.drop(node)
            self._comments.append((start, start + len(self.data[start:end].rstrip(b"\n"))))
        else:
            self.visit(node, parent)

    def descend(self, node: Node) -> None:
        for child in node.children:
            self.enter(child, node)

    def keep(self, node: Node, text: bytes = b"") -> None:
        """As one token."""
        self.drop(node)
        start, end = node.byte_range
        if text := text or self.data[start:end].strip():
            self.lexemes.append((text, start, end, CODE))

    def keep_text(self, start: int, end: int, kind: int = TEXT) -> None:
        self._reach(start)
        self.lexemes.append(text_between(max(start, self.covered), end, kind))
        self.covered = max(self.covered, end)

    def keep_string(self, node: Node, kind: int) -> None:
        """With one kind of quotes."""
        start, end = node.byte_range
        self.drop(node)
        self.lexemes += (QUOTE, start, start + 1, CODE), text_between(start + 1, end - 1, kind)
        self.lexemes.append((QUOTE, end - 1, end, CODE))

    def drop(self, node: Node) -> None:
        self._reach(node.start_byte)
        self.covered = max(self.covered, node.end_byte)

    def mark(self, name: bytes, at: int) -> None:
        self._reach(at)
        self.lexemes.append(mark(name, at))

    def mark_end(self, name: bytes) -> None:
        """Right after the last token, so before any comment that follows it."""
        if self.lexemes:
            end = self.lexemes[-1][2]
            self.lexemes.append(mark(name, end - (self.data[end - 1 : end] == b"\n")))

    def text(self, node: Node) -> bytes:
        return self.data[node.start_byte : node.end_byte]

    def _reach(self, offset: int) -> None:
        if self.covered < offset:
            hidden = self.data[self.covered : offset]
            if hidden.replace(self.line_splices, b"").strip(self.spaces):
                self.lexemes.append(text_between(self.covered, offset))
            self.covered = offset

    def _keep_broken(self, start: int, end: int) -> None:
        self.lexemes.append(mark(b"broken", start))
        after = end + len(space := self.data[end : end + 200]) - len(space.lstrip())
        self.keep_text(min(start, self.covered), after)

    def _state_at(self, offset: int) -> bytes:
        states, node = [str(self.root.has_error)], self.root
        while offset < len(self.data) and (node := node.first_child_for_byte(offset)):
            if node.start_byte >= offset:
                break
            states.append(self.state_of(node))
        return " ".join(filter(None, states)).encode()
