"""The files as they are after some of their pieces, and what the next pieces change in them.

Invariant: once all its pieces are applied, a file is the very version that is staged. A new name
or mode comes with its first piece, and a deletion with its last.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from lcsdiff.git.contents.drafts import Drafts
from lcsdiff.model import FilePair, Version
from lcsdiff.split.grouping.order import blockers
from lcsdiff.split.parsable import Parsable
from lcsdiff.split.pieces import File, Piece, by_file


class FileStates:
    def __init__(self, pieces: Sequence[Piece], drafts: Drafts) -> None:
        self._drafts = drafts
        self._parsable = cache(Parsable)
        self._pieces = by_file(pieces)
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
        """What applying them would change."""
        found = {}
        for file, own in by_file(pieces).items():
            old, new = self._versions[file], self._after(file, self._applied[file].union(own))
            if old != new:
                is_renamed = old.path != new.path
                found[file] = file.pair._replace(new=new) if is_renamed else FilePair(old, new)
        return found

    def apply(self, pieces: Iterable[Piece], pairs: Mapping[File, FilePair]) -> None:
        for piece in pieces:
            self._applied[piece.file].add(piece)
        self._versions.update((file, pair.new) for file, pair in pairs.items())

    def _after(self, file: File, applied: set[Piece]) -> Version:
        if len(applied) == len(self._pieces[file]):
            return file.pair.new
        side = file.pair.new if file.pair.new.mode else file.pair.old
        return side._replace(oid=self._drafts.add(file.content(applied)))
