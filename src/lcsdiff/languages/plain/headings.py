"""The heading of a part of a document, in Markdown, reStructuredText or AsciiDoc."""

import re

_HEADING = re.compile(
    rb"(?m)^(?:(?:#++|=++) ++(\w.{1,60}?)[ #]*+|(\w.{1,60}?)\r?\n[-=~^]{3,}+)\r?$"
)
_BYTES_SEARCHED = 20_000


def first_heading(text: bytes) -> bytes:
    found = _HEADING.search(text)
    return found[1] or found[2] if found else b""


def heading_above(data: bytes, offset: int) -> bytes:
    found = _HEADING.findall(data, max(offset - _BYTES_SEARCHED, 0), offset)
    return b"".join(found[-1]) if found else b""
