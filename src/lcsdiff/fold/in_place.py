"""Read a file's changes where they stand, without the lines that moves have taken."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from lcsdiff.diff.lines import letters
from lcsdiff.fold.files import NEW, OLD, File, Stretch, lines_of, runs_of, span_of
from lcsdiff.fold.keys import key_of_lines
from lcsdiff.fold.passages import Edit, Findings, Passage
from lcsdiff.languages.layout.tokens import Tokens, no_tokens
from lcsdiff.model import Change

Taken = Sequence[Collection[int]]  # the lines of each side


def read_in_place(file: File, taken: Taken | None = None) -> dict[int, Findings]:
    """By the number of each stretch. With `taken`, only of those that have lost a line."""
    found, needing_tokens = {}, {}
    for number, stretch in enumerate(file.stretches):
        lost = [
            [line for line in lines_of(stretch.lines, side) if line in own]
            for side, own in enumerate(taken or ())
        ]
        if taken and not any(lost):
            continue
        are_changed = all(file.is_changed(side, n) for side, own in enumerate(lost) for n in own)
        if are_changed and (side := _only_side_with_words(file, stretch)) is not None:
            found[number] = Findings(list(_whole_lines(file, stretch, side, taken)), [])
        else:
            needing_tokens[number] = stretch
    tokens = _tokens_of(file, list(needing_tokens.values()))
    for (number, stretch), *both in zip(needing_tokens.items(), *tokens, strict=True):
        old, new = (_without(file, stretch, side, both[side], taken) for side in (OLD, NEW))
        found[number] = Passage((file, file), (old, new)).read(_kept_lines(stretch))
    return found


def _only_side_with_words(file: File, stretch: Stretch) -> int | None:
    """Where words only come or only go, there is no layout to find."""
    side = int(not lines_of(stretch.changes[0], OLD))
    is_one_sided = file.is_added_or_deleted or all(
        not lines_of(change, 1 - side) and letters(file.sides[side].block(*change[2 * side :][:2]))
        for change in stretch.changes
    )
    return side if is_one_sided else None


def _whole_lines(file: File, stretch: Stretch, side: int, taken: Taken | None) -> Iterator[Edit]:
    lines, others = file.sides[side], file.sides[1 - side]
    for change in stretch.changes:
        own = lines_of(change, side)
        at = others.starts[change[2 * (1 - side)]]
        for start, end in runs_of([n for n in own if not taken or n not in taken[side]]):
            span = lines.starts[start], lines.starts[end]
            if end - start < len(own) and lines.block(start, end).isspace():
                continue  # it only parts what has moved
            key = None if file.is_added_or_deleted else key_of_lines(side, lines, start, end)
            if side == NEW:
                yield Edit(((), range(start, end)), ((at, at), span), key)
            else:
                yield Edit((range(start, end), ()), (span, (at, at)), key)


def _tokens_of(file: File, stretches: Sequence[Stretch]) -> list[list[Tokens]]:
    """If the parser fails on one side, it serves for neither."""
    ranges = [each.lines[:2] for each in stretches], [each.lines[2:] for each in stretches]
    old, has_failed = file.tokens(OLD, ranges[OLD]), bool(file.failure)
    new = file.tokens(NEW, ranges[NEW])
    return [file.tokens(OLD, ranges[OLD]) if file.failure and not has_failed else old, new]


def _without(
    file: File, stretch: Stretch, side: int, tokens: Tokens, taken: Taken | None
) -> Tokens:
    if not taken:
        return tokens
    rest, (body, state) = no_tokens(), tokens.without_state()
    for run in runs_of([n for n in lines_of(stretch.lines, side) if n not in taken[side]]):
        rest.extend(body.within(span_of(file.sides[side], *run)))
    return rest.with_state(state) if state is not None else rest


def _kept_lines(stretch: Stretch) -> Iterator[Change]:
    old_start, old_end, new_start, new_end = stretch.lines
    edges = Change(0, old_start, 0, new_start), *stretch.changes, Change(old_end, 0, new_end, 0)
    for above, below in pairwise(edges):
        yield Change(above.old_end, below.old_start, above.new_end, below.new_start)
