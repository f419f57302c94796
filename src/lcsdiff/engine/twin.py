"""The Python twin of the C kernel: the same functions, with identical results."""

from lcsdiff.engine.blocks import fewest_blocks
from lcsdiff.engine.likeness import pair_lines
from lcsdiff.engine.lines import intern_lines, line_starts
from lcsdiff.engine.search import common_length, common_runs
from lcsdiff.engine.words import changed_spans

__all__ = [
    "changed_spans",
    "common_length",
    "common_runs",
    "fewest_blocks",
    "intern_lines",
    "line_starts",
    "pair_lines",
]
