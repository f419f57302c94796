"""What a JavaScript or TypeScript module starts or stops exporting, and the imports of that.

Names alone do not show it: `export default function f` and `export function f` both define `f`.
"""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from lcsdiff.languages.source import Source
from lcsdiff.split.grouping.order import Need, needs_on
from lcsdiff.split.pieces import NEW, OLD, File, Piece, by_file

_SUFFIX = re.compile(rb"\.[cm]?[jt]sx?$")
_EXPORT = re.compile(
    rb"(?m)^export\s++(?:(default)\b|(?:type\s++)?\{([^{}]*+)\}|(?:(?:declare|abstract|async"
    rb"|function|class|const|let|var|interface|type|enum)\b[\s*]*+)++([\w$]++))"
)
_IMPORT = re.compile(
    rb"(?m)^(?:import|export)\s++(?:type\s++)?([\w$]++)?[\s,]*+(?:\{([^{}]*+)\}\s*+)?"
    rb"from\s*+['\"](\.[^'\"\n]*+)"
)
_LISTED = re.compile(rb"(?:type\s++)?([\w$]++)(?:\s++as\s++([\w$]++))?")


class _Export(NamedTuple):
    module: bytes  # its path, with no suffix and no `index`
    name: bytes


_Places = dict[_Export, list[int]]  # the offsets of the words that make or ask for each


def with_their_imports(pieces: Sequence[Piece]) -> Iterator[Need]:
    """An export is there before an import of it, and goes after that."""
    files = by_file(p for p in pieces if p.file.is_parsed and _SUFFIX.search(p.file.path))
    for side in NEW, OLD:
        makers: dict[_Export, list[Piece]] = {}
        for file, own in files.items():
            if file.pair.status == "modified":  # a whole file has its own rule
                kept = _exports(file, 1 - side)
                changed = {e: at for e, at in _exports(file, side).items() if e not in kept}
                makers |= {each: _holding(own, at, side) for each, at in changed.items()}
        for file, own in files.items() if makers else ():
            for each, at in _imports(file, side).items():
                if each in makers:
                    yield from needs_on(side, product(makers[each], _holding(own, at, side)))


def _exports(file: File, side: int) -> _Places:
    found: _Places = defaultdict(list)
    module = _module(file.path)
    for match in _EXPORT.finditer(_code(file.sources[side])):
        for word in _LISTED.finditer(match.string, *match.span(match.lastindex or 0)):
            found[_Export(module, word[2] or word[1])].append(word.start())
    return found


def _imports(file: File, side: int) -> _Places:
    found: _Places = defaultdict(list)
    source, folder = file.sources[side], posixpath.dirname(file.pair.sides[side].path)
    code = _code(source)
    for match in _IMPORT.finditer(source.lines.data):
        if code.startswith(match[0][:6], match.start()):  # so in no comment or string
            module = _module(posixpath.join(folder, match[3]))
            words = _LISTED.finditer(code, *match.span(2)) if match[2] else ()
            names = [(word[1], word.start()) for word in words]
            for name, at in names + [(b"default", match.start(1))] * bool(match[1]):
                found[_Export(module, name)] += at, match.start(3)
    return found


def _holding(pieces: Sequence[Piece], offsets: Sequence[int], side: int) -> list[Piece]:
    return [
        piece
        for piece in pieces
        if any(
            source.lines.starts[start] <= at < source.lines.starts[end]
            for source, start, end in piece.ranges(side)
            for at in offsets
        )
    ]


def _module(path: bytes) -> bytes:
    path = _SUFFIX.sub(b"", posixpath.normpath(path))
    return (posixpath.dirname(path) or b".") if posixpath.basename(path) == b"index" else path


def _code(source: Source) -> bytes:
    return source.code(0, source.lines.count)
