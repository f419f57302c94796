"""Whether a name in one piece can mean what another piece declares."""

import posixpath
import re

from lcsdiff.split.file_roles import is_sample, stem_of
from lcsdiff.split.pieces import NEW, OLD, File, Piece


def may_use(user: Piece, source: Piece) -> bool:
    """A project's own code uses neither its tests nor its examples."""
    is_outside = source.file.role == "test" or is_sample(source.file.path)
    return not is_outside or user.file.role != "code" or is_sample(user.file.path)


def means(user: Piece, name: bytes, source: Piece, side: int) -> bool:
    """By the form of the use, and by what its file can see. Whose member it is, is not known."""
    if not user.file.is_parsed or not source.file.is_parsed:
        return False
    code, is_callee = user.code[side], name in user.callees
    is_qualified = list(map(bool, re.findall(rb"((?<!\.)\.|->)?\b%s\b" % name, code)))
    if not is_top_level(name, source, side):
        return user.file is source.file or any(is_qualified) or name + b":" in code or is_callee
    is_bare = (is_callee or not all(is_qualified)) and not _is_hidden(name, source, user, side)
    if shares_names(user.file, source.file, side):
        return is_bare
    # It may be reached through its package, under the package's name.
    folder = posixpath.basename(_folder(source.file, side))
    return any(
        module + b"." + name in code or (is_bare and user.file.sources[side].mentions(module))
        for module in filter(None, (module_of(source.file, side), folder))
    )


def spells_out(user: Piece, name: bytes, source: Piece, side: int) -> bool:
    return module_of(source.file, side) + b"." + name in user.code[side]


def is_top_level(name: bytes, source: Piece, side: int) -> bool:
    return name in source.file.sources[side].own_names


def are_namesakes(name: bytes, a: File, b: File, side: int) -> bool:
    """Two files that each have a function of that name, so neither is the other's prototype."""
    return a is not b and all(name in file.sources[side].own_functions for file in (a, b))


def shares_names(a: File, b: File, side: int) -> bool:
    """Whether each sees the other's top-level names with no import."""
    scope = a.scope if a.scope == b.scope else "file"
    is_beside = scope == "folder" and _folder(a, side) == _folder(b, side)
    return a is b or scope == "program" or is_beside


def module_of(file: File, side: int) -> bytes:
    """What an import calls it."""
    if file.scope == "folder":
        return posixpath.basename(_folder(file, side))
    return stem_of(file.pair.sides[side].path)


def changes_package(file: File) -> bool:
    is_renamed = file.pair.status == "renamed" and file.scope == "folder"
    return is_renamed and _folder(file, OLD) != _folder(file, NEW)


def import_of(piece: Piece, name: bytes, side: int) -> list[bytes]:
    """The words of the import by which it binds a name."""
    return [
        word
        for source, start, end in (piece.ranges(side) if name in piece.imports[side] else ())
        for each in source.touching(start, end)
        if each.kind == "import" and any(name == own.text for own in each.names)
        for word in source.used(each.start, each.end)
    ]


def _is_hidden(name: bytes, source: Piece, user: Piece, side: int) -> bool:
    """By the user's own function, unless its file also asks for the other, as a wrapper does."""
    text = user.file.sources[side]
    return (
        are_namesakes(name, user.file, source.file, side)
        and not text.mentions(module_of(source.file, side) + b"." + name)
        and name not in text.imported(0, text.lines.count)
    )


def _folder(file: File, side: int) -> bytes:
    return posixpath.dirname(file.pair.sides[side].path)
