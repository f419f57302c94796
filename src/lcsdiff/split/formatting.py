"""Whether a piece changes only the layout of its lines."""

import re
from itertools import pairwise

from lcsdiff.diff.lines import Lines
from lcsdiff.split.cutting.cut_points import indent_of
from lcsdiff.split.file_roles import indentation_counts
from lcsdiff.split.pieces import Piece

_TOKEN = re.compile(rb""""(?:\\.|[^"\\\n]){0,500}+"|\B'(?:\\.|[^'\\\n]){0,500}+'|\w+|\S""")
# A formatter that wraps a list ends it with a comma, and picks one kind of quotes.
_LAST_COMMA = re.compile(rb",(?=[ \t\r]*+\n\s*+[)\]}])")
_ONE_KIND_OF_QUOTES = bytes.maketrans(b"'", b'"')
_LINES_AROUND = 3


def only_formats(piece: Piece) -> bool:
    diff, pair = piece.file.diff, piece.file.pair
    if not diff or pair.status != "modified" or pair.old.mode != pair.new.mode:
        return False
    if piece.lost or piece.gained:
        return False
    first, last = piece.changes[0], piece.changes[-1]
    old = diff.old.block(first.old_start, last.old_end)
    new = diff.new.block(first.new_start, last.new_end)
    if _tokens(old) != _tokens(new):
        return False
    if not indentation_counts(pair.path) or not new.strip():
        return True
    before = _steps(diff.old, first.old_start, last.old_end)
    after = _steps(diff.new, first.new_start, last.new_end)
    # Where lines were wrapped or joined, only the first can be held against what it was.
    return before == after if len(before) == len(after) else _margin(old) == _margin(new)


def _tokens(text: bytes) -> list[bytes]:
    tokens = _TOKEN.findall(_LAST_COMMA.sub(b"", text))
    return [token.translate(_ONE_KIND_OF_QUOTES) for token in tokens]


def _margin(text: bytes) -> int:
    return next(indent_of(line) for line in text.split(b"\n") if line.strip())


def _steps(lines: Lines, start: int, end: int) -> list[int]:
    """Whether each line is deeper than the one before, level with it, or less deep."""
    around = lines.bare(max(start - _LINES_AROUND, 0), min(end + _LINES_AROUND, lines.count))
    indents = (indent_of(line) for line in around if line.strip())
    return [(after > before) - (after < before) for before, after in pairwise(indents)]
