"""Which pieces bring, end, change and use each name, and so which must come before which.

A match of a use with a definition is sure for a name that is new to the changed files, or gone
from them, and where the use can see the definition. Any other is a guess, which gives way.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product

from lcsdiff.languages.plain.text import names_in
from lcsdiff.split.file_roles import topic_of
from lcsdiff.split.grouping import scopes
from lcsdiff.split.grouping.order import Need, needs_on
from lcsdiff.split.grouping.together import Index, Pair, index_of
from lcsdiff.split.grouping.vocabulary import Vocabulary
from lcsdiff.split.pieces import NEW, OLD, Piece, by_file

_MOST_SOURCES = 6  # a name that more files define, as `setUp` is, has no one source
_MOST_NAMESAKES = 24
_MOST_USERS_GUESSED = 60
_FIELD = re.compile(rb"(?:\.|@)(\w++)[ \t]*+(?::[^=\n]++)?=(?!=)")


class Names:
    def __init__(self, pieces: Sequence[Piece], vocabulary: Vocabulary) -> None:
        self._novel = vocabulary.ended, vocabulary.brought
        self._pieces = pieces = [
            piece for piece in pieces if piece.file.role != "prose" and not piece.only_respaces
        ]
        self.users = [index_of((p, p.uses[side]) for p in pieces) for side in (OLD, NEW)]
        self._defined = [index_of((p, p.definitions[side]) for p in pieces) for side in (OLD, NEW)]
        for side in OLD, NEW:
            self._add_fields(side)
        self._redeclared = index_of((p, p.redeclared) for p in pieces)
        for name in (name for name in self._defined[NEW] if name in self._defined[OLD]):
            self._redeclared.setdefault(name, self._defined[NEW][name])
        self._sources = [self._that_come_or_go(side) for side in (OLD, NEW)]
        self._types = [self._with_members(side) for side in (OLD, NEW)]

    def needs(self) -> Iterator[Need]:
        """A name is there before its first use, and its last use goes before it does."""
        for side in NEW, OLD:
            for name, sources in self._sources[side].items():
                pairs = self._uses(name, sources, side, is_guess=False)
                yield from needs_on(side, (p for p in pairs if self._is_sure(name, *p, side)))

    def guesses(self) -> Iterator[Need]:
        for side in NEW, OLD:
            for name, sources in self._sources[side].items():
                if side == NEW or name not in self._sources[NEW]:
                    yield from needs_on(side, self._uses(name, sources, side))

    def methods(self, *, sure: bool) -> Iterator[Need]:
        """A type is of use only with its methods, which an interface or an operator may call.

        That is not sure for what comes or goes beside it, as that may be what its methods use.
        """
        for side in NEW, OLD:
            for name, own in self._types[side].items():
                head, is_guess = own[0], name not in self._novel[side]
                pairs = [
                    (member, user)
                    for member, user in self._uses(name, own, side, is_guess=is_guess)
                    if not sure or user.file is not head.file or user.alters
                    if not sure or self._is_sure(name, head, user, side)
                ]
                if sure and head.file.sources[1 - side].binds(name):  # old code uses it at once
                    pairs += ((member, head) for member in own)
                yield from needs_on(side, pairs)

    def interfaces(self) -> Iterator[Need]:
        """A type has a method for as long as an interface asks for it."""
        for side, index in enumerate(self._sources):
            for own in (own for own in index.values() if len(own) <= _MOST_NAMESAKES):
                pairs = ((b, a) for a, b in permutations(own, 2) if _declares(a, b))
                yield from needs_on(
                    side, (p for p in pairs if p[0].title[1:] == p[1].title[1:] != [])
                )

    def after_changes(self) -> Iterator[Need]:
        """What uses a declaration that changes comes after it; what stops, before it."""
        for name, sources in self._redeclared.items():
            yield from needs_on(NEW, self._uses(name, sources, NEW))
            olds = self._uses(name, sources, OLD)
            yield from needs_on(OLD, (pair for pair in olds if name not in pair[1].uses[NEW]))

    def changed_with_their_uses(self) -> Iterator[Pair]:
        """A declaration that changes, with each use that is edited: the fewest first."""
        found = [
            [pair for pair in self._uses(name, sources, OLD) if name in pair[1].uses[NEW]]
            for name, sources in self._redeclared.items()
        ]
        return (pair for pairs in sorted(found, key=len) for pair in pairs)

    def handovers(self) -> Iterator[Need]:
        """A name that passes to another definition: that is there before the old one goes.

        Where the two would clash, it is there no sooner either.
        """
        for name, news in self._sources[NEW].items():
            olds = self._sources[OLD].get(name, ())
            for new, old in product(news, olds) if len(news) + len(olds) <= _MOST_NAMESAKES else ():
                is_same = _is_the_same(name, old, new)
                if (is_same or new.file is old.file) and (new.file.is_typed or not new.is_a_test):
                    yield Need(new, old)
                    if is_same and scopes.shares_names(new.file, old.file, NEW):
                        yield Need(old, new)

    def declared_twice(self) -> Iterator[Pair]:
        """A prototype and its function; an interface's method and those that answer to it."""
        for name in dict.fromkeys([*self._defined[NEW], *self._defined[OLD]]):
            olds, news = (index.get(name, ()) for index in self._defined)
            own = list(dict.fromkeys([*news, *olds]))
            is_novel = any(name in each for each in self._novel)
            is_rare = len(own) <= (_MOST_NAMESAKES if is_novel else 2 * _MOST_SOURCES)
            for a, b in combinations(own, 2) if is_rare else ():
                if _declares(a, b) or _declares(b, a):
                    yield a, b

    def types(self) -> Iterator[Sequence[Piece]]:
        """Each class or the like that comes or goes, with its members."""
        return (own for types in self._types for own in types.values())

    def _is_sure(self, name: bytes, source: Piece, user: Piece, side: int) -> bool:
        # In a new file every name is novel, even a plain word in a message or a local variable.
        may_be_chance = user.functions and user.file.is_parsed and name.isalpha() and name.islower()
        if name in self._novel[side] and not may_be_chance:
            return True
        if name not in user.code_names[side] or not scopes.means(user, name, source, side):
            return False
        if side == NEW and source.file.is_typed and not scopes.is_top_level(name, source, side):
            return True  # though it used a member of that name before, that may be another type's
        heirs = self._sources[NEW].get(name, ()) if side == OLD else ()
        if name in user.uses[1 - side] or any(_is_the_same(name, source, new) for new in heirs):
            # It is there on the other side too, so only a use that says where is bound to this one.
            words = *user.uses[side], *scopes.import_of(user, name, side)
            is_told = scopes.module_of(source.file, side) in words
            return (
                is_told and user.file is not source.file and scopes.is_top_level(name, source, side)
            )
        return True

    def _uses(
        self, name: bytes, sources: Sequence[Piece], side: int, *, is_guess: bool = True
    ) -> Iterator[Pair]:
        users, own, homes = self.users[side].get(name, ()), set(sources), by_file(sources)
        if is_guess:
            is_ambiguous = len({tuple(p.title) for p in sources if p.title[-1:] == [name]}) > 2
            users = [user for user in users if name in user.code_names[side] and not is_ambiguous]
        for user in users if not is_guess or len(users) <= _MOST_USERS_GUESSED else ():
            if user in own or any(name in each for each in user.definitions):
                # It may pass on a namesake, as `exports.total = total` does, or a wrapper.
                if not is_guess and names_in(user.code[side]).count(name) > 1:
                    found = sources if len(own) == 2 else homes.get(user.file, ())
                    found = found if len(found) == 2 else ()
                    yield from ((source, user) for source in found if scopes.may_use(user, source))
                continue
            is_its_own = bool(user.file.diff) and scopes.is_top_level(name, user, side)
            elsewhere = sources if len(homes) <= _MOST_SOURCES else ()
            found = homes.get(user.file, ())
            # Its own definition hides the others, but for a use that names their module.
            if is_its_own or (found and not user.file.is_typed):
                elsewhere = [s for s in elsewhere if scopes.spells_out(user, name, s, side)]
            both = dict.fromkeys([*found, *elsewhere])
            yield from ((source, user) for source in both if scopes.may_use(user, source))

    def _add_fields(self, side: int) -> None:
        """A file's first piece to assign to one defines it, where nothing else does, or did."""
        for piece in (piece for piece in self._pieces if piece.file.is_code):
            for name in _FIELD.findall((piece.old, piece.new)[side]):
                own, others = (
                    self._defined[side].get(name, []),
                    self._defined[1 - side].get(name, ()),
                )
                is_here = any(other.file is piece.file for other in others)
                if is_here and all(each.file is not piece.file for each in own):
                    self._defined[side][name] = [*own, piece]
                elif others or name in self._novel[side]:
                    self._defined[side].setdefault(name, [piece])

    def _that_come_or_go(self, side: int) -> Index:
        found = {
            name: own
            for name, definers in self._defined[side].items()
            if (own := [piece for piece in definers if name not in piece.redeclared])
        }
        for file, own in by_file(self._pieces).items():
            if file.sources and scopes.changes_package(file):
                found |= dict.fromkeys(sorted(file.sources[side].own_names - set(found)), own[:1])
        return found

    def _with_members(self, side: int) -> Index:
        found: dict[bytes, list[Piece]] = {}
        for piece in (p for p in self._pieces if len(p.title) > 1 and p.definitions[side]):
            if (own := self._sources[side].get(piece.title[0])) and own[0].file is piece.file:
                found.setdefault(piece.title[0], list(own)).append(piece)
        return found


def _is_the_same(name: bytes, old: Piece, new: Piece) -> bool:
    if scopes.is_top_level(name, old, OLD) and scopes.is_top_level(name, new, NEW):
        return True
    return old.title[:1] == new.title[:1]


def _declares(head: Piece, function: Piece) -> bool:
    if head.functions or not function.functions or b"(" not in head.old + head.new:
        return False
    is_method = len(head.title) > 1 and len(function.title) > 1
    return (
        is_method
        or topic_of(head.file.path) == topic_of(function.file.path)
        or head.file.path.endswith(b".h")
    )
