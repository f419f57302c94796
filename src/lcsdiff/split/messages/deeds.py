"""What each piece does, and to what."""

from collections.abc import Container, Iterator, Mapping, Sequence
from typing import NamedTuple

from lcsdiff.languages.plain.headings import first_heading, heading_above
from lcsdiff.model import FilePair
from lcsdiff.split.pieces import NEW, OLD, File, Piece

# Tests and prose are usually there for the sake of the code, however long they are.
SAY = {"code": 1.0, "settings": 0.3, "test": 0.05, "prose": 0.05}
TESTS = b"tests"

_NEWS = 3  # what comes, goes or moves says more than an edit of the same size
_OF_NO_NAME = 0.3


class Deed(NamedTuple):
    verb: str
    name: bytes  # of a definition, or a heading in quotes; empty for the file itself
    path: bytes
    weight: float


def deeds_of(
    pieces: Sequence[Piece], pairs: Mapping[File, FilePair], brought: Container[bytes]
) -> Iterator[Deed]:
    """`brought` are the names that the whole change defines anew."""
    gone, come = (
        {name: p.file for p in pieces for name in p.definitions[side] if name not in p.redeclared}
        for side in (OLD, NEW)
    )
    for piece in pieces:
        is_test = piece.file.role == "test" or b"#[test]" in piece.new  # Rust's are inline
        pair, title = pairs[piece.file], piece.title
        weight = (piece.size + 1) * SAY["test" if is_test else piece.file.role]
        # A method of a new class goes by the name of the class.
        own = next((name for name in title if name in come or name in gone), b"")
        named = b".".join(title[: title.index(own) + 1][-2:] if own else title[-2:])
        topic = next((name for name in piece.gained if name in brought and name not in title), b"")
        if pair.relation:
            yield Deed("Rename", b"", pair.path, weight * _NEWS)
        elif come.get(own) is piece.file is not gone.get(own, piece.file):
            yield Deed("Move", named, pair.path, 2 * weight * _NEWS)
        elif pair.status != "modified":
            yield Deed("Add" if pair.new.mode else "Remove", b"", pair.path, weight * _NEWS)
        elif piece.file.role == "prose" and piece.changes:
            yield _of_prose(piece, topic, weight)
        elif own in come and own not in gone and is_test:
            yield Deed("Test" if topic else "Add", topic or TESTS, pair.path, weight * _NEWS)
        elif own in come and own not in gone and len(piece.new) > 2 * len(piece.old):
            yield Deed("Add", named, pair.path, weight * _NEWS)
        elif own in gone and own not in come and len(piece.old) > 2 * len(piece.new):
            yield Deed("Remove", named, pair.path, weight * _NEWS)
        elif topic and not is_test:
            yield Deed("Use", topic, pair.path, weight)
        else:
            yield Deed("Update", named, pair.path, weight * (1 if named else _OF_NO_NAME))


def _of_prose(piece: Piece, topic: bytes, weight: float) -> Deed:
    assert piece.file.diff
    lines, path = piece.file.diff.new, piece.file.path
    if topic and (b"_" in topic or not topic[1:].islower()):  # and so no word of English
        return Deed("Document", topic, path, weight * _NEWS)
    old, new = first_heading(piece.old), first_heading(piece.new)
    verb = "Update" if bool(old) == bool(new) else "Add" if new else "Remove"
    heading = new or old or heading_above(lines.data, lines.starts[piece.changes[0].new_start])
    return Deed(verb, b'"%s"' % heading * bool(heading), path, weight)
