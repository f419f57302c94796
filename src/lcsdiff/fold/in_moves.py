"""Read what was edited between the two ends of each move."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lcsdiff.diff.options import DiffOptions
from lcsdiff.diff.pipeline import diff_lines
from lcsdiff.fold.files import NEW, OLD, File, runs_of
from lcsdiff.fold.sorting import Ends
from lcsdiff.languages.layout.tokens import Tokens, no_tokens

End = tuple[int, int]  # a move's number, and a side


class Unlike(NamedTuple):
    """The lines of a move whose tokens must be compared."""

    lines: Sequence[Sequence[int]]
    is_shifted: bool


def unlike_in(move: Ends) -> Unlike:
    """All, if it was indented anew. Else those that differ, with a line of context."""
    old, new = (b"".join(map(move.files[s].sides[s].line, move.lines[s])) for s in (OLD, NEW))
    if old == new or move.are_imports:
        return Unlike(((), ()), is_shifted=False)
    diff = diff_lines(old, new, DiffOptions(context=1))
    if 2 * diff.removed > diff.old.count:
        return Unlike(move.lines, is_shifted=True)
    lines = [
        [line for hunk in diff.hunks for line in own[slice(*(hunk[:2], hunk[2:4])[side])]]
        for side, own in enumerate(move.lines)
    ]
    return Unlike(lines, is_shifted=False)


def tokens_of(file: File, ends: Mapping[End, Sequence[int]]) -> dict[End, Tokens]:
    """Those of the given lines, at each end that is in this file."""
    found = {end: no_tokens() for end in ends}
    for side in OLD, NEW:
        runs = sorted((run, end) for end in ends if end[1] == side for run in runs_of(ends[end]))
        for (_, end), tokens in zip(runs, file.tokens(side, [run for run, _ in runs]), strict=True):
            found[end].extend(tokens.without_state()[0])
    return found
