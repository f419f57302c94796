"""The public functions."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple, TypeVar

from lcsdiff import engine
from lcsdiff.diff.content import decode_marked
from lcsdiff.diff.options import DiffOptions
from lcsdiff.diff.pipeline import diff_lines
from lcsdiff.engine.lines import intern_items
from lcsdiff.errors import LcsdiffError
from lcsdiff.model import Change, Hunk, Step

Item = TypeVar("Item", bound=Hashable)


class Comparison(NamedTuple):
    """The result of compare(). Read its fields by name: more may be added."""

    script: tuple[Step, ...]
    changes: tuple[Change, ...]
    hunks: tuple[Hunk, ...]
    added: int
    removed: int
    similarity: float
    exact: bool


def lcs(a: Iterable[Item], b: Iterable[Item], *, algorithm: str = "auto") -> list[Item]:
    """A longest common subsequence, as items of `a`. It is exact however long that takes."""
    _check_algorithm(algorithm)
    items = list(a)
    runs, _ = engine.common_runs(*intern_items(items, b), algorithm, engine.NO_WORK_LIMIT)
    spans = zip(runs[::3], runs[2::3], strict=True)
    return [item for start, length in spans for item in items[start : start + length]]


def compare(
    old: bytes | str,
    new: bytes | str,
    *,
    context: int = 3,
    algorithm: str = "auto",
    work_limit: int | None = engine.DEFAULT_WORK_LIMIT,
) -> Comparison:
    """The shortest diff between the lines of two contents. Only LF ends a line."""
    _check_algorithm(algorithm)
    steps = engine.steps_allowed(work_limit)
    if context < 0 or steps < 0:
        raise LcsdiffError("context and work_limit cannot be negative")
    sides = _as_bytes(old), _as_bytes(new)
    first, second = map(decode_marked, sides)
    # Across two encodings, decoding would hide the one thing that changed.
    if first.encoding == second.encoding or not all(sides):
        sides = first.data, second.data
    diff = diff_lines(*sides, DiffOptions(algorithm=algorithm, work_limit=steps, context=context))
    return Comparison(
        script=tuple(diff.script()),
        changes=tuple(diff.changes),
        hunks=tuple(diff.hunks),
        added=diff.added,
        removed=diff.removed,
        similarity=diff.similarity,
        exact=diff.exact,
    )


def _as_bytes(content: bytes | str) -> bytes:
    if isinstance(content, str):
        return content.encode(errors="surrogatepass")
    return content if isinstance(content, bytes) else memoryview(content).tobytes()


def _check_algorithm(algorithm: str) -> None:
    if algorithm not in engine.ALGORITHMS:
        raise LcsdiffError(f"unknown algorithm {algorithm!r}; use {', '.join(engine.ALGORITHMS)}")
