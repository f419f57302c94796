"""One file's syntax tree, made and searched within the limits of work."""

import math
from functools import cache
from importlib import import_module

import tree_sitter
from tree_sitter import Node, Parser, Query, QueryCursor

from lcsdiff.languages.language import Language
from lcsdiff.languages.outline import Span
from lcsdiff.languages.parser import limits

_STEPS_BETWEEN_CALLS = 100  # tree-sitter's own choice
_BYTES_AT_ONCE = 1024


class _Budget:
    """Apart from Tree: tree-sitter keeps these callbacks, in a cycle that Python could not free."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self.steps = limits.STEPS_FOR_ANY_FILE + limits.STEPS_PER_BYTE * len(data)
        self.reads: float = limits.READS_FOR_ANY_FILE + limits.READS_PER_BYTE * len(data)

    def read(self, offset: int, _: object) -> bytes:
        """Past the limit the file seems to end, which stops a grammar's own loop too."""
        self.reads -= _BYTES_AT_ONCE
        return self._data[offset : offset + _BYTES_AT_ONCE] if self.reads >= 0 else b""

    def step(self, *_: object) -> bool:
        """Whether to stop."""
        self.steps -= _STEPS_BETWEEN_CALLS
        return self.steps < 0

    def check(self) -> None:
        if self.steps < 0 or self.reads < 0:
            raise limits.TooMuchWorkError


class Tree:
    def __init__(self, language: Language, data: bytes) -> None:
        self.language, self.data = language, data
        self._budget = budget = _Budget(data)
        steps = budget.steps
        try:
            parser = Parser(_grammar(language.grammar))
            self.root = parser.parse(budget.read, progress_callback=budget.step).root_node
        finally:
            budget.check()
        budget.steps, budget.reads = steps, math.inf  # from here on, only queries read
        self._statements: QueryCursor | None = None

    def text(self, node: Node) -> bytes:
        return self.data[node.start_byte : node.end_byte]

    def captures_at(self, node: Node) -> dict[str, list[Node]]:
        """By the patterns for statements that start at this very node."""
        if not self._statements:
            self._statements = QueryCursor(_query(self.language.grammar, self.language.statements))
            self._statements.set_max_start_depth(0)
        found = self._statements.captures(node, progress_callback=self._budget.step)
        self._budget.check()
        return found

    def spans(self) -> tuple[list[Span], list[Span], list[Span]]:
        """Of its comments, its strings, and the blocks that a word closes."""
        grammar, fields = self.language.grammar, ("comments", "strings", "blocks")
        patterns = (f"({k}) @{f}" for f in fields for k in getattr(self.language, f).split())
        cursor = QueryCursor(_query(grammar, "".join(patterns) + self.language.lone_brackets))
        found = cursor.captures(self.root, progress_callback=self._budget.step)
        self._budget.check()
        found["strings"] = found.get("strings", []) + found.get("lone", [])
        spans: dict[str, list[Span]] = {field: [] for field in fields}
        literals = [(n.start_byte, -n.end_byte, f) for f in fields[:2] for n in found.get(f, ())]
        covered = 0
        for start, end, field in sorted(literals):
            if covered <= start < -end:
                spans[field].append((start, covered := -end))
        spans["blocks"] = sorted(node.byte_range for node in found.get("blocks", ()))
        return spans["comments"], spans["strings"], spans["blocks"]


@cache
def _grammar(name: str) -> tree_sitter.Language:
    module, _, function = name.partition(":")
    return tree_sitter.Language(getattr(import_module(module), function or "language")())


@cache
def _query(grammar: str, text: str) -> Query:
    return Query(_grammar(grammar), text)
