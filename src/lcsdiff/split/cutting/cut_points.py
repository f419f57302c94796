"""Where a block of lines can be cut: between definitions or paragraphs, never in a function.

Invariant: the line after a seam is inside nothing but classes and their like, and so outside
every other bracket and every long string. Comments and decorators stay with what they precede.
Cost: one pass over the block, and a search upward for the lines that it is indented under.

    class Cart:
        def add(self):
            check()
                             not here: `def add` is open
            store()
                             a seam, inside `class Cart`
        def total(self):
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from lcsdiff.diff.lines import Lines
from lcsdiff.split.names import defined_by

_CONTAINER = re.compile(
    rb"\s*+(?:[a-z]++(?:\(\w+\))? )*?(?:class|impl|trait|interface|module|defmodule|mod|namespace"
    rb"|object|extension)[ <](?!=)|\s*+(?:RSpec\.)?(?:describe|context)[ (]"
)
_PREAMBLE = re.compile(
    rb"\s*+(?:#|//|/\*|\*|--|@(?!.*\) \{\s*$|.* throws )"
    rb"|\[\w.*\]\s*$|(?!else|try|finally)\w++:\s*$)"
)
_CLOSER = re.compile(
    rb"\s*+(?:[)\]}{]|(?:end|fi|done|esac|else|elif|elsif|except|rescue|ensure|finally|where)\b)"
)
_NOT_CODE = re.compile(
    rb"[<&]'\w++(?:, '\w++)*+(?!')"  # a lifetime in Rust opens no string
    rb"""|"(?:\\.|[^"\\])*+"|'(?:\\.|[^'\\]){0,80}+'"""
    rb"|//.*|/\*.*?(?:\*/|$)|(?:^|\s)#\s.*|^\s*+\*\s.*"
)
_LONG_QUOTE = re.compile(rb"""\"\"\"|'''|`|^\s*/\*|\*/|<<[-~]?['"]?([A-Z]{2,})\b""")
_CAPITALS = re.compile(rb"[A-Z]{2,}+\r?")
_FIRST_CODE = re.compile(rb"(?m)^([ \t]*+)\S")
_LINE_BYTES_SEEN = 1000
_BYTES_SEARCHED = 100_000
_DEEPEST = 200


class Seam(NamedTuple):
    line: int  # the first after it
    indent: int
    name: bytes = b""  # that is defined next, if any
    closes: bool = False  # what follows is the end of a container, and belongs with its start


class _Open(NamedTuple):
    indent: int
    is_container: bool
    brackets: int = 0  # that are open after its first line


def is_container(line: bytes) -> bool:
    return bool(_CONTAINER.match(line, 0, _LINE_BYTES_SEEN))


def indent_of(line: bytes) -> int:
    return len(line) - len(line.lstrip())


def brackets_opened(line: bytes) -> int:
    code = _NOT_CODE.sub(b"", line[:_LINE_BYTES_SEEN])
    return len(code.translate(None, b")]}")) - len(code.translate(None, b"([{"))


def openers(lines: Lines, index: int) -> list[bytes]:
    """The lines that this one, or the next that is not blank, is under: outermost first."""
    data, end = lines.data, lines.starts[index]
    floor = data.rfind(b"\n", 0, max(end - _BYTES_SEARCHED, 0)) + 1
    code = _FIRST_CODE.search(data, end, end + _BYTES_SEARCHED)
    indent, found = min(len(code[1]), _DEEPEST) if code else 0, []
    while indent and (outer := _last_line_within(indent - 1).match(data, floor, end)):
        end = outer.start(1)
        line = data[end : end + _LINE_BYTES_SEEN].partition(b"\n")[0]
        named_at = data.rfind(line.strip(), floor, end) if _CAPITALS.fullmatch(line) else -1
        if named_at > 0 and b"<<" in data[max(named_at - 4, 0) : named_at]:
            end = named_at  # it ends a here-document, whose text is under nothing
        else:
            indent = len(outer[1])
            found.append(line)
    return found[::-1]


def seams_in(lines: Lines, start: int, end: int, *, prose: bool) -> Iterator[Seam]:
    block = lines.bare(start, end)
    if not any(map(bytes.strip, block)):
        return
    stack = [_Open(indent_of(line), is_container(line)) for line in openers(lines, start)]
    # Blank lines go to the side on which the block has its own, so that no state has stray ones.
    blanks_trail = not block[-1].strip()
    brackets, quote, gap, last_indent, follows_text = 0, b"", None, -1, False
    decorator_brackets, follows_heading = 0, False
    for index, line in enumerate(block, start):
        if not line.strip():
            if not quote and not follows_heading and (blanks_trail or follows_text):
                gap = index + blanks_trail
            follows_text = False
            continue
        follows_text = True
        was_quoted, quote = quote, _still_quoted(quote, line)
        follows_heading = prose and line.startswith(b"#")
        if was_quoted or follows_heading:
            continue
        if decorator_brackets > 0 or (not prose and _PREAMBLE.match(line, 0, _LINE_BYTES_SEEN)):
            if decorator_brackets > 0 or line.lstrip().startswith((b"@", b"#[")):
                decorator_brackets = max(decorator_brackets + brackets_opened(line), 0)
            continue
        indent, closed = indent_of(line), None
        while stack and stack[-1].indent >= indent:
            closed = stack.pop()
        is_free = all(outer.is_container for outer in stack)
        is_level = prose or brackets <= (stack[-1].brackets if stack else 0)
        brackets = max(brackets + brackets_opened(line), 0)
        if _CLOSER.match(line):
            if closed and line.rstrip().endswith((b"{", b":")):
                stack.append(closed._replace(brackets=brackets))
            elif closed and closed.is_container and is_free:
                yield Seam(index, indent, closes=True)
            indent += 1
        else:
            name = defined_by(line) if is_free and not prose else b""
            # With no gap, a definition still starts where a deeper body has just ended.
            at = index if gap is None and name and last_indent > indent else gap
            is_first_member = bool(stack) and stack[-1].indent == last_indent
            if is_free and is_level and at is not None and last_indent >= 0 and not is_first_member:
                yield Seam(at, indent, name)
            stack.append(_Open(indent, is_container(line), brackets))
        gap, last_indent = None, indent


def _still_quoted(quote: bytes, line: bytes) -> bytes:
    """What will end the long string, comment or here-document that is open after this line."""
    if quote.isalpha():
        return b"" if line.lstrip().startswith(quote) else quote
    for mark in _LONG_QUOTE.finditer(line):
        if mark[0] == quote:
            quote = b""
        elif not quote and mark[0] != b"*/":
            quote = b"*/" if mark[0].endswith(b"/*") else mark[1] or mark[0]
    return quote


@cache
def _last_line_within(indent: int) -> re.Pattern[bytes]:
    """A comment, a closing bracket or a C label says nothing of what is open."""
    label = rb"(?<=\n)[a-z_]++:\s|(?:public|private|protected):"
    return re.compile(rb"(?s:.*\n)?([ \t]{0,%d}+)(?!%s)[A-Za-z_$]" % (indent, label))
