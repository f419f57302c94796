"""Which edits are repeats: the same edit in many places, of which the first stays.

Any rewritten code has small edits in common by chance. So a repeat must also, with the other
repeats, explain all that changed in some of its lines.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from lcsdiff.fold.files import NEW, OLD, File
from lcsdiff.fold.keys import Rename, renaming
from lcsdiff.fold.places import Place

PLACES_THAT_MAKE_A_REPEAT = 5
_PLACES_EXPLAINED = 3
_ROUNDS = 5


class Repeat(NamedTuple):
    key: Hashable
    places: list[Place]  # the first is the one that stays
    words: tuple[bytes, ...] = ()  # of a rename: those that every old name has, in lower case


def repeats_among(places: Sequence[Place]) -> list[Repeat]:
    found = _grouped((place.edit.key, place) for place in places if place.edit.is_place)
    found += _grouped((place.edit.second_key, place) for place in others(places, found))
    found = _without_the_half_done(found)
    unexplained = (
        {line for place in others(places, found) for line in place.lines()} if found else set()
    )
    for _ in range(_ROUNDS):
        weak = [r for r in found if _explained(r, unexplained) < _PLACES_EXPLAINED]
        if not weak:
            break
        unexplained.update(line for r in weak for place in r.places for line in place.lines())
        keys = {repeat.key for repeat in weak}
        found = [repeat for repeat in found if repeat.key not in keys]
    for repeat in found:
        repeat.places.sort(key=lambda place: place.files[NEW].is_unread)
    return sorted(found, key=lambda repeat: -len(repeat.places))


def _grouped(keyed: Iterable[tuple[Hashable, Place]]) -> list[Repeat]:
    by_key: dict[Hashable, list[Place]] = defaultdict(list)
    for key, place in keyed:
        if key is not None:
            by_key[key].append(place)
    found = (
        _of_names(key, own) if isinstance(key, Rename) else Repeat(key, _without_strays(own))
        for key, own in by_key.items()
        if len(own) >= PLACES_THAT_MAKE_A_REPEAT
    )
    return [repeat for repeat in found if len(repeat.places) >= PLACES_THAT_MAKE_A_REPEAT]


def others(places: Iterable[Place], repeats: Sequence[Repeat]) -> list[Place]:
    """Those that no repeat covers."""
    keys = {repeat.key for repeat in repeats}
    covered = {id(place) for repeat in repeats for place in repeat.places}
    return [
        place
        for place in places
        if id(place) not in covered and (place.edit.is_place or place.edit.key not in keys)
    ]


def _explained(repeat: Repeat, unexplained: set[tuple[File, int, int]]) -> int:
    return sum(unexplained.isdisjoint(place.lines()) for place in repeat.places)


def _without_strays(places: list[Place]) -> list[Place]:
    """Where all but a few are in one setting, those few may be in the wrong place."""
    settings = [place.setting() for place in places]
    [(usual, count)] = Counter(settings).most_common(1)
    if count < PLACES_THAT_MAKE_A_REPEAT or len(places) - count >= PLACES_THAT_MAKE_A_REPEAT:
        return places
    return [place for place, setting in zip(places, settings, strict=True) if setting == usual]


def _without_the_half_done(repeats: list[Repeat]) -> list[Repeat]:
    """Where all but a few places have the same other repeat on their line, those few lack it."""
    lines = [[(p.files[NEW], p.line(NEW)) for p in repeat.places] for repeat in repeats]
    forms: dict[Hashable, set[Hashable]] = defaultdict(set)
    for repeat, own in zip(repeats, lines, strict=True):
        for place, line in zip(repeat.places, own, strict=True):
            is_rename = isinstance(repeat.key, Rename)
            forms[line].add(repeat.key if is_rename else (place.text(OLD), place.text(NEW)))
    found = []
    for repeat, own in zip(repeats, lines, strict=True):
        counts = Counter(form for line in own for form in forms[line])
        least = max(len(own) - PLACES_THAT_MAKE_A_REPEAT + 1, PLACES_THAT_MAKE_A_REPEAT)
        usual = {form for form, count in counts.items() if count >= least}
        whole = [p for p, line in zip(repeat.places, own, strict=True) if usual <= forms[line]]
        found += [repeat._replace(places=whole)] * (len(whole) >= PLACES_THAT_MAKE_A_REPEAT)
    return found


def _of_names(key: Rename, places: list[Place]) -> Repeat:
    """A name has one new name. And a hundred of `fetch_user` do not cover one `fetch_page`."""
    pairs = [(place.text(OLD), place.text(NEW)) for place in places]
    counts, usual = Counter(pairs), dict[bytes, bytes]()
    for (old, new), _ in counts.most_common():
        usual.setdefault(old, new)
    around = {pair: renaming(*pair)[1:] for pair in usual.items()}
    before, after = around[next(iter(around))]
    alike = {
        pair
        for pair, (head, tail) in around.items()
        if head[len(head) - len(before) :] == before and tail[: len(after)] == after
    }
    size = sum(counts[pair] for pair in alike)
    if size < PLACES_THAT_MAKE_A_REPEAT or len(places) - size >= PLACES_THAT_MAKE_A_REPEAT:
        alike, before, after = set(around), (), ()
    kept = [place for place, pair in zip(places, pairs, strict=True) if pair in alike]
    return Repeat(key, kept, () if key.is_exact else (*before, *key.old, *after))
