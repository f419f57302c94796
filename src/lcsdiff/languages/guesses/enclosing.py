"""The definitions that enclose a change, outermost first: `class Cart`, then `def total`.

A heading in a patch is the nearest line that looks like one. These go by indentation as well, so a
function that has ended is not named; and by the file's suffix, where no attribute names a language.
"""

import os
import re
from functools import cache

from lcsdiff.diff.headings import heading_test
from lcsdiff.diff.lines import Lines
from lcsdiff.model import HeadingRule
from lcsdiff.regexes import compiled_later
from lcsdiff.text import from_os

_SCRIPT = (
    rb"^[ \t]*((export |default |async |abstract )*"
    rb"(function|class|interface|namespace|enum|type)[ *].*"
    rb"|(describe|it|test)\(.*|(export )?const .*=> *\{)$"
    b"\n"
    rb"!^[ \t]*(if|else|for|while|switch|catch|return)[ (]"
    b"\n"
    rb"^[ \t]*(([a-z]+ )*[A-Za-z_$#][A-Za-z0-9_$]* ?[(<].*[{(])$"
)
_RULES = {
    f".{suffix}": rule
    for suffixes, rule in {
        "py pyi": HeadingRule("python"),
        "c h cc cpp cxx hpp": HeadingRule("cpp"),
        "js jsx mjs cjs ts tsx vue": HeadingRule("", _SCRIPT),
        "cs": HeadingRule("csharp"),
        "ex exs": HeadingRule("elixir"),
        "go": HeadingRule("golang"),
        "java": HeadingRule("java"),
        "kt kts": HeadingRule("kotlin"),
        "php": HeadingRule("php"),
        "pl pm": HeadingRule("perl"),
        "rb": HeadingRule("ruby"),
        "rs": HeadingRule("rust"),
        "sh bash": HeadingRule("bash"),
        "swift": HeadingRule("swift"),
    }.items()
    for suffix in suffixes.split()
}
_BYTES_SEARCHED = 200_000
_MAX_BYTES = 200
_FIRST_CODE = compiled_later(rb"(?m)^([ \t]*+)\S")
_LAST_SECTION = compiled_later(rb"(?s:.*\n)?(#{1,6} .*)")


def enclosing(path: bytes, rule: HeadingRule, lines: Lines, index: int) -> list[bytes] | None:
    """For the line at that index, or the next that is not blank. None where we cannot tell."""
    known = _RULES.get(suffix := os.path.splitext(from_os(path))[1])
    if suffix in (".md", ".markdown") and lines.is_whole:
        return _section(lines.data, lines.starts[index])
    if not known or not lines.is_whole:
        return None
    is_heading, data, end = (
        heading_test(rule if any(rule) else known),
        lines.data,
        lines.starts[index],
    )
    floor = (
        lines.starts[0] if end < _BYTES_SEARCHED else data.find(b"\n", end - _BYTES_SEARCHED) + 1
    )
    code = _FIRST_CODE.search(data, end, end + _BYTES_SEARCHED)
    indent, found = len(code[1]) if code else 0, []
    while indent and (outer := _last_line_within(indent - 1).match(data, floor, end)):
        indent, end = len(outer[1]), outer.start(1)
        line = data[end : end + _MAX_BYTES].partition(b"\n")[0]
        if is_heading(line):
            found.append(line.strip())
    return found[::-1]


def _section(data: bytes, end: int) -> list[bytes]:
    """The nearest heading above, which is not a comment in a block of code."""
    floor = max(end - _BYTES_SEARCHED, 0)
    fences = data.count(b"\n```", floor, end)
    while found := _LAST_SECTION.match(data, floor, end):
        fences, end = fences - data.count(b"\n```", found.start(1), end), found.start(1)
        if not fences % 2:
            return [found[1][:_MAX_BYTES].strip()]
    return []


def head_of(lines: Lines, index: int) -> list[bytes]:
    """The words of the nearest line above that one which is less deep."""
    data, end = lines.data, lines.starts[index]
    code, floor = _FIRST_CODE.match(data, end), max(end - _BYTES_SEARCHED // 20, 0)
    outer = code and code[1] and _last_line_at_most(len(code[1]) - 1).match(data, floor, end)
    return (
        data[outer.end() - 1 : outer.end() + _MAX_BYTES].partition(b"\n")[0].split()
        if outer
        else []
    )


@cache
def _last_line_at_most(indent: int) -> re.Pattern[bytes]:
    return re.compile(rb"(?s:.*\n)?[ \t]{0,%d}+[^\s#)\]}]" % min(indent, 200))


@cache
def _last_line_within(indent: int) -> re.Pattern[bytes]:
    """A comment, a closing bracket or a C label says nothing of what is open."""
    return re.compile(rb"(?s:.*\n)?([ \t]{0,%d}+)(?![a-z_]+:\s)[A-Za-z_$]" % min(indent, 200))
