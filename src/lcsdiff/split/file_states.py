"""The files as they are after some of their pieces, and what the next pieces change in them.

Invariant: once all its pieces are applied, a file is the very version that is staged. A new name
or mode comes with its first piece, and a deletion with its last.
"""

from collections.abc import Callable, Iterable, Sequence

from lcsdiff.git.contents.drafts import Drafts
from lcsdiff.model import FilePair, Version
from lcsdiff.split.grouping.order import blockers
from lcsdiff.split.parsable import Parsable
from lcsdiff.split.pieces import File, Piece, by_file


class FileStates:
    def __init__(
        self, pieces: Sequence[Piece], drafts: Drafts, parsable: Callable[[File], Parsable]
    ) -> None:
        """A file comes after the one that is `below` it."""
        self._drafts, self._parsable = drafts, parsable
        self._pieces = by_file(pieces)
        self._places = {file: place for place, file in enumerate(self._pieces)}
        self._blockers = blockers(list(self._pieces))
        self._applied: dict[File, set[Piece]] = {file: set() for file in self._pieces}
        self._versions = {file: file.pair.old for file in self._pieces}

    def pending(self, pieces: Iterable[Piece]) -> list[Piece]:
        """Those not yet applied, and those that they cannot do without.

        That is all of any file that is still in their way, and what keeps their own files valid.
        """
        queue = list(pieces)
        seen = set()
        for piece in queue:
            if piece.file not in seen:
                seen.add(piece.file)
                queue += self._pieces.get(piece.file.below, ()) if piece.file.below else ()
                for other in self._blockers.get(piece.file, ()):
                    if self._versions[other][:2] == other.pair.old[:2]:
                        queue += self._pieces[other]
        found = [piece for piece in dict.fromkeys(queue) if piece not in self._applied[piece.file]]
        for file, own in by_file(found).items():
            taken = self._applied[file].union(own)
            if rest := [piece for piece in self._pieces[file] if piece not in taken]:
                found += self._parsable(file).missing(self._applied[file], own, rest)
        return found

    def pairs(self, pieces: Sequence[Piece]) -> dict[File, FilePair]:
        """What applying them would change: one pair for a path, by its uppermost file."""
        found: dict[File, FilePair] = {}
        for file, own in sorted(by_file(pieces).items(), key=lambda each: self._places[each[0]]):
            pair = FilePair(self._versions[file], self._after(file, own))
            named = file.pair
            if file.below in found:
                named = named if named.relation else found[file.below]
                pair = pair._replace(old=found.pop(file.below).old)
            is_renamed = pair.old.path != pair.new.path and pair.old.mode and pair.new.mode
            found[file] = named._replace(old=pair.old, new=pair.new) if is_renamed else pair
        return {file: pair for file, pair in found.items() if pair.old != pair.new}

    def apply(self, pieces: Iterable[Piece]) -> None:
        for file, own in by_file(pieces).items():
            self._versions[file] = self._after(file, own)
            self._applied[file].update(own)

    def _after(self, file: File, more: Sequence[Piece]) -> Version:
        applied = self._applied[file].union(more)
        if len(applied) == len(self._pieces[file]):
            return file.pair.new
        side = file.pair.new if file.pair.new.mode else file.pair.old
        return side._replace(oid=self._drafts.add(file.content(applied)))
