"""A line as the views draw it, and the blocks of lines that a hunk is made of."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from lcsdiff.diff.lines import Lines
from lcsdiff.diff.whitespace import Rule
from lcsdiff.diff.words import Span
from lcsdiff.fold.links import Link
from lcsdiff.model import Change, Hunk

MODIFIED, MOVED, WHITESPACE = "modified", "moved", "whitespace"


class Line:
    __slots__ = (
        "ending",
        "fold",
        "is_blank_tail",
        "link",
        "mark",
        "number",
        "odd_ending",
        "rule",
        "spans",
        "text",
    )

    def __init__(self, number: int, text: str, ending: str) -> None:
        self.number = number  # from 1
        self.text = text  # without its ending; bytes that are not UTF-8 are lone surrogates
        self.ending = ending
        self.odd_ending = False  # the change mixes CRLF and LF, or CR is an error
        self.mark = ""
        self.fold: str | None = None
        self.link: Link | None = None  # to its other end, if it moved
        self.spans: Sequence[Span] = ()
        self.rule: Rule | None = None  # by which its whitespace is checked, if it is
        self.is_blank_tail = False  # one of the blank lines added at the file's end


class Block(NamedTuple):
    """Lines that both sides have, or one change."""

    changed: bool
    old: list[Line]
    new: list[Line]
    pairs: Sequence[tuple[int, int]] = ()  # the places, in old and new, of each modified line


def stretches(hunk: Hunk) -> Iterator[tuple[bool, Change]]:
    """A hunk's context and changes in turn, and whether each is a change."""
    old, new = hunk.old_start, hunk.new_start
    for change in hunk.changes:
        if old < change.old_start:
            yield False, Change(old, change.old_start, new, change.new_start)
        yield True, change
        old, new = change.old_end, change.new_end
    if old < hunk.old_end:
        yield False, Change(old, hunk.old_end, new, hunk.new_end)


def lines_as_written(signed: Iterable[bytes], blocks: Iterable[Block]) -> list[Line | None]:
    """For each line of a patch's hunk, its own among the blocks. A remark has none."""
    blocks = list(blocks)
    removed = (line for block in blocks if block.changed for line in block.old)
    others = (line for block in blocks for line in block.new)
    return [None if x[:1] == b"\\" else next(removed if x[:1] == b"-" else others) for x in signed]


def lines_of(lines: Lines, start: int, end: int) -> list[Line]:
    if start == end:
        return []
    *whole, rest = lines.block(start, end).decode(errors="surrogateescape").split("\n")
    found = [
        Line(number, text[:-1], "\r\n") if text[-1:] == "\r" else Line(number, text, "\n")
        for number, text in zip(lines.numbers[start:end], whole, strict=False)
    ]
    return [*found, Line(lines.numbers[end - 1], rest, "")] if rest else found
