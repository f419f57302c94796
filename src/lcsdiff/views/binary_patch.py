"""The `GIT binary patch` form: new content, then old, each whole or as a delta from the other."""

import zlib
from base64 import b85encode
from collections.abc import Iterator
from string import ascii_letters

from lcsdiff.diff.words import common_ends

_LINE_BYTES = 52
_LENGTH_LETTERS = ascii_letters.swapcase().encode()
_MAX_INSERT = 127
_MAX_COPY = 0x10000
_MIN_COPY = 32


def binary_patch(old: bytes, new: bytes) -> Iterator[bytes]:
    yield b"GIT binary patch"
    for source, target in (old, new), (new, old):
        kind, size, packed = b"literal", len(target), zlib.compress(target, 1)
        delta = _delta(source, target)
        if delta and len(packed_delta := zlib.compress(delta, 1)) < len(packed):
            kind, size, packed = b"delta", len(delta), packed_delta
        yield b"%s %d" % (kind, size)
        for start in range(0, len(packed), _LINE_BYTES):
            piece = packed[start : start + _LINE_BYTES]
            yield b"%c%s" % (_LENGTH_LETTERS[len(piece) - 1], b85encode(piece, pad=True))
        yield b""


def _delta(source: bytes, target: bytes) -> bytes:
    """Copy the common ends and insert the middle. Empty where there is nothing to copy."""
    head, tail = (size if size >= _MIN_COPY else 0 for size in common_ends(source, target))
    if not head and not tail:
        return b""
    middle = target[head : len(target) - tail]
    inserts = (middle[start : start + _MAX_INSERT] for start in range(0, len(middle), _MAX_INSERT))
    return b"".join(
        [
            _varint(len(source)),
            _varint(len(target)),
            *_copies(0, head),
            *(bytes([len(piece)]) + piece for piece in inserts),
            *_copies(len(source) - tail, len(source)),
        ]
    )


def _copies(start: int, end: int) -> Iterator[bytes]:
    """The first byte has a bit for each byte of offset and size that is not zero."""
    for offset in range(start, end, _MAX_COPY):
        size = min(end - offset, _MAX_COPY) % _MAX_COPY
        fields = offset.to_bytes(4, "little") + size.to_bytes(2, "little")
        present = sum(1 << bit for bit, byte in enumerate(fields) if byte)
        yield bytes([0x80 | present]) + fields.replace(b"\0", b"")


def _varint(number: int) -> bytes:
    low, rest = number & 0x7F, number >> 7
    return bytes([low | 0x80]) + _varint(rest) if rest else bytes([low])
