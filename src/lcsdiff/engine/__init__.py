"""Tokens in, matched runs out: by the C kernel where it was built, else by its Python twin."""

import os
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

ALGORITHMS = ("auto", "table", "bits", "myers")
DEFAULT_WORK_LIMIT = 4_000_000_000
NO_WORK_LIMIT = 1 << 62


def _load_kernel() -> ModuleType:
    if os.environ.get("LCSDIFF_PURE", "") in ("", "0"):
        try:
            return import_module("lcsdiff.engine._kernel")
        except ImportError:
            pass
    return import_module("lcsdiff.engine.twin")


if TYPE_CHECKING:
    from lcsdiff.engine import _kernel

    kernel = _kernel
else:
    kernel = _load_kernel()

IS_NATIVE = kernel.__name__.endswith("_kernel")


def steps_allowed(work_limit: int | None) -> int:
    """A user's limit, or None for no limit, as a number that the kernel can hold."""
    return NO_WORK_LIMIT if work_limit is None else int(min(work_limit, NO_WORK_LIMIT))


def common_runs(
    old: Sequence[int], new: Sequence[int], algorithm: str, work_limit: int
) -> tuple[Sequence[int], bool]:
    """An LCS with few gaps, as flat (old start, new start, length); and whether it is exact."""
    if algorithm == "table":  # written to be read, so it has no C version
        from lcsdiff.engine import search

        runs, exact = search.common_runs(old, new, algorithm, work_limit)
    else:
        runs, exact = kernel.common_runs(old, new, algorithm, work_limit)
    # Matching again could lengthen an inexact result, and common_length() would then disagree.
    return (kernel.fewest_blocks(old, new, runs) if exact else runs), exact


def common_length(
    old: Sequence[int], new: Sequence[int], algorithm: str, work_limit: int
) -> tuple[int, bool]:
    """The total length of common_runs(), without the cost of placing them."""
    if algorithm == "table":
        runs, exact = common_runs(old, new, algorithm, work_limit)
        return sum(runs[2::3]), exact
    return kernel.common_length(old, new, algorithm, work_limit)
