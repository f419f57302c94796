"""A repeat in words, and its exceptions: they are where a search and replace goes wrong.

Cost: for each repeat, one search of each changed file that has the names in its old form.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from lcsdiff.fold.files import NEW, OLD, File
from lcsdiff.fold.keys import Bare, Rename, words_of
from lcsdiff.fold.places import LONGEST_CALL, Place, in_brackets
from lcsdiff.fold.repeats import Repeat
from lcsdiff.languages.layout.tokens import GAP
from lcsdiff.languages.plain.text import names_in
from lcsdiff.parallel import ordered_map

Spot = tuple[File, int]  # a line of its new side

MOST_EXCEPTIONS = 30  # with more, the old form is just a common one
_BYTES_SEARCHED = 2_000_000_000
_NAMES_SOUGHT_SINGLY = 20
_WORD = rb"[\w\x80-\xff]"
_LEAD = re.compile(rb"[A-Za-z_]\w*+[^\w\n]*+(?:\d[^A-Za-z\n]*+)?\Z")


class Exceptions(NamedTuple):
    left: Sequence[Spot]  # where the old form still is
    otherwise: Sequence[Spot]  # where it became something else


def forms_of(repeat: Repeat) -> tuple[bytes, bytes]:
    """What it was and what it became, as a person would say it."""
    if isinstance(repeat.key, Rename):
        return min(
            ((p.text(OLD), p.text(NEW)) for p in repeat.places), key=lambda both: len(both[0])
        )
    first = repeat.places[0]
    old, new = first.text(OLD), first.text(NEW)
    if not isinstance(repeat.key, Bare):
        return old, new
    if repeat.key.old + repeat.key.new == (GAP,):
        return b" " * len(repeat.key.old), b" " * len(repeat.key.new)
    if repeat.key.before == (b"head",):
        return (b"{ }", b"") if old else (b"", b"{ }")
    lead = _LEAD.search(first.before(60))
    return (lead[0] + old, lead[0] + new) if lead else (old, new)


class Search:
    def __init__(self, files: Sequence[File], shown: Sequence[Place]) -> None:
        self._files = [file for file in files if file.diff.new.data]
        self._bytes_left = _BYTES_SEARCHED
        self._replaced: dict[bytes, list[Place]] = defaultdict(list)
        for place in shown:
            (start, end), (new_start, new_end) = place.edit.spans
            if 0 < end - start < LONGEST_CALL and new_start < new_end:
                self._replaced[place.text(OLD)].append(place)

    @cached_property
    def _names(self) -> dict[File, tuple[bytes, bytes]]:
        """Each file's, with a space round each; and the same in lower case."""
        both = zip(self._files, ordered_map(_names_of, self._files), strict=True)
        return {file: (listed, listed.lower()) for file, listed in both}

    def exceptions_to(self, repeat: Repeat) -> Exceptions | None:
        """None once the search has spent its limit."""
        if self._bytes_left < 0:
            return None
        own = {place.files[NEW] for place in repeat.places}
        files = sorted(self._files, key=lambda file: file not in own)
        old, new = forms_of(repeat)
        first, lead = repeat.places[0], b""
        if isinstance(repeat.key, Rename):
            olds = {place.text(OLD) for place in repeat.places}
            left = self._left_of_rename(repeat, repeat.key, olds, files)
        elif old.strip():
            olds, lead = {first.text(OLD)}, old.removesuffix(first.text(OLD))
            spots = (spot for file in files for spot in self._spots(file, old, unless=new))
            left = (spot for spot in spots if not spot[0].is_changed(NEW, spot[1]))
        else:
            calls = _first_few(self._calls_without(repeat, new.strip(b", "), files))
            edited = [spot for spot in calls if spot[0].is_changed(NEW, spot[1])]
            return Exceptions([spot for spot in calls if spot not in edited], edited)
        otherwise = (
            (place.files[NEW], place.line(NEW))
            for text in sorted(olds)
            for place in self._replaced.get(text, ())
            if place is not first
            and (place.files[NEW] in own or len(first.text(OLD)) > 3)
            and place.before(len(lead)) == lead
        )
        return Exceptions(_first_few(left), _first_few(otherwise))

    def _left_of_rename(
        self, repeat: Repeat, key: Rename, olds: set[bytes], files: Sequence[File]
    ) -> Iterator[Spot]:
        """The names that it changed elsewhere, and any that has all their common words."""
        news = {place.text(NEW) for place in repeat.places}
        words = repeat.words if key.old[0].strip(b"_") else ()
        own_files = {place.files[NEW] for place in repeat.places}
        wanted, added = b" %s " % b" ".join(words), b" %s " % b" ".join(key.new)

        def has_the_words(name: bytes) -> bool:
            own = b" %s " % b" ".join(words_of(name))
            return wanted in own and not (wanted in added and added in own)

        for file in files:
            listed, lowered = self._names[file]
            is_few = len(olds) < _NAMES_SOUGHT_SINGLY
            found = (
                {old for old in olds if b" %s " % old in listed}
                if is_few
                else olds & {*listed.split()}
            )
            has_variants = bool(words) and (len(olds) > 1 or file in own_files)
            for at in _places_of(max(words, key=len), lowered) if has_variants else ():
                name = listed[listed.rfind(b" ", 0, at) + 1 : listed.find(b" ", at)]
                found.update([name] * has_the_words(name))
            self._bytes_left -= len(lowered) * has_variants
            for name in sorted(found - news):
                yield from self._spots(file, name)

    def _spots(self, file: File, text: bytes, unless: bytes = b"") -> Iterator[Spot]:
        data, shift = file.diff.new.data, unless.find(text)
        words = [word for word in names_in(text) if not word.isdigit()]
        if not words or not all(b" %s " % word in self._names[file][0] for word in words):
            return
        self._bytes_left -= len(data)
        for at in _places_of(text, data):
            edges = (
                data[max(at - 1, 0) : at] + text[:1],
                text[-1:] + data[at + len(text) : at + len(text) + 1],
            )
            is_whole = not any(re.fullmatch(_WORD * 2, edge) for edge in edges)
            if is_whole and not (shift >= 0 and data.startswith(unless, max(at - shift, 0))):
                yield file, file.diff.new.index_at(at)

    def _calls_without(
        self, repeat: Repeat, argument: bytes, files: Sequence[File]
    ) -> Iterator[Spot]:
        """Where all its places are in calls of one function."""
        callees = {place.callee() for place in repeat.places}
        if len(callees) > 1 or not (callee := callees.pop()):
            return
        for file in files:
            data = file.diff.new.data
            for _, line in self._spots(file, callee + b"("):
                start = data.find(callee + b"(", file.diff.new.starts[line]) + len(callee)
                if argument not in in_brackets(data[start : start + LONGEST_CALL]):
                    yield file, line


def _names_of(file: File) -> bytes:
    return b" %s " % b" ".join(set(names_in(file.diff.new.data)))


def _first_few(spots: Iterable[Spot]) -> list[Spot]:
    found: dict[Spot, None] = {}
    for spot in spots:
        found[spot] = None
        if len(found) > MOST_EXCEPTIONS:
            break
    return list(found)


def _places_of(text: bytes, data: bytes) -> Iterator[int]:
    at = -1
    while (at := data.find(text, at + 1)) >= 0:
        yield at
