"""Statements told by their indentation, and what they define by their first line.

Cost: a pass over the lines for each level of classes.

    class Cart {             a container, by its word
        fun add() {          a member
            check()

            store()          deeper, so still `add`
        }                    as is what closes it
    }
"""

import re
from collections.abc import Iterator, Sequence

from lcsdiff.languages.outline import Kind, Name, Statement
from lcsdiff.languages.plain.text import names_in

_CONTAINER = re.compile(
    rb"(?:[a-z]++ )*?(?:class|trait|interface|module|defmodule|namespace|object|extension) (?!=)"
    rb"|describe[ (]"
)
_DECORATOR = re.compile(rb"@(?!.*\) \{\s*$)|#\[|\[\w.*\]\s*$")
_PASSED_OVER = re.compile(rb"#(?! *define|\[)|[a-z_]++:\s*$")  # a directive, or a label
_CLOSER = re.compile(rb"[)\]}{]|(?:end|fi|done|esac|else|elif|elsif|except|rescue|finally)\b")
_IMPORT = re.compile(rb"(?:import|use) ")
_MODIFIERS = rb"""(?:(?:@\w++|export|default|public|private|protected|internal|static|final|abstract
    |sealed|open|data|async|inline|override|local|partial|typedef)[ ])*+"""
_DEFINITION = re.compile(
    rb"""
    %s(?:def|defp|defmacro|fn|fun|func|function|sub|proc)[ ](?P<function>\w++)
    | %s(?:class|interface|trait|enum|module|defmodule|object|record|struct|union|type
        |const|let|var|val|\#[ ]*define)[ ](?P<keyword>\w++)
        (?=\s*(?:[(<\[{:=]|$)|[ ](?:do|extends|impl|\W|\d))
    | (?P<variable>[A-Za-z_]\w*+)[ ]=[ ]
    # A function as in C, after its type.
    | (?!(?:return|else|new|throw|await|yield|assert|raise|if|for|while|case|not|let|in)\b)
        (?:[@A-Za-z_][\w<>\[\],.?:]*+(?<![,.:])[ ](?!\()[*&]*+)++
        (?:(?P<typed>\w++)[ ]?\((?:[^;]*\{|[^;.]*[,)])|(?P<declared>\w++)[ ]?\([^;=]*\);)\s*$
    """
    % (_MODIFIERS, _MODIFIERS),
    re.VERBOSE,
)
_LINE_BYTES_SEEN = 200
_DEEPEST = 8


def statements_in(lines: Sequence[bytes], first: int, depth: int = 0) -> Iterator[Statement]:
    """Of lines without comments, and with strings blotted out. `first` numbers the first."""
    decorators: list[tuple[int, int]] = []
    for start, end in _extents(lines):
        head = lines[start].lstrip()[:_LINE_BYTES_SEEN]
        if _DECORATOR.match(head):
            decorators.append((start, end))
            continue
        kind, name = _what(head)
        if kind == "function" and lines[end - 1].rstrip().endswith(b");"):  # only its prototype
            kind = "other"
        members: list[Statement] = []
        if kind == "container" and depth < _DEEPEST:
            inside = _inside(lines, start, end)
            members += statements_in(lines[inside], first + inside.start, depth + 1)
        yield Statement(
            first + (decorators[0][0] if decorators else start),
            first + end,
            kind,
            [Name(first + start, name)] if name else [],
            name,
            [b"\n".join(lines[slice(*each)]).strip() for each in decorators],
            members,
        )
        decorators = []


def indent_of(line: bytes) -> int:
    return len(line) - len(line.lstrip())


def closes(line: bytes) -> bool:
    return bool(_CLOSER.match(line.lstrip()))


def _extents(lines: Sequence[bytes]) -> list[list[int]]:
    found: list[list[int]] = []
    level = 0
    for number, line in enumerate(lines):
        text = line.lstrip()
        indent = len(line) - len(text)
        if not text:
            continue
        # A string that began on an earlier line shows as \0.
        goes_on = found and (indent > level or text[0] == 0 or _CLOSER.match(text))
        if goes_on:
            found[-1][1] = number + 1
        elif not _PASSED_OVER.match(text):
            found.append([number, number + 1])
            level = indent
    return found


def _inside(lines: Sequence[bytes], start: int, end: int) -> slice:
    """Between the line that ends its head, and that which closes it."""
    level = indent_of(lines[start])
    own = [n for n in range(start + 1, end) if closes(lines[n]) and indent_of(lines[n]) <= level]
    last = own.pop() if own and own[-1] == end - 1 else end
    return slice(max([start, *own[:1]]) + 1, last)


def _what(head: bytes) -> tuple[Kind, bytes]:
    if _IMPORT.match(head):
        return "import", b"".join(names_in(head.partition(b" from ")[0])[1:][-1:])
    found = _DEFINITION.match(head)
    name = found[found.lastgroup or 0] if found else b""
    if _CONTAINER.match(head):
        return "container", name
    return "function" if found and found.lastgroup in ("function", "typed") else "other", name
