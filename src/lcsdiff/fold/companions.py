"""Signs whose change is told by what goes with it, whatever names stand beside them.

ASSERT(a == b) → ASSERT_EQ(a, b)     `==` to `,`, with the rename
-> "Node"      → -> Node             each quote, with the other one and the sign before both
* item         → - item              in prose, with the start of its line, or the end

A number, or a word such as `true`, never goes with another edit: it is a value of its own.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import accumulate, groupby
from typing import NamedTuple

from lcsdiff.fold.alignment import DEPTHS, Row
from lcsdiff.fold.keys import is_name
from lcsdiff.languages.layout.tokens import INDENT, MARK
from lcsdiff.model import Change

_LONGEST = 8  # tokens
_MOST_IN_A_LINE = 12

_Forms = tuple[tuple[bytes, ...], tuple[bytes, ...]]


class Together(NamedTuple):
    own: _Forms
    other: _Forms
    setting: Hashable  # how the two stand to each other


def second_keys(
    edits: Sequence[Change], old: Row, new: Row, *, is_prose: bool
) -> Iterator[tuple[int, Hashable]]:
    """With the place of each such edit."""
    yield from _with_other_edits(edits, old, new)
    for place, edit in enumerate(edits if is_prose else ()):
        own = _forms(edit, old, new)
        is_first = INDENT in new.keys[edit.new_start - 1 : edit.new_start]
        if _is_signs(own) and (is_first or new.starts_line(edit.new_end)):
            yield place, Together(own, ((), ()), INDENT * is_first)


def _with_other_edits(
    edits: Sequence[Change], old: Row, new: Row
) -> Iterator[tuple[int, Hashable]]:
    def line_of(place: int) -> int:
        return new.lines[min(edits[place].new_start, len(new.lines) - 1)]

    for _, group in groupby(range(len(edits) if new.lines else 0), line_of):
        if not 1 < len(places := list(group)) <= _MOST_IN_A_LINE:
            continue
        forms = {place: _forms(edits[place], old, new) for place in places}
        named = [place for place in places if any(map(is_name, sum(forms[place], ())))]
        for place in (place for place in places if _is_signs(forms[place])):
            if named:
                other = max((each for each in named if each < place), default=named[0])
                rank = sum(forms[each] == forms[place] for each in places if other < each < place)
                way = _way(edits[other], edits[place], old, new)
                yield place, Together(forms[place], forms[other], (rank, way))
                continue
            first = place - (place - places[0]) % 2
            if _is_signs(forms.get(other := 2 * first + 1 - place, ((), ()))):
                lead = new.keys[edits[first].new_start - 1]
                way = _way(edits[other], edits[place], old, new)
                yield place, Together(forms[place], forms[other], (lead, way))


def _way(start: Change, end: Change, old: Row, new: Row) -> Hashable:
    """Forth or back, and on each side how many brackets it leaves, and how deep it ends."""
    first, last = sorted((start, end))
    between = old.keys[first.old_end : last.old_start], new.keys[first.new_end : last.new_start]
    depths = ([0, *accumulate(DEPTHS.get(key, 0) for key in keys)] for keys in between)
    return start < end, *((min(each), each[-1]) for each in depths)


def _forms(edit: Change, old: Row, new: Row) -> _Forms:
    ranges = (old, edit[:2]), (new, edit[2:])
    was, now = (tuple(row.keys[a : min(b, a + _LONGEST + 1)]) for row, (a, b) in ranges)
    return was, now


def _is_signs(forms: _Forms) -> bool:
    texts = [text for form in forms for text in form if not text.isspace()]
    is_short = max(map(len, forms)) <= _LONGEST
    has_structure = any(text[:1] == MARK for text in texts)
    has_sign = any(not text[-1:].isalnum() for text in texts)
    return is_short and has_sign and not has_structure and not any(map(is_name, texts))
