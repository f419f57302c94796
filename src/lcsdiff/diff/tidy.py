"""Join the pieces of a rewritten passage that only blank lines and lone brackets keep apart."""

from lcsdiff.diff.lines import Lines
from lcsdiff.model import Change

_FILLER = b" \t\r\n()[]{},;"
_MAX_GAP_LINES = 4


def tidy(changes: list[Change], old: Lines) -> list[Change]:
    passages: list[list[Change]] = []
    for change in changes:
        if passages and _is_filler(old, passages[-1][-1].old_end, change.old_start):
            passages[-1].append(change)
        else:
            passages.append([change])
    tidied = []
    for passage in passages:
        first, last = passage[0], passage[-1]
        removes = any(change.old_start < change.old_end for change in passage)
        adds = any(change.new_start < change.new_end for change in passage)
        if removes and adds:
            tidied.append(Change(first.old_start, last.old_end, first.new_start, last.new_end))
        else:
            tidied += passage
    return tidied


def _is_filler(lines: Lines, start: int, end: int) -> bool:
    return end - start <= _MAX_GAP_LINES and not lines.block(start, end).strip(_FILLER)
