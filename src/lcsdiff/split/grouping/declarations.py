"""Declarations that change so that their old uses no longer fit, and the uses that follow suit."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from lcsdiff.languages.signatures import Signature, signature_of
from lcsdiff.split.grouping.order import Need, needs_on
from lcsdiff.split.grouping.scopes import are_namesakes, may_use, means, shares_names
from lcsdiff.split.grouping.together import Index, index_of
from lcsdiff.split.pieces import MAKERS, NEW, OLD, Piece

_MOST_NAMESAKES = 100  # each is held against each


class _Head(NamedTuple):
    piece: Piece
    outer: bytes  # the class or the like that it is in
    signature: Signature


def with_their_uses(pieces: Sequence[Piece], users: Sequence[Index]) -> Iterator[Need]:
    """An old use goes no later than such a change, and a new one comes no sooner."""
    pieces = [p for p in pieces if p.file.is_code and p.file.is_parsed and not p.only_respaces]
    changed = _incompatible(pieces)
    callers = index_of((piece, piece.callees) for piece in pieces) if changed else {}
    for name, own in changed.items():
        yield from (Need(a, b) for a, b in permutations(own, 2) if _are_one(a, b, name))
        for side in NEW, OLD:
            named = (user for user in users[side].get(name, ()) if _calls(user, name, side))
            pairs = (
                (source, user)
                for user in (*named, *callers.get(name, ()))
                for source in (own if user not in own else ())
                if may_use(user, source) and means(user, name, source, side)
            )
            yield from needs_on(side, pairs)
    for piece in filter(_changes_fields, pieces):
        for user in users[OLD].get(name := piece.place[-1], ()):
            if name + b"{" in user.code[NEW] and _lists_every_field(user, name):
                yield from (Need(piece, user), Need(user, piece))


def _incompatible(pieces: Sequence[Piece]) -> Index:
    """By the name that their uses have, the pieces with either side of their heads."""
    olds = _heads(pieces, OLD)
    news = _heads(pieces, NEW) if olds else {}
    found: dict[bytes, dict[Piece, None]] = defaultdict(dict)
    for name, own in olds.items():
        for old in own if len(own) <= _MOST_NAMESAKES else ():
            file = old.piece.file
            same = [new for new in news.get(name, ()) if new.outer == old.outer]
            same = [new for new in same if new.piece.file is file] or [
                new for new in same if shares_names(new.piece.file, file, NEW)
            ]
            if not any(new.signature.serves_the_uses_of(old.signature) for new in same):
                ends = dict.fromkeys(head.piece for head in (old, *same))
                if same:
                    found[name] |= ends
                if name in MAKERS and old.outer in file.sources[NEW].own_names:
                    found[old.outer] |= ends
    return {name: list(own) for name, own in found.items()}


def _heads(pieces: Sequence[Piece], side: int) -> dict[bytes, list[_Head]]:
    found = defaultdict(list)
    for piece in (piece for piece in pieces if not piece.is_a_test):
        for source, start, end in piece.ranges(side):
            for each in source.touching(start, end):
                is_declared = each.names and each.kind in ("function", "other")
                if is_declared and start < source.end_of_head(each):
                    outer = (e.label for e in source.around(each.start) if e.start < each.start)
                    head = _Head(piece, b"".join([each.owner, *outer]), signature_of(source, each))
                    found[each.label].append(head)
    return found


def _calls(user: Piece, name: bytes, side: int) -> bool:
    """Or uses in any way, but to import it or to define another of that name."""
    is_bound = name in user.imports[side] or name in user.definitions[side]
    return name in user.code_names[side] and not is_bound


def _are_one(a: Piece, b: Piece, name: bytes) -> bool:
    """A prototype and its function, or a method and one that stands in for it."""
    if len(a.title) > 1 and len(b.title) > 1 and name not in MAKERS:
        return True
    is_apart = all(are_namesakes(name, a.file, b.file, side) for side in (OLD, NEW))
    return a.title == b.title and shares_names(a.file, b.file, NEW) and not is_apart


def _changes_fields(piece: Piece) -> bool:
    is_member = piece.file.is_typed and any(piece.definitions) and not piece.functions
    return is_member and bool(piece.place)


def _lists_every_field(user: Piece, name: bytes) -> bool:
    """A literal that does not name its fields must give them all."""
    literals = (each.partition(b"}")[0] for each in user.code[OLD].split(name + b"{")[1:])
    return any(each.strip() and b":" not in each for each in literals)
