"""Whether a piece changes only the layout of its lines."""

from itertools import pairwise

from lcsdiff.diff.lines import Lines
from lcsdiff.languages.plain.statements import indent_of
from lcsdiff.languages.source import Source
from lcsdiff.split.pieces import Piece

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
    was, now = piece.file.sources
    if _tokens(was, first.old_start, last.old_end) != _tokens(now, first.new_start, last.new_end):
        return False
    if (now.language and not now.language.indentation_counts) or not new.strip():
        return True
    before = _steps(diff.old, first.old_start, last.old_end)
    after = _steps(diff.new, first.new_start, last.new_end)
    # Where lines were wrapped or joined, only the first can be held against what it was.
    return before == after if len(before) == len(after) else _margin(old) == _margin(new)


def _tokens(source: Source, start: int, end: int) -> list[bytes]:
    """A formatter picks one kind of quotes, and ends a list that it wraps with a comma."""
    found: list[bytes] = []
    last_end = 0
    for text, token in source.tokens(start, end):
        is_wrapped = b"\n" in source.lines.data[last_end : token.start] if found else False
        if found[-1:] == [b","] and text in (b")", b"]", b"}") and is_wrapped:
            found.pop()
        found += text.split() if token.kind == "comment" else [text.translate(_ONE_KIND_OF_QUOTES)]
        last_end = token.end
    return found


def _margin(text: bytes) -> int:
    return next(indent_of(line) for line in text.split(b"\n") if line.strip())


def _steps(lines: Lines, start: int, end: int) -> list[int]:
    """Whether each line is deeper than the one before, level with it, or less deep."""
    around = lines.bare(max(start - _LINES_AROUND, 0), min(end + _LINES_AROUND, lines.count))
    indents = (indent_of(line) for line in around if line.strip())
    return [(after > before) - (after < before) for before, after in pairwise(indents)]
