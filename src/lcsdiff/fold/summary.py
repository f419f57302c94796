"""What a fold holds, as plain facts for any view or report to word."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lcsdiff.fold.companions import Together
from lcsdiff.fold.exceptions import Search, Spot, forms_of
from lcsdiff.fold.files import NEW, OLD, File
from lcsdiff.fold.repeats import Repeat
from lcsdiff.fold.sorting import Reading
from lcsdiff.languages.layout.lexemes import QUOTE
from lcsdiff.languages.layout.tokens import MARK
from lcsdiff.text import one_line

_LONGEST_FORM = 48

Where = tuple[File, int]  # and a line's number


class RepeatFacts(NamedTuple):
    said: str
    places: int
    files: Sequence[File]
    left: Sequence[Where]
    otherwise: Sequence[Where]
    was_searched: bool


class MoveFacts(NamedTuple):
    lines: int
    first: str  # the text of the line that stays
    source: Where
    target: Where


class Summary(NamedTuple):
    changed: int
    folded: Counter[str]  # lines, by kind
    layout_files: Sequence[File]
    repeats: Sequence[RepeatFacts]
    moves: Sequence[MoveFacts]  # largest first
    imports: Counter[File]  # the lines of those in a new order


def summary_of(reading: Reading, files: Sequence[File]) -> Summary:
    search = Search(files, reading.shown)
    kinds = [Counter[str]([*old.values(), *new.values()]) for old, new in reading.folds.values()]
    return Summary(
        sum(len(lines) for file in files for lines in file.changed),
        sum(kinds, Counter[str]()),
        [file for file, own in zip(reading.folds, kinds, strict=True) if "layout" in own],
        [_repeat_facts(repeat, search) for repeat in reading.repeats],
        sorted(_move_facts(reading), key=lambda move: -move.lines),
        Counter(b.files[NEW] for b in reading.blocks if b.are_imports for _ in b.lines[NEW]),
    )


def in_words(repeat: Repeat) -> str:
    old, new = forms_of(repeat)
    if old and new and (old + new).isspace():
        return " → ".join("CRLF" if b"\r" in each else "LF" for each in (old, new))
    if isinstance(repeat.key, Together) and any(repeat.key.other):
        return f"{_edit(old, new)}  (with {_edit(*map(_spelled, repeat.key.other))})"
    return _edit(old, new)


def _edit(old: bytes, new: bytes) -> str:
    if old and new:
        return f"{_short(old)} → {_short(new)}"
    return f"{'+' if new else '-'} {_short(old + new) or 'a space'}"


def _spelled(tokens: Sequence[bytes]) -> bytes:
    return b"".join(b'"' if text == QUOTE else text for text in tokens if text[:1] != MARK)


def _repeat_facts(repeat: Repeat, search: Search) -> RepeatFacts:
    found = search.exceptions_to(repeat)
    left, otherwise = (_numbered(spots) for spots in found or ((), ()))
    files = list(dict.fromkeys(place.files[NEW] for place in repeat.places))
    return RepeatFacts(in_words(repeat), len(repeat.places), files, left, otherwise, bool(found))


def _numbered(spots: Sequence[Spot]) -> list[Where]:
    order = {file: place for place, (file, _) in reversed(list(enumerate(spots)))}
    ordered = sorted(spots, key=lambda spot: (order[spot[0]], spot[1]))
    return [(file, file.diff.new.numbers[line]) for file, line in ordered]


def _move_facts(reading: Reading) -> Iterator[MoveFacts]:
    for block in reading.blocks:
        folds = reading.folds[block.files[OLD]][OLD]
        if block.lines[NEW] and not block.are_imports and any(map(folds.get, block.lines[OLD])):
            (source, target), new = block.files, block.files[NEW].diff.new
            ends = (source, block.origin), (target, new.numbers[block.stays])
            yield MoveFacts(block.size, _short(new.line(block.stays)), *ends)


def _short(text: bytes) -> str:
    words = one_line(b" ".join(text[:1000].split()).decode(errors="surrogateescape"))
    return words if len(words) <= _LONGEST_FORM else words[: _LONGEST_FORM - 1] + "…"
