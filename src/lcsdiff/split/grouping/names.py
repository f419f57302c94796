"""Which pieces bring, end, change and use each name, and so which must come before which.

A use is matched by its name alone. That is sure for a name that is new to the changed files, or
gone from them. For any other it is a guess, which gives way to what is sure.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, permutations

from lcsdiff.languages.plain.text import names_in
from lcsdiff.split.file_roles import is_build_list, stem_of, topic_of
from lcsdiff.split.grouping.order import Need
from lcsdiff.split.grouping.together import Pair
from lcsdiff.split.grouping.vocabulary import Vocabulary
from lcsdiff.split.pieces import NEW, OLD, Piece, by_file

_MOST_SOURCES = 6  # a name that more files define, as `setUp` is, has no one source
_MOST_NAMESAKES = 24
_MOST_USERS_GUESSED = 60
_FIELD = re.compile(rb"(?:\.|@)(\w++)[ \t]*+(?::[^=\n]++)?=(?!=)")

Index = Mapping[bytes, Sequence[Piece]]


class Names:
    def __init__(self, pieces: Sequence[Piece], vocabulary: Vocabulary) -> None:
        self._sure = vocabulary.ended, vocabulary.brought
        self._pieces = pieces = [piece for piece in pieces if piece.file.role != "prose"]
        self.users = [_index((p, p.uses[side]) for p in pieces) for side in (OLD, NEW)]
        self._defined = [_index((p, p.definitions[side]) for p in pieces) for side in (OLD, NEW)]
        for side in OLD, NEW:
            self._add_fields(side)
        self._redeclared = _index((p, p.redeclared) for p in pieces)
        for name in (name for name in self._defined[NEW] if name in self._defined[OLD]):
            self._redeclared.setdefault(name, self._defined[NEW][name])
        self._sources = [self._that_come_or_go(side) for side in (OLD, NEW)]

    def needs(self, *, sure: bool) -> Iterator[Need]:
        """A name is there before its first use, and its last use goes before it does."""
        for side in NEW, OLD:
            for name, sources in self._sources[side].items():
                if (name in self._sure[side]) == sure and (side or name not in self._sources[NEW]):
                    yield from _needs(self._uses(name, sources, side, is_guess=not sure), side)
            for own, users in self._files(side) if sure else ():
                yield from _needs(((piece, user) for user in users for piece in own), side)

    def interfaces(self) -> Iterator[Need]:
        """A type has a method for as long as an interface asks for it."""
        for side, index in enumerate(self._sources):
            for own in (own for own in index.values() if len(own) <= _MOST_NAMESAKES):
                pairs = ((b, a) for a, b in permutations(own, 2) if _declares(a, b))
                yield from _needs(
                    (p for p in pairs if p[0].title[1:] == p[1].title[1:] != []), side
                )

    def after_changes(self) -> Iterator[Need]:
        """What uses a declaration that changes comes after it; what stops, before it."""
        for name, sources in self._redeclared.items():
            yield from _needs(self._uses(name, sources, NEW), NEW)
            ended = (
                pair for pair in self._uses(name, sources, OLD) if name not in pair[1].uses[NEW]
            )
            yield from _needs(ended, OLD)

    def changed_with_their_uses(self) -> Iterator[Pair]:
        """A declaration that changes, with each use that is edited: the fewest first."""
        found = [
            [pair for pair in self._uses(name, sources, OLD) if name in pair[1].uses[NEW]]
            for name, sources in self._redeclared.items()
        ]
        return (pair for pairs in sorted(found, key=len) for pair in pairs)

    def declared_twice(self) -> Iterator[Pair]:
        """A function and its prototype; an interface's method and those that answer to it; a
        name that passes from one definition to another."""
        for name in dict.fromkeys([*self._defined[NEW], *self._defined[OLD]]):
            olds, news = (index.get(name, ()) for index in self._defined)
            own = list(dict.fromkeys([*news, *olds]))
            is_sure = any(name in each for each in self._sure)
            is_rare = len(own) <= (_MOST_NAMESAKES if is_sure else 2 * _MOST_SOURCES)
            for a, b in combinations(own, 2) if is_rare else ():
                passes = (
                    a not in olds and b not in news and (a.file is b.file or a.title == b.title)
                )
                if (passes and not a.is_a_test) or _declares(a, b) or _declares(b, a):
                    yield a, b

    def types(self) -> Iterator[Sequence[Piece]]:
        """Each class or the like that comes or goes, with its members."""
        for sources in self._sources:
            yield from (
                own
                for name, own in sources.items()
                if own[-1].title[:1] == [name] and len(own[-1].title) > 1
            )

    def listed(self) -> Iterator[list[Piece]]:
        """Each file that comes or goes, with its line in a build's list, or a list of modules."""
        for own, users in (entry for side in (NEW, OLD) for entry in self._files(side)):
            if lists := [p for p in users if is_build_list(p.file.path) or p.lists_modules]:
                yield [*own, *lists]

    def _files(self, side: int) -> Iterator[tuple[list[Piece], list[Piece]]]:
        """The pieces of each that comes or goes, and those that start or stop naming it."""
        for file, own in by_file(self._pieces).items():
            version, other = file.pair.sides[side], file.pair.sides[1 - side]
            name = stem_of(version.path)
            if version.mode and not (other.mode and other.path == version.path):
                words = names_in(name)
                users = [
                    user
                    for user in min(
                        (self.users[side].get(w, ()) for w in words), key=len, default=()
                    )
                    if user.file is not file and _may_use(user, own[0])
                    if name in (user.old, user.new)[side]
                    if len(words) > 1
                    or (name in self._sure[side] and len(name) > 2)
                    or not user.title
                ]
                yield own[:1] if other.mode else own, users[:_MOST_USERS_GUESSED]

    def _uses(
        self, name: bytes, sources: Sequence[Piece], side: int, *, is_guess: bool = True
    ) -> Iterator[Pair]:
        users, own, homes = self.users[side].get(name, ()), set(sources), by_file(sources)
        if is_guess:
            is_ambiguous = len({tuple(p.title) for p in sources if p.title[-1:] == [name]}) > 2
            users = [user for user in users if name in user.code_names[side] and not is_ambiguous]
        for user in users if not is_guess or len(users) <= _MOST_USERS_GUESSED else ():
            if user in own or any(name in each for each in user.definitions):
                continue
            has_its_own = is_guess and user.file.diff and name in user.file.sources[side].own_names
            elsewhere = () if has_its_own or len(homes) > _MOST_SOURCES else sources
            yield from ((s, user) for s in homes.get(user.file, elsewhere) if _may_use(user, s))

    def _add_fields(self, side: int) -> None:
        """The first piece that assigns to one defines it, where nothing else does, or did."""
        for piece in (piece for piece in self._pieces if piece.file.is_code):
            for name in _FIELD.findall((piece.old, piece.new)[side]):
                if name in self._sure[side] or name in self._defined[1 - side]:
                    self._defined[side].setdefault(name, [piece])

    def _that_come_or_go(self, side: int) -> Index:
        found = {
            name: own
            for name, definers in self._defined[side].items()
            if (own := [piece for piece in definers if name not in piece.redeclared])
        }
        # A type is of use only with its methods, which an interface or an operator may call.
        for piece in (p for p in self._pieces if len(p.title) > 1 and p.definitions[side]):
            if piece.title[0] in found and found[piece.title[0]][0].file is piece.file:
                found[piece.title[0]].append(piece)
        return found


def _needs(pairs: Iterable[Pair], side: int) -> Iterator[Need]:
    return (Need(source, user) if side == NEW else Need(user, source) for source, user in pairs)


def _may_use(user: Piece, source: Piece) -> bool:
    return source.file.role != "test" or user.file.role != "code"


def _declares(head: Piece, function: Piece) -> bool:
    if head.functions or not function.functions or b"(" not in head.old + head.new:
        return False
    is_method = len(head.title) > 1 and len(function.title) > 1
    return (
        is_method
        or topic_of(head.file.path) == topic_of(function.file.path)
        or head.file.path.endswith(b".h")
    )


def _index(entries: Iterable[tuple[Piece, Iterable[bytes]]]) -> dict[bytes, list[Piece]]:
    found: dict[bytes, list[Piece]] = {}
    for piece, names in entries:
        for name in names:
            if name not in found:
                found[name] = [piece]
            elif found[name][-1] is not piece:
                found[name].append(piece)
    return found
