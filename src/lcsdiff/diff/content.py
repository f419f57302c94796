"""Decide whether two blobs are text, and in which encoding."""

import codecs
from contextlib import suppress
from typing import NamedTuple

from lcsdiff.diff.options import DiffOptions
from lcsdiff.model import Blob

BYTES_SNIFFED = 8000  # git calls a file binary when these hold a NUL
SAME_TEXT = "; the text is the same"

# UTF-32LE comes first, because its mark starts with that of UTF-16LE.
_WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32LE",
    codecs.BOM_UTF32_BE: "UTF-32BE",
    codecs.BOM_UTF16_LE: "UTF-16LE",
    codecs.BOM_UTF16_BE: "UTF-16BE",
}
WIDE_MARKS = tuple(_WIDE_MARKS)


class Text(NamedTuple):
    data: bytes
    encoding: str = ""  # what `data` was decoded from; empty when it is the file's own bytes


def texts_of(old: Blob, new: Blob, options: DiffOptions) -> tuple[Text, Text] | None:
    """What to diff, or None for a binary file."""
    first, second = text_of(old, options), text_of(new, options)
    if first is None or second is None:
        return None
    # A file converted to or from UTF-8 has one side that was not to be decoded.
    if first.encoding and first.data == new.data != old.data:
        return first, Text(new.data)
    if second.encoding and second.data == old.data != new.data:
        return Text(old.data), second
    return first, second


def decode_marked(data: bytes) -> Text:
    """UTF-16 or UTF-32 with a byte-order mark, as UTF-8. Anything else stays as it is."""
    if data.startswith(WIDE_MARKS):
        for mark, encoding in _WIDE_MARKS.items():
            if data.startswith(mark) and (text := _decode(data[len(mark) :], encoding)):
                return text
    return Text(data)


def encoding_change(old: Text, new: Text) -> str:
    """A sentence on how the encoding changed, or nothing."""
    if old.data != new.data and not (any(old) and any(new)):  # an empty file has no encoding
        return ""
    marked = any(text.encoding or text.data.startswith(codecs.BOM_UTF8) for text in (old, new))
    # ASCII is a part of every unmarked encoding.
    if not marked and (old.data.isascii() or new.data.isascii()):
        return ""
    before, after = _label(old), _label(new)
    if before == after:
        return ""
    same = old.data.removeprefix(codecs.BOM_UTF8) == new.data.removeprefix(codecs.BOM_UTF8)
    return f"encoding changed from {before} to {after}" + (SAME_TEXT if same else "")


def text_of(blob: Blob, options: DiffOptions) -> Text | None:
    if blob.converted is not None:
        return Text(blob.converted)
    text = Text(blob.data)
    if not options.binary:
        text = decode_marked(blob.data)
        named = options.encoding or blob.traits.encoding
        if named and blob.data and not blob.data.startswith((*WIDE_MARKS, codecs.BOM_UTF8)):
            text = _decode(blob.data, named) or text
    binary = blob.traits.binary
    if binary is None:
        binary = text.data.find(0, 0, BYTES_SNIFFED) >= 0
    return None if binary and not options.text else text


def _decode(data: bytes, encoding: str) -> Text | None:
    """Decode only what can be encoded back, so that two contents never become one."""
    with suppress(ValueError, LookupError):
        text = data.decode(encoding, "surrogateescape")
        if "\0" not in text and text.encode(encoding, "surrogateescape") == data:
            return Text(text.encode(errors="surrogateescape"), encoding)
    return None


def _label(text: Text) -> str:
    if text.encoding:
        return text.encoding + (" with BOM" if text.encoding in _WIDE_MARKS.values() else "")
    if text.data.startswith(codecs.BOM_UTF8):
        return "UTF-8 with BOM"
    try:
        text.data.decode()
    except UnicodeDecodeError:
        return "a legacy encoding"
    return "UTF-8"
