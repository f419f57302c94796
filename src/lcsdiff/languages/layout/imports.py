"""What each import at the top level of a file brings in, however it is grouped and wrapped.

from a import (x, y)        `from a import x` and `from a import y`
use a::{x, b::{y}};         `use a::x` and `use a::b::y`
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from lcsdiff.languages.outline import Span
from lcsdiff.languages.plain.text import literals_in

_NAMES = rb"[\w\s,.*]"
_ON_THE_LINE = rb"(?:[\w ,.*]|\\\r?\n)++"
# Whole statements that share no line, and have no comment inside.
_STATEMENTS = {
    "python": rb"(?:from [\w.]++ )?import (?:\(%s++\)|%s)" % (_NAMES, _ON_THE_LINE),
    "javascript": rb"import [\w$ ,*]*+(?:\{[\w$\s,]*+\} *+from )?['\"][^'\"\\\n]++['\"];?",
    "rust": rb"(?:pub(?:\(\w++\))? )?(?:use [\w\s,:*{}]++|mod \w++|extern crate \w++);",
    "java": rb"import [\w .*]++;",
    "c": rb"# *+include *+[<\"][^<>\"\n]++[>\"]",
    "go": rb"(?:import |\t)(?:[\w.]++ )?\"[^\"\n]++\"",
    "ruby": rb"require(?:_relative)? ['\"][\w./-]++['\"]",
}
_REST_OF_THE_LINE = rb"[ \t]*+((?:#|//)[^\\\n]*+|/\*[^*\n]*+\*/\s*?)?\r?\n"
_WORDS = re.compile(rb"['\"][^'\"]*+['\"]|<[^>]*+>|[\w$.]++|::|[^\s;\\()]")
_MOST_LISTS = 30


class Import(NamedTuple):
    span: Span
    module: tuple[bytes, ...]
    items: list[tuple[bytes, ...]]  # the words of each, and then its comment


def imports_in(data: bytes, layout: str) -> list[Import]:
    """Not those whose order tells what a name means."""
    found = list(_statements(data, layout))
    if layout != "python":  # elsewhere a second one of the same name is an error
        return found
    sources = Counter(item[-2] for item in {item for each in found for item in each.items})
    sources[b"*"] = 2
    return [each for each in found if all(sources[item[-2]] == 1 for item in each.items)]


def _statements(data: bytes, layout: str) -> Iterator[Import]:
    if layout not in _STATEMENTS:
        return
    every = list(re.finditer(rb"(?m)^(%s)%s" % (_STATEMENTS[layout], _REST_OF_THE_LINE), data))
    literals = sorted(chain(*literals_in(data, every[-1].start()))) if every else []
    for found in every:
        start, (text, comment) = found.start(), found.groups(b"")
        place = bisect_left(literals, (start,))
        if (place and start < literals[place - 1][1]) or _is_bound_to_the_line_above(data, start):
            continue
        words = [word.replace(b"'", b'"') for word in _WORDS.findall(text)]
        if layout == "python":
            words.insert(words.index(b"import") + 1, b"{")
        if words.count(b"{") <= _MOST_LISTS and not (comment and b"\n" in text):
            items = [(*item, comment.strip()) for item in _spelled_out(words)]
            yield Import(found.span(), _module_of(words), items)


def _is_bound_to_the_line_above(data: bytes, start: int) -> bool:
    """By a backslash, or as Rust's `#[cfg]` is."""
    return data[max(start - 200, 0) : start].rstrip().endswith((b"]", b"\\"))


def _module_of(words: list[bytes]) -> tuple[bytes, ...]:
    if words[-1].startswith(b'"'):
        return (words[-1],)
    is_listed = words[0] == b"from" or b"::" in words
    return tuple(words[: 2 if is_listed else None])


def _spelled_out(words: list[bytes]) -> list[tuple[bytes, ...]]:
    """Each entry of a list, with all that stands before the list and after it."""
    if b"{" not in words:
        return [tuple(words)]
    first = words.index(b"{")
    # Outside a path, the braces themselves mean something.
    head = words[:first] + [b"{}"] * (words[first - 1] != b"::")
    entries: list[list[bytes]] = [[]]
    depth, tail = 0, list[bytes]()
    for place, word in enumerate(words[first + 1 :], first + 1):
        depth += (word == b"{") - (word == b"}")
        if depth < 0:
            tail = words[place + 1 :]
            break
        if word == b"," and not depth:
            entries.append([])
        else:
            entries[-1].append(word)
    entries = [entry for entry in entries if entry] or [[]]
    return [(*head, *item, *tail) for entry in entries for item in _spelled_out(entry)]
