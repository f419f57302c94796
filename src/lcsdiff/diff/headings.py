"""Find the definition that encloses a hunk: the text after its `@@`."""

import re
from collections.abc import Callable, Iterator
from functools import cache

from lcsdiff.diff.lines import SPACE, Lines
from lcsdiff.errors import LcsdiffError
from lcsdiff.model import HeadingRule, Hunk

_MAX_HEADING_BYTES = 80
_LINE_BYTES_SEEN = 1000
# Git's default: the last line that starts with a letter, `_` or `$`.
_LAST_AT_MARGIN = re.compile(rb"(?s:.*\n)?(?=[A-Za-z_$])")

_Pattern = tuple[re.Pattern[bytes], bool]  # and whether a match accepts the line or rejects it


def headings(old: Lines, hunks: list[Hunk], rule: HeadingRule) -> Iterator[bytes]:
    """One for each hunk. Each search stops where the one before began, so all are linear."""
    patterns = _patterns(rule)
    heading, searched = b"", 0
    for hunk in hunks:
        span = searched, hunk.old_start
        found = _by_patterns(old, *span, patterns) if patterns else _by_margin(old, *span)
        if found is not None:
            heading = found[:_MAX_HEADING_BYTES].rstrip(SPACE + b"\n")
        searched = hunk.old_start
        yield heading


def _by_margin(lines: Lines, start: int, end: int) -> bytes | None:
    if match := _LAST_AT_MARGIN.match(lines.data, lines.starts[start], lines.starts[end]):
        return lines.data[match.end() : match.end() + _MAX_HEADING_BYTES].partition(b"\n")[0]
    return None


def heading_test(rule: HeadingRule) -> Callable[[bytes], bool]:
    if patterns := _patterns(rule):
        return lambda line: _heading_in(line, patterns) is not None
    return lambda line: line[:1].isalpha() or line[:1] in (b"_", b"$")


def _by_patterns(lines: Lines, start: int, end: int, patterns: list[_Pattern]) -> bytes | None:
    found = (_heading_in(lines.line(index), patterns) for index in reversed(range(start, end)))
    return next((heading for heading in found if heading is not None), None)


def _heading_in(line: bytes, patterns: list[_Pattern]) -> bytes | None:
    line = line[:_LINE_BYTES_SEEN].removesuffix(b"\n").removesuffix(b"\r")
    for pattern, accepts in patterns:
        if match := pattern.search(line):
            if not accepts:
                break
            return match[1] if pattern.groups and match[1] is not None else match[0]
    return None


@cache
def _patterns(rule: HeadingRule) -> list[_Pattern]:
    if rule.patterns:
        from lcsdiff.diff.posix_regex import translate

        try:
            return [
                (re.compile(translate(line.removeprefix(b"!"), basic=rule.basic)), line[:1] != b"!")
                for line in rule.patterns.split(b"\n")
            ]
        except re.error as error:
            raise LcsdiffError(
                f"bad pattern in git config diff.{rule.language}.xfuncname: {error.msg}"
            ) from None
    if rule.language:
        from lcsdiff.diff.heading_rules import DEFINITIONS

        if definition := DEFINITIONS.get(rule.language):
            return [(re.compile(definition.encode()), True)]
    return []
