"""A draft subject for a part: what most of its lines do, and to what."""

import posixpath
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence

from lcsdiff.model import FilePair
from lcsdiff.split.file_roles import is_lock_file
from lcsdiff.split.messages.deeds import TESTS, Deed, deeds_of
from lcsdiff.split.pieces import OLD, File, Piece
from lcsdiff.text import plural, shown, shown_name

_PREPOSITIONS = {"Add": "to", "Move": "to", "Remove": "from"}


def subjects_of(
    pieces: Sequence[Piece], pairs: Mapping[File, FilePair], brought: Container[bytes]
) -> list[str]:
    """From the one that says most to the shortest."""
    paths = [pair.path for pair in pairs.values()]
    if all(piece.only_formats for piece in pieces):
        return [f"Reformat {files}" for files in ways_to_name(paths)]
    if swap := _swap(pieces):
        return [swap, *(f"Update {files}" for files in ways_to_name(paths))]
    by_verb: dict[str, list[Deed]] = defaultdict(list)
    for deed in deeds_of([piece for piece in pieces if piece.file in pairs], pairs, brought):
        by_verb[deed.verb].append(deed)
    verb, deeds = max(by_verb.items(), key=lambda entry: sum(deed.weight for deed in entry[1]))
    if verb == "Rename":
        moved = {deed.path for deed in deeds}
        return list(_renames([pair for pair in pairs.values() if pair.path in moved]))
    if verb == "Update" and all(file.role == "settings" for file in pairs):
        verb += " dependencies in" * any(map(is_lock_file, paths))
    return list(_sentences(verb, deeds))


def _swap(pieces: Sequence[Piece]) -> str:
    """Where most lines only put one name in the place of another."""
    swaps: Counter[tuple[bytes, bytes]] = Counter()
    for piece in pieces:
        if len(piece.lost) == len(piece.gained) == 1:
            swaps[piece.lost[0], piece.gained[0]] += piece.size
    for (old, new), size in swaps.most_common(1):
        if 2 * size > sum(piece.size for piece in pieces) and not old[:1].isdigit():
            if any(old in piece.definitions[OLD] for piece in pieces):
                return f"Rename {spelled(old)} to {spelled(new)}"
            if len(pieces) > 1:
                return f"Replace {spelled(old)} with {spelled(new)}"
    return ""


def _sentences(verb: str, deeds: Sequence[Deed]) -> Iterator[str]:
    """From the one that says most to the shortest."""
    names = _leading((deed.name, deed.weight) for deed in deeds)
    names = [*filter(None, names), b""] if verb == "Update" else names
    if not names[0] and verb != "Update":  # only whole files can be said to come or go
        deeds = [deed for deed in deeds if not deed.name]
    paths = _leading((deed.path, deed.weight) for deed in deeds)
    if names[0]:
        named = [deed for deed in deeds if deed.name in names and deed.name]
        homes = _leading((deed.path, deed.weight) for deed in named)
        # The name of the file alone may be that of the one it left.
        home = ways_to_name(homes)[0 if verb == "Move" else -len(homes[:2])]
        place = f" {_PREPOSITIONS.get(verb, 'in')} {home}"
        for things in listings([spelled(name) for name in names if name]):
            yield from (f"{verb} {things}{place}", f"{verb} {things}")
    yield from (f"{verb if not names[0] else 'Update'} {files}" for files in ways_to_name(paths))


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


def listings(names: Sequence[str]) -> list[str]:
    """From the longest way to list them."""
    shorter = (
        f"{', '.join(names[:n])} and {len(names) - n} more"
        for n in (2, 1)
        if n + (n > 1) < len(names)
    )
    return [*(_listed(names) for _ in names[:1] if len(names) <= 3), *shorter]


def ways_to_name(paths: Sequence[bytes]) -> list[str]:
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


def spelled(name: bytes) -> str:
    """A function called `nothing` is not to be read as the word."""
    is_word = name.isalpha() and name.islower() and name != TESTS
    return f"`{shown(name)}`" if is_word else shown(name)


def _base(path: bytes) -> str:
    return shown_name(posixpath.basename(path))


def _common_folder(paths: Sequence[bytes]) -> str:
    return shown_name(posixpath.commonpath([posixpath.dirname(path) for path in paths]))


def _listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
