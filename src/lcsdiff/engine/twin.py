"""The Python twin of the C kernel: the same functions, with identical results."""

from functools import partial

from lcsdiff.engine import words
from lcsdiff.engine.blocks import fewest_blocks
from lcsdiff.engine.likeness import pair_lines
from lcsdiff.engine.lines import intern_lines, line_starts
from lcsdiff.engine.search import common_length, common_runs

changed_spans = partial(words.changed_spans, common_runs=common_runs, fewest_blocks=fewest_blocks)

__all__ = [
    "changed_spans",
    "common_length",
    "common_runs",
    "fewest_blocks",
    "intern_lines",
    "line_starts",
    "pair_lines",
]
