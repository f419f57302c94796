"""The definitions that leave each file, as one commit, with the imports and lists that must follow.

A definition arrives as it was, and its edits come later, unless they are how it fits its new place.
A move that needs other work stays with that.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import chain

from lcsdiff.diff.lines import letters
from lcsdiff.languages.plain.text import names_in
from lcsdiff.split.cutting.into_pieces import pieces_of
from lcsdiff.split.file_roles import stem_of
from lcsdiff.split.file_states import FileStates
from lcsdiff.split.grouping import order, together
from lcsdiff.split.grouping.modules import Modules
from lcsdiff.split.grouping.names import Names
from lcsdiff.split.grouping.vocabulary import Vocabulary
from lcsdiff.split.mechanical.stage import Stage
from lcsdiff.split.messages.subjects import listings, spelled, ways_to_name
from lcsdiff.split.parsable import Parsable
from lcsdiff.split.pieces import NEW, OLD, File, Piece, range_of
from lcsdiff.split.reading import Read, Reader

_WORDS = re.compile(rb"[\w\x80-\xff]++|[^\s.:,()/\\]")  # but for the signs of a path or a call


def moves(read: Read, reader: Reader) -> Iterator[Stage]:
    if not (moved := read.moved):
        return
    pieces = [piece for file in read.files for piece in pieces_of(file, lambda _: True)]
    by_source: dict[File, list[together.Pair]] = defaultdict(list)
    for source, target in together.moves(pieces, moved):
        if _only_moves(source, OLD) and _only_moves(target, NEW):
            by_source[source.file].append((source, target))
    if not by_source:
        return
    names = Names(pieces, vocabulary := Vocabulary(read.files))
    modules = Modules(pieces, names.users, vocabulary)
    uses = chain(names.needs(), names.methods(sure=True), modules.needs())
    needs = order.by_piece(
        chain(order.nesting(pieces), *order.supplies(pieces), order.preambles(pieces), uses)
    )
    states, restored = FileStates(pieces, reader.drafts, cache(Parsable)), dict[Piece, bytes]()
    for pairs in by_source.values():
        ends = list(dict.fromkeys(piece for pair in pairs for piece in pair))
        own = states.pending(_with_support(pairs, pieces, needs))
        words = {n for end in ends for n in (*end.title, *names_in(end.file.path))}
        if not all(piece in ends or _only_follows(piece, words) for piece in own):
            continue
        restored |= {target: text for pair in pairs for target, text in _as_it_was(*pair)}
        versions = {file: pair.new for file, pair in states.pairs(own).items()}
        for target, text in restored.items():
            if version := versions.get(target.file):
                data = reader.drafts.read(version.oid).replace(target.new, text, 1)
                versions[target.file] = version._replace(oid=reader.drafts.add(data))
        states.apply(own)
        has_edits = any(t not in restored and s.old.split() != t.new.split() for s, t in pairs)
        yield Stage([said + ", with edits" * has_edits for said in _subjects(pairs)], versions)


def _only_moves(piece: Piece, side: int) -> bool:
    """Most of a whole definition, at that end of its move. A class's head alone is none: its
    members would pass to another."""
    kinds, source = piece.folds(side), piece.file.sources[side]
    if (piece.new, piece.old)[side].strip() or (piece.imports[side] and not piece.title):
        return False
    assert piece.file.diff
    changed = {n for change in piece.file.diff.changes for n in range(*range_of(change, side))}
    begun = (e for _, a, b in piece.ranges(side) for e in source.touching(a, b) if e.start >= a)
    lines = (line for each in begun for line in range(each.start, each.end))
    is_whole = all(n in changed or not letters(source.lines.line(n)) for n in lines)
    is_whole = is_whole and bool(piece.definitions[side] or not piece.functions)
    return is_whole and 2 * kinds.count("move") >= len(kinds) - 3


def _with_support(
    pairs: Sequence[together.Pair], pieces: Sequence[Piece], needs: Mapping[Piece, list[Piece]]
) -> list[Piece]:
    found = [*(piece for pair in pairs for piece in pair), *_leading_there(pairs, pieces)]
    seen = set(found)
    for piece in found:
        found += (fresh := [other for other in needs.get(piece, ()) if other not in seen])
        seen.update(fresh)
    # An import that nothing else used goes too, and so does a file that has nothing else left.
    file = pairs[0][0].file
    rest = [p for p in pieces if p.file is file and p not in seen and not p.new.strip()]
    if file.pair.new.mode:
        rest = [piece for piece in rest if piece.imports[OLD] and not piece.title]
    is_done = not any(piece.title for piece in rest)
    return found + [piece for piece in rest if is_done and seen.issuperset(needs.get(piece, ()))]


def _leading_there(pairs: Sequence[together.Pair], pieces: Sequence[Piece]) -> Iterator[Piece]:
    """What names a new file, or names what moves in another way than before."""
    stems = {stem_of(target.file.path) for _, target in pairs if not target.file.pair.old.mode}
    homes = {stem_of(end.file.path) for pair in pairs for end in pair}
    names = {name for source, _ in pairs for name in source.title[-1:]}
    has_new_owner = any(source.title[:-1] != target.title[:-1] for source, target in pairs)
    for piece in pieces:
        is_rerouted = has_new_owner or not homes.isdisjoint(piece.gained + piece.lost)
        calls_it = not names.isdisjoint(piece.uses[OLD]) and is_rerouted
        imports_it = not names.isdisjoint(chain(*piece.imports))
        if calls_it or imports_it or not (piece.title or stems.isdisjoint(piece.gained)):
            yield piece


def _only_follows(piece: Piece, names: set[bytes]) -> bool:
    """It is imports, the top of a file that comes or goes, or another way to name what moves."""
    is_top = piece.file.pair.status in ("added", "deleted")
    if not piece.changes or (not piece.title and (is_top or any(piece.imports))):
        return bool(piece.changes)
    if piece.title and not piece.functions and piece.title[-1] in names and not piece.alters:
        return True  # the head of its class
    old, new = ([w for w in _WORDS.findall(t) if w not in names] for t in (piece.old, piece.new))
    return old == new


def _as_it_was(source: Piece, target: Piece) -> Iterator[tuple[Piece, bytes]]:
    """If it starts alike, and its edits are not of the names that either file has at its top."""
    old, new = source.old.strip(b"\r\n"), target.new.strip(b"\r\n")
    sources = source.file.sources[OLD], target.file.sources[NEW]
    outer = {
        n for s in sources for n in (*s.imported(0, s.lines.count), *s.defined(0, s.lines.count))
    }
    edited = source.uses[OLD].keys() ^ target.uses[NEW].keys()
    is_alike = old.split(b"\n")[0] == new.split(b"\n")[0] and source.title == target.title
    if is_alike and old != new and outer.isdisjoint(edited):
        yield target, target.new.replace(new, old)


def _subjects(pairs: Sequence[together.Pair]) -> Iterator[str]:
    source = ways_to_name([pairs[0][0].file.pair.old.path])[-1]
    files = list(dict.fromkeys(target.file for _, target in pairs))
    named = ways_to_name([file.path for file in files])
    ways = (
        [f"to {each}" for each in named[:2]]
        if files != [pairs[0][0].file]
        else [f"within {source}"]
    )
    titles = list(dict.fromkeys(spelled(b".".join(each.title)) for each, _ in pairs if each.title))
    yield from (f"Move {things} {way}" for things in listings(titles) for way in ways)
    yield from (f"Move code from {source} {way}" for way in ways if way.startswith("to"))
    yield f"Move code in {source}"
