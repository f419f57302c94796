"""Join the pieces of a passage that only a coincidence keeps apart: a blank line, a lone bracket,
or an `else:` in the middle of much that is new."""

from lcsdiff.diff.lines import Lines, letters
from lcsdiff.model import Change

_FILLER = b" \t\r\n()[]{},;"
_MAX_GAP_LINES = 4
_TRIVIAL_LETTERS = 20  # in a line
_NEW_LINES_FOR_A_TRIVIAL_ONE = 4


def tidy(changes: list[Change], old: Lines) -> list[Change]:
    tidied: list[Change] = []
    for change in changes:
        while tidied and _is_coincidence(old, tidied[-1], change):
            first = tidied.pop()
            change = Change(first.old_start, change.old_end, first.new_start, change.new_end)
        tidied.append(change)
    return tidied


def _is_coincidence(old: Lines, above: Change, below: Change) -> bool:
    if (gap := below.old_start - above.old_end) > _MAX_GAP_LINES:
        return False
    kept = old.bare(above.old_end, below.old_start)
    removed = [change.old_end - change.old_start for change in (above, below)]
    added = [change.new_end - change.new_start for change in (above, below)]
    if (
        not (wordy := [line for line in kept if line.strip(_FILLER)])
        and any(removed)
        and any(added)
    ):
        return True
    is_trivial = all(letters(line) < _TRIVIAL_LETTERS for line in wordy)
    return is_trivial and all(added) and sum(added) >= _NEW_LINES_FOR_A_TRIVIAL_ONE * gap
