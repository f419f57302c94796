"""Values that an edit drops, and the edits to code that make the same replacement as a test's."""

from collections.abc import Iterable
from functools import cached_property

from lcsdiff.split.grouping.together import Index, index_of
from lcsdiff.split.pieces import NEW, OLD, Piece


class Replacement:
    def __init__(self, piece: Piece) -> None:
        self.piece = piece
        old, new = _values(piece, OLD), _values(piece, NEW)
        self.dropped, self.brought = old - new, new - old

    @cached_property
    def names_values(self) -> bool:
        """Line for line, it puts names in their place, as `MethodGet` for `"GET"`."""
        old, new = self.piece.code
        is_level = old.count(b"\n") == new.count(b"\n")
        return is_level and not self.brought and bool(self.names)

    @cached_property
    def names(self) -> set[bytes]:
        return self.piece.code_names[NEW] - self.piece.code_names[OLD]

    @cached_property
    def only_rewords(self) -> bool:
        """It changes strings, and nothing else."""
        old, new = (code.replace(b"\0", b"") for code in self.piece.code)
        return old == new


class Replacements:
    def __init__(self, edits: Iterable[Piece], code: Iterable[Piece]) -> None:
        self._defining = index_of((piece, piece.definitions[NEW]) for piece in code)
        self._of = {piece: Replacement(piece) for piece in edits}
        self._dropping: Index = index_of((p, each.dropped) for p, each in self._of.items())

    def only_names(self, test: Replacement) -> bool:
        """Whether it names the values that the code now names, and so expects what it did."""
        return test.names_values and all(self._has_name(each, test.names) for each in test.dropped)

    def reworded_with(self, test: Replacement) -> list[Piece]:
        """The edits that reword just the strings that it does; none, unless they explain it all."""
        found = {each: None for value in test.dropped for each in self._that_drop(value)}
        is_explained = (
            all(each.only_rewords for each in (test, *found))
            and all(value in self._dropping for value in test.dropped)
            and test.brought <= {value for each in found for value in each.brought}
        )
        return [p for p, each in self._of.items() if each in found] if is_explained else []

    def _has_name(self, value: bytes, names: set[bytes]) -> bool:
        """Where the change defines the names, one of them must stand for that very value."""
        namers = (each for each in self._that_drop(value) if each.names_values)
        shared = {name for each in namers for name in each.names & names}
        definers = {piece for name in shared for piece in self._defining.get(name, ())}
        return any(value in _values(p, NEW) for p in definers) if definers else bool(shared)

    def _that_drop(self, value: bytes) -> list[Replacement]:
        return [self._of[piece] for piece in self._dropping.get(value, ())]


def _values(piece: Piece, side: int) -> set[bytes]:
    return {value for source, *lines in piece.ranges(side) for value in source.values(*lines)}
