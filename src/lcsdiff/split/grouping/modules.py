"""Files that come, go or move, and the imports and lists of a build that name them."""

import posixpath
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from lcsdiff.languages.plain.text import names_in
from lcsdiff.split.file_roles import is_build_list, stem_of
from lcsdiff.split.grouping.order import Need, needs_on
from lcsdiff.split.grouping.scopes import changes_package, import_of, may_use, module_of
from lcsdiff.split.grouping.together import Index, Pair
from lcsdiff.split.grouping.vocabulary import Vocabulary
from lcsdiff.split.pieces import NEW, OLD, Piece, by_file

_MOST_USERS = 60


class _Named(NamedTuple):
    side: int  # on which the file has that path
    pieces: list[Piece]
    users: list[Piece]  # that start or stop naming it


class Modules:
    def __init__(
        self, pieces: Sequence[Piece], users: Sequence[Index], vocabulary: Vocabulary
    ) -> None:
        self._files = by_file(piece for piece in pieces if piece.file.role != "prose")
        self._users, self._novel = users, (vocabulary.ended, vocabulary.brought)
        self._named = [each for side in (NEW, OLD) for each in self._that_come_or_go(side)]

    def needs(self) -> Iterator[Need]:
        """A file is there before what names it, and a module's name before an import of that."""
        for side, own, users in self._named:
            yield from needs_on(side, product(own, users))
        for side in NEW, OLD:
            yield from needs_on(side, self._exported(side))

    def listed(self) -> Iterator[list[Piece]]:
        """Each file that comes or goes, with its line in a build's list, or a list of modules."""
        return ([*each.pieces, *lists] for each in self._named if (lists := _lists(each)))

    def linked(self, uses: Sequence[Need]) -> Iterator[Need]:
        """Other files can use what is in one only while the build lists it."""
        for side in NEW, OLD:
            lists = {n.pieces[0].file: _lists(n) for n in self._named if n.side == side}
            for source, user in (need if side == NEW else need[::-1] for need in uses):
                if user.file is not source.file:
                    yield from needs_on(side, product(lists.get(source.file, ()), [user]))

    def in_one_place(self) -> Iterator[Pair]:
        """`cart.py` that goes, with `cart.ts` or all of `cart/`; and a package that moves."""
        gone = {
            posixpath.splitext(file.pair.old.path)[0]: own
            for file, own in self._files.items()
            if file.is_parsed and file.is_code and file.pair.status in ("deleted", "renamed")
        }
        packages: dict[tuple[int, bytes], list[Piece]] = {}
        for file, own in self._files.items():
            if changes_package(file):
                for side, version in enumerate(file.pair.sides):
                    packages.setdefault((side, posixpath.dirname(version.path)), []).extend(own)
            elif file.is_code and file.scope == "file" and file.pair.status in ("added", "renamed"):
                for place in posixpath.splitext(file.path)[0], posixpath.dirname(file.path):
                    if (old := gone.get(place)) and old is not own:
                        yield from ((old[0], piece) for piece in (*old, *own))
        for own in packages.values():
            yield from pairwise(own)

    def _that_come_or_go(self, side: int) -> Iterator[_Named]:
        for file, own in self._files.items():
            version, other = file.pair.sides[side], file.pair.sides[1 - side]
            if not version.mode or (other.mode and other.path == version.path):
                continue
            name = module_of(file, side) if changes_package(file) else stem_of(version.path)
            words = names_in(name)
            is_telling = len(words) > 1 or (name in self._novel[side] and len(name) > 2)
            users = [
                user
                for user in min((self._users[side].get(w, ()) for w in words), key=len, default=())
                if user.file is not file and may_use(user, own[0])
                if name in (user.old, user.new)[side]
                if is_telling or not user.title or user.imports[side]
            ]
            yield _Named(side, own[:1] if other.mode else own, users[:_MOST_USERS])

    def _exported(self, side: int) -> Iterator[Pair]:
        """By any line outside its functions: it may only pass on what it imports."""
        importers = (p for own in self._files.values() for p in own if p.file.scope == "file")
        for user, name in ((p, name) for p in importers for name in p.imports[side]):
            own = self._users[side].get(name, ())
            for source in own if len(own) <= _MOST_USERS else ():
                if (
                    source.file is not user.file
                    and not source.functions
                    and may_use(user, source)
                    and name not in source.file.sources[1 - side].all_names
                    and module_of(source.file, side) in import_of(user, name, side)
                ):
                    yield source, user


def _lists(named: _Named) -> list[Piece]:
    return [p for p in named.users if is_build_list(p.file.path) or p.lists_modules]
