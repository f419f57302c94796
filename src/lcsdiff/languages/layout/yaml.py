"""YAML: each key and item has its depth. A plain scalar is never the same as a quoted one."""

import re

from lcsdiff.languages.layout.lexemes import CODE, QUOTE, text_between
from lcsdiff.languages.layout.parsed import Node, Parsed
from lcsdiff.languages.layout.tokens import INDENT

_ENTRIES = "block_mapping_pair", "block_sequence_item"
_SIMPLY_QUOTED = re.compile(rb"""(['"])[^'"\\]*+\1""")
_USUAL_HEADER = re.compile(rb"[|>]-?(?= *+\r?\n ++\S)")


class Layout(Parsed):
    spaces = b" \r\n"  # readers differ on tabs
    refused = rb"[:-] ++\{ ?[{%]"  # a template
    _depth = 0

    def visit(self, node: Node, parent: Node) -> None:
        kind, (start, end) = node.type, node.byte_range
        if kind in _ENTRIES:
            self.lexemes.append((INDENT + b"\t" * self._depth, start, start, CODE))
            self._depth += 1
            self.descend(node)
            self._depth -= 1
        elif kind == "block_scalar":
            self._block_scalar(start, end)
        elif kind.endswith("quote_scalar") and _SIMPLY_QUOTED.fullmatch(self.data, start, end):
            self.keep(node.children[0], QUOTE)
            self._folded(start + 1, end - 1)
            self.keep(node.children[-1], QUOTE)
        elif kind.endswith("_scalar"):
            self._folded(start, end)
        elif kind == "," and node.next_sibling and node.next_sibling.type in ("]", "}"):
            self.drop(node)
        else:
            super().visit(node, parent)

    def state_of(self, node: Node) -> str:
        """The lines below are placed by the columns of what is still open."""
        is_open = node.type in ("block_mapping", "block_sequence", "block_scalar")
        return str(node.start_point.column) if is_open and node.type != "block_scalar" else ""

    def _folded(self, start: int, end: int) -> None:
        """Within a scalar, one line's end and the space round it are one space."""
        self.mark(b"scalar", start)
        at = start
        if self.data[start : start + 1] != b'"' or b"\\" not in self.data[start:end]:
            for gap in re.finditer(rb"(?<! ) *+\r?\n[ \r\n]*+", self.data[start:end]):
                self.keep_text(at, start + gap.start())
                self.covered = at = start + gap.end()
                self.lexemes.append((b"\n" * (gap[0].count(b"\n") - 1) or b" ", at, at, CODE))
        self.keep_text(at, end)

    def _block_scalar(self, start: int, end: int) -> None:
        """Its lines, without their margin. Under `>`, a line's end between words is a space."""
        data = self.data
        tail = re.compile(rb"\s*\n|").match(data, end)
        header = _USUAL_HEADER.match(data, start)
        if not header:  # its margin, or its last blank lines, are not what they seem
            self.mark(b"column %d" % (start - data.rfind(b"\n", 0, start)), start)
            self.keep_text(start, tail.end() if tail else end)
            return
        self.keep_text(start, header.end())
        lines = list(re.compile(rb"\n( *+)(.*+)").finditer(data, start, end))
        margin = len(lines[0][1]) if lines else 0
        was_prose = False
        for line in lines:
            is_prose = (
                header[0][:1] == b">" and len(line[1]) == margin and line[2][:1].strip() != b""
            )
            gap, was_prose = b" " if is_prose and was_prose else b"\n", is_prose
            self.lexemes.append((gap, line.start(1), line.start(1), CODE))
            low = line.start(1) + min(margin, len(line[1]))
            self.lexemes += [text_between(low, line.end() - line[0].endswith(b"\r"))]
            if line[2].strip() and len(line[1]) < margin:
                self.mark(b"broken", line.end())
        self.covered = end
        if tail and b" " * (margin + 1) in tail[0]:  # past the margin, spaces are text
            self.keep_text(end, tail.end())
        if not data.startswith((b"\n", b"\r\n"), end):
            self.mark(b"unended", end)
