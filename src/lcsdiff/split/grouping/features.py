"""Which code each test is for, and which edits switch a piece of work on.

A test reaches most code through other code. So it is taken to need a whole feature: all the pieces
that new names join to what it names. What a feature only adds does nothing until its edits to old
code come, and those, with the edits to old tests, pass only together.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from lcsdiff.split.file_roles import is_fixture, is_sample, topic_of
from lcsdiff.split.grouping.names import Names
from lcsdiff.split.grouping.replacements import Replacement, Replacements
from lcsdiff.split.grouping.scopes import shares_names
from lcsdiff.split.grouping.together import Pair
from lcsdiff.split.grouping.vocabulary import Vocabulary
from lcsdiff.split.pieces import NEW, OLD, File, Piece, by_file

Feature = list[Piece]

_MOST_FEATURES_NAMED = 8


class Features:
    def __init__(
        self, pieces: Sequence[Piece], links: Iterable[Pair], names: Names, vocabulary: Vocabulary
    ) -> None:
        code = [piece for piece in pieces if piece.file.role == "code" and not piece.is_idle]
        code = [piece for piece in code if not is_sample(piece.file.path)]
        self._of = {piece: [piece] for piece in code}
        self.edits = dict.fromkeys(p for p in code if p.alters or _overrides(p, vocabulary))
        by_name: dict[bytes, list[Piece]] = defaultdict(list)
        for side, novel in (OLD, vocabulary.ended), (NEW, vocabulary.brought):
            for name, users in names.users[side].items():
                if name in novel and not name[:1].isdigit():
                    by_name[name] += (own := [user for user in users if user in self._of])
                    self._join(pairwise(own))
        self._join(links)
        by_topic: dict[bytes, list[Piece]] = defaultdict(list)
        for piece in code:
            by_topic[topic_of(piece.file.path)].append(piece)
            for name in (*piece.definitions[NEW], *piece.definitions[OLD], *piece.place[-1:]):
                by_name[name].append(piece)
        self.tested: dict[Piece, list[Feature]] = {}
        for test in (p for p in pieces if p.file.role == "test" and not p.is_idle):
            named = (by_name.get(name, ()) for name in (*test.uses[NEW], *test.uses[OLD]))
            found = self._features(p for own in named if len(own) < 50 for p in own)
            found = found or self._features(by_topic.get(topic_of(test.file.path), ()))
            self.tested[test] = found[:_MOST_FEATURES_NAMED]

    def switches(self) -> Iterator[list[Piece]]:
        """For each feature, its edits to what was there: the code's, and then the tests'."""
        found = {id(each): self._edits_in(each) for each in self._features(self._of)}
        for test, features in self.tested.items():
            for feature in features if test.alters else ():
                found[id(feature)] += [test] * bool(found[id(feature)])
        return (own for own in found.values() if len(own) > 1)

    def checks(self) -> Iterator[Pair]:
        """Each old test that expects something else now, with the edits that it is for.

        Such a test drops a value. One that is only tidied up, or only grows, keeps them all.
        """
        edits = {id(each): self._edits_in(each) for each in self._features(self._of)}
        olds = [test for test in self.tested if test.alters and test.old.strip()]
        if not olds:
            return
        in_code = Replacements(self.edits, self._of)
        for test in olds:
            own, keys = Replacement(test), [id(each) for each in self._surely_tested(test)]
            if not is_fixture(test.file.path):
                if not own.dropped or in_code.only_names(own):
                    continue
                if alike := [p for p in in_code.reworded_with(own) if id(self._of[p]) in keys]:
                    yield from ((test, piece) for piece in alike)
                    continue
            for key in keys:
                yield from ((test, piece) for piece in edits[key])
                del edits[key][1:]  # they are one now

    def edits_beside(self, pieces: Sequence[Piece]) -> list[Piece]:
        """The edits to old code in their files and features, and to the old tests for those."""
        own = [p for p in pieces if p in self._of and (p.old.strip() or p.alters)]
        files = {piece.file for piece in own}
        features = self._features([*own, *(p for p in self.edits if p.file in files)])
        found = [piece for each in features for piece in self._edits_in(each)]
        files.update(piece.file for piece in found)
        found += (p for p in self._of if p.file in files and all(p.imports))
        ids = set(map(id, features))
        for test in (test for test in self.tested if test.alters and test.old.strip()):
            found += [test] * (not ids.isdisjoint(map(id, self._surely_tested(test))))
        strays = self.with_the_strays()
        return found + strays * (not set(found).isdisjoint(strays[:1]))

    def with_the_strays(self) -> list[Piece]:
        """The edits of the largest feature that has tests, and those that no name gives to any.

        A test often depends on such an edit. But more than that feature's own are other work.
        """
        tested = self._features(each[0] for own in self.tested.values() for each in own)
        core = max((self._edits_in(each) for each in tested), key=_size, default=[])
        taken = {piece for each in tested for piece in each}
        strays = [piece for piece in self.edits if piece not in taken]
        strays += (test for test, own in self.tested.items() if test.alters and not own)
        return core + strays if _size(strays) <= _size(core) else []

    def _surely_tested(self, test: Piece) -> list[Feature]:
        """Among much other work a name is often shared by chance, so there the files must agree."""
        if self._main:
            return self.tested[test] or [self._main]
        return [each for each in self.tested[test] if any(_is_for(test, f) for f in by_file(each))]

    @cached_property
    def _main(self) -> Feature | None:
        """The one with most of the edits, if there is one."""
        half = _size(self.edits) / 2
        return next(
            (f for f in self._features(self.edits) if _size(self._edits_in(f)) > half), None
        )

    def _edits_in(self, feature: Feature) -> list[Piece]:
        return [piece for piece in feature if piece in self.edits]

    def _features(self, pieces: Iterable[Piece]) -> list[Feature]:
        return list({id(each): each for each in map(self._of.__getitem__, pieces)}.values())

    def _join(self, pairs: Iterable[Pair]) -> None:
        for a, b in pairs:
            if a in self._of and b in self._of and self._of[a] is not self._of[b]:
                small, large = sorted((self._of[a], self._of[b]), key=len)
                large += small
                self._of.update(dict.fromkeys(small, large))


def _is_for(test: Piece, file: File) -> bool:
    return topic_of(test.file.path) == topic_of(file.path) or shares_names(test.file, file, NEW)


def _overrides(piece: Piece, vocabulary: Vocabulary) -> bool:
    """A new method of an old class, under a name that old code, or the language, calls already."""
    if len(piece.title) < 2 or not piece.functions or piece.old.strip():
        return False
    outer, *_, name = piece.title
    is_called = name not in vocabulary.brought or name.startswith(b"__")
    return is_called and piece.file.sources[OLD].binds(outer)


def _size(pieces: Iterable[Piece]) -> int:
    return sum(piece.size for piece in pieces)
