"""A draft subject for a part: what most of its lines do, and to what."""

import posixpath
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from lcsdiff.model import FilePair
from lcsdiff.split.file_roles import is_lock_file
from lcsdiff.split.pieces import File, Piece
from lcsdiff.text import one_line, plural, shown_name

_WIDTH = 72
# Tests and prose are usually there for the sake of the code, however long they are.
_SAY = {"code": 1.0, "settings": 0.3, "test": 0.05, "prose": 0.05}
_NEWS = 3  # what comes, goes or moves says more than an edit of the same size
_TESTS = b"tests"
_PREPOSITIONS = {"Add": "to", "Move": "to", "Remove": "from"}


class _Deed(NamedTuple):
    verb: str
    name: bytes  # of a definition; empty for the file itself
    path: bytes
    weight: float


def subject_of(pieces: Sequence[Piece], pairs: Mapping[File, FilePair]) -> str:
    paths = [pair.path for pair in pairs.values()]
    if all(piece.only_formats for piece in pieces):
        return _fitting(f"Reformat {files}" for files in _ways_to_name(paths))
    if swap := _swap(pieces):
        return _fitting([swap, *(f"Update {files}" for files in _ways_to_name(paths))])
    by_verb: dict[str, list[_Deed]] = defaultdict(list)
    for deed in _deeds([piece for piece in pieces if piece.file in pairs], pairs):
        by_verb[deed.verb].append(deed)
    verb, deeds = max(by_verb.items(), key=lambda entry: sum(deed.weight for deed in entry[1]))
    if verb == "Rename":
        moved = {deed.path for deed in deeds}
        return _fitting(_renames([pair for pair in pairs.values() if pair.path in moved]))
    if verb == "Update" and all(file.role == "settings" for file in pairs):
        verb += " dependencies in" * any(map(is_lock_file, paths))
    return _fitting(_sentences(verb, deeds))


def _swap(pieces: Sequence[Piece]) -> str:
    """Where most lines only put one name in the place of another."""
    swaps: Counter[tuple[bytes, bytes]] = Counter()
    for piece in pieces:
        if len(piece.lost) == len(piece.gained) == 1:
            swaps[piece.lost[0], piece.gained[0]] += piece.size
    for (old, new), size in swaps.most_common(1):
        if 2 * size > sum(piece.size for piece in pieces) and not old[:1].isdigit():
            if any(old in piece.old_definitions for piece in pieces):
                return f"Rename {_spelled(old)} to {_spelled(new)}"
            if len(pieces) > 1:
                return f"Replace {_spelled(old)} with {_spelled(new)}"
    return ""


def _deeds(pieces: Sequence[Piece], pairs: Mapping[File, FilePair]) -> Iterator[_Deed]:
    before = {name for piece in pieces for name in piece.old_definitions}
    after = {name for piece in pieces for name in piece.new_definitions}
    for piece in pieces:
        is_test = piece.file.role == "test" or b"#[test]" in piece.new  # Rust's are inline
        pair = pairs[piece.file]
        weight = (piece.size + 1) * _SAY["test" if is_test else piece.file.role]
        # A method of a new class goes by the name of the class.
        come = [name for name in piece.place[:1] if name in after and name not in before]
        come += [name for name in piece.new_definitions if name not in piece.old_definitions]
        gone = [name for name in piece.old_definitions if name not in after]
        if pair.relation:
            yield _Deed("Rename", b"", pair.path, weight * _NEWS)
        elif come and before.issuperset(come) and not piece.old.strip():
            yield _Deed("Move", come[0], pair.path, 2 * weight * _NEWS)
        elif pair.status != "modified":
            yield _Deed("Add" if pair.new.mode else "Remove", b"", pair.path, weight * _NEWS)
        elif come and len(piece.new) > 2 * len(piece.old):
            yield _Deed("Add", _TESTS if is_test else come[0], pair.path, weight * _NEWS)
        elif gone and len(piece.old) > 2 * len(piece.new):
            yield _Deed("Remove", gone[0], pair.path, weight * _NEWS)
        else:
            name = [*piece.new_definitions[:1], *piece.place[-1:], b""][0]
            yield _Deed("Update", name, pair.path, weight)


def _sentences(verb: str, deeds: Sequence[_Deed]) -> Iterator[str]:
    """From the one that says most to the shortest."""
    names = _leading((deed.name, deed.weight) for deed in deeds)
    if not names[0] and verb != "Update":  # only whole files can be said to come or go
        deeds = [deed for deed in deeds if not deed.name]
    paths = _leading((deed.path, deed.weight) for deed in deeds)
    if names[0]:
        named = [deed for deed in deeds if deed.name in names and deed.name]
        homes = _leading((deed.path, deed.weight) for deed in named)
        # The name of the file alone may be that of the one it left.
        home = _ways_to_name(homes)[0 if verb == "Move" else -len(homes[:2])]
        place = f" {_PREPOSITIONS.get(verb, 'in')} {home}"
        spelled = [_spelled(name) for name in names if name]
        lists = [_listed(spelled)] * (len(spelled) <= 3)
        lists += [f"{spelled[0]} and {len(spelled) - 1} more"] * (len(spelled) > 1)
        for things in lists if len(spelled) <= 3 or verb != "Update" else ():
            yield from (f"{verb} {things}{place}", f"{verb} {things}")
    yield from (f"{verb if not names[0] else 'Update'} {files}" for files in _ways_to_name(paths))


def _renames(pairs: Sequence[FilePair]) -> Iterator[str]:
    old, new = pairs[0].old.path, pairs[0].new.path
    if len(pairs) == 1 and posixpath.dirname(old) == posixpath.dirname(new):
        yield f"Rename {_base(old)} to {_base(new)}"
    if len(pairs) == 1:
        yield f"Move {shown_name(old)} to {shown_name(new)}"
    if folder := _common_folder([pair.path for pair in pairs]):
        yield f"Move {_base(old) if len(pairs) == 1 else plural(len(pairs), 'file')} to {folder}"
    yield f"Rename {plural(len(pairs), 'file')}"


def _leading(weighted: Iterable[tuple[bytes, float]]) -> list[bytes]:
    """The heaviest first, without those that are slight beside it."""
    weights: dict[bytes, float] = defaultdict(float)
    for thing, weight in weighted:
        weights[thing] += weight
    ranked = sorted(weights, key=lambda thing: -weights[thing])
    return [thing for thing in ranked if 5 * weights[thing] >= weights[ranked[0]]]


def _ways_to_name(paths: Sequence[bytes]) -> list[str]:
    names = list(dict.fromkeys(map(_base, paths)))
    if len(paths) == 1:
        return [shown_name(paths[0]), names[0]]
    folder, others = _common_folder(paths), plural(len(paths) - 1, "more file")
    return [
        *[_listed(names)] * (len(names) == len(paths) <= 3),
        *[f"{len(paths)} files in {folder}"] * bool(folder),
        f"{names[0]} and {others}",
        f"{len(paths)} files",
    ]


def _spelled(name: bytes) -> str:
    """A function called `nothing` is not to be read as the word."""
    is_word = name.isalpha() and name.islower() and name != _TESTS
    return f"`{shown_name(name)}`" if is_word else shown_name(name)


def _base(path: bytes) -> str:
    return shown_name(posixpath.basename(path))


def _common_folder(paths: Sequence[bytes]) -> str:
    return shown_name(posixpath.commonpath([posixpath.dirname(path) for path in paths]))


def _listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _fitting(sentences: Iterable[str]) -> str:
    found = list(map(one_line, sentences))
    return next((text for text in found if len(text) <= _WIDTH), found[-1][:_WIDTH])
