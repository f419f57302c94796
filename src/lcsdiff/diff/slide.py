"""Slide each added or removed block to where a person would put it.

A block whose first line equals the line after it can sit one line lower and be just as short.
Each position makes two cuts in the file, and the position with the cheapest cuts wins.

Invariant: the counts do not change, and the number of blocks does not grow.
Cost: at most _REACH positions each way for a block, and none for a block that cannot slide.

    }  +}  +f() {  +  y     becomes     +f() {  +  y  +}     since a closer belongs above a cut
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from lcsdiff.diff.lines import Lines
from lcsdiff.model import Change
from lcsdiff.regexes import compiled_later

# Costs, fitted to the ratings of github.com/mhagger/diff-slider-tools; see docs/placement.md.
_AT_FILE_EDGE = -36
_AT_BLANK_LINES = -30
_AT_SEVERAL_BLANK_LINES = -8
_BEFORE_BLANK_LINE = 29  # blank lines go with what they follow
_BEFORE_CLOSER = 15
_AFTER_CLOSER = -14
_AFTER_OPENER = 7
_AFTER_COMMENT_OR_DECORATOR = 15
_INSIDE_COMMENT = 15
_NOT_LEAST_INDENTED = 46
_NOT_OUTSIDE_BRACKETS = 26
_LOWEST_POSITION = -32

_REACH = 100
_BLANK_LINES_SEEN = 20
_LINE_BYTES_SEEN = 400

_CLOSER = compiled_later(
    rb"""[)\]}].*(?<![{(\[:])$ | </ | \*/ | ['"`]+$
       | [-#@\\{%\[ ]* (?i:end[a-z]{0,8}|fi|done|esac) \b (?!\s*[=(.])""",
    re.VERBOSE,
)
_OPENER = compiled_later(rb"<\w[^<>]*(?<!/)>|.*(?:[{(\[:]|\b(?:do|then|begin))")
_COMMENT = compiled_later(rb"#(?!\s*(?:include|endif|define|if))|//|/\*|--|<!--|;;")


class _Shape(NamedTuple):
    """What a line that is not blank adds to the cost of a cut beside it."""

    indent: int = 0
    cut_above: int = 0
    cut_below: int = 0
    leads: bool = False  # it belongs to the next line
    starred: bool = False
    opens_stars: bool = False


def slide(
    changes: list[Change], old: Lines, new: Lines, tokens: tuple[Sequence[int], Sequence[int]]
) -> list[Change]:
    placed: list[Change] = []
    for index, change in enumerate(changes, 1):
        old_start, old_end, new_start, new_end = change
        if old_start == old_end:
            lines, side, start, end = new, tokens[1], new_start, new_end
        elif new_start == new_end:
            lines, side, start, end = old, tokens[0], old_start, old_end
        else:  # sliding both sides would need a line that a shortest diff had kept
            placed.append(change)
            continue
        # One unchanged line stays between two changes.
        room_above = old_start - placed[-1].old_end - 1 if placed else old_start
        room_below = (changes[index].old_start - 1 if index < len(changes) else old.count) - old_end
        up = down = 0
        while up < room_above and up < _REACH and side[start - up - 1] == side[end - up - 1]:
            up += 1
        while down < room_below and down < _REACH and side[start + down] == side[end + down]:
            down += 1
        if up or down:
            by = _best_start(lines, range(start - up, start + down + 1), end - start) - start
            change = Change(old_start + by, old_end + by, new_start + by, new_end + by)
        placed.append(change)
    return placed


def _best_start(lines: Lines, starts: range, size: int) -> int:
    costs, indents, depths = [], [], []
    depth = 0
    for start in starts:
        top_cost, top_indent = _cut(lines, start)
        bottom_cost, bottom_indent = _cut(lines, start + size)
        costs.append(top_cost + bottom_cost)
        indents.append(top_indent + bottom_indent)
        depths.append(depth)
        passed = lines.line(start)
        depth += len(passed.translate(None, b")]}")) - len(passed.translate(None, b"([{"))
    costs[-1] += _LOWEST_POSITION
    least_indent, least_depth = min(indents), min(depths)
    totals = [
        cost
        + _NOT_LEAST_INDENTED * (indent > least_indent)
        + _NOT_OUTSIDE_BRACKETS * (depth > least_depth)
        for cost, indent, depth in zip(costs, indents, depths, strict=True)
    ]
    return starts[-1 - totals[::-1].index(min(totals))]  # the lowest of equals


def _cut(lines: Lines, index: int) -> tuple[int, int]:
    """The cost of a cut above line `index`, and the indentation that follows it."""
    blanks_above, above = _nearest(lines, range(index - 1, -1, -1))
    blanks_below, below = _nearest(lines, range(index, lines.count))
    cost = above.cut_below + below.cut_above
    if index in (0, lines.count):
        cost += _AT_FILE_EDGE
    if blanks := blanks_above + blanks_below:
        cost += _AT_BLANK_LINES + _AT_SEVERAL_BLANK_LINES * (blanks > 1)
        cost += _BEFORE_BLANK_LINE * (blanks_below > 0)
    else:
        cost += _AFTER_COMMENT_OR_DECORATOR * above.leads
        cost += _INSIDE_COMMENT * (above.opens_stars and below.starred)
    return cost, below.indent


def _nearest(lines: Lines, indexes: range) -> tuple[int, _Shape]:
    """How many blank lines come first, and the shape of the line after them."""
    data, starts = lines.data, lines.starts
    blanks = 0
    for index in indexes:
        line = data[starts[index] : starts[index + 1]]
        if not line.isspace():
            return blanks, _shape(line[:_LINE_BYTES_SEEN])
        blanks += 1
        if blanks == _BLANK_LINES_SEEN:
            break
    return blanks, _Shape()


@lru_cache(maxsize=1024)
def _shape(line: bytes) -> _Shape:
    line = line.expandtabs().rstrip()
    code = line.lstrip()
    closer, comment = _CLOSER.match(code), _COMMENT.match(code)
    ends_comment = code.endswith(b"*/")
    cut_below = _AFTER_CLOSER if closer and not ends_comment else 0
    if not comment and _OPENER.fullmatch(code):
        cut_below += _AFTER_OPENER
    return _Shape(
        len(line) - len(code),
        _BEFORE_CLOSER if closer else 0,
        cut_below,
        bool(comment) or ends_comment or (code.startswith(b"@") and not closer),
        code.startswith(b"*"),
        code.startswith((b"*", b"/*")),
    )
