"""What is read of a file, by a parser or by the plain fallback. Ranges are half-open."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

Span = tuple[int, int]  # of bytes
# A container, such as a class, is whole with any of its members. Broken text did not parse.
Kind = Literal["function", "container", "import", "other", "broken"]


class Name(NamedTuple):
    line: int
    text: bytes


class Statement(NamedTuple):
    """One item at the top of a file or in a definition. What is in a function is not read."""

    start: int  # its first line, or that of its decorators
    end: int
    kind: Kind = "other"
    names: Sequence[Name] = ()  # that it defines, or as an import binds
    label: bytes = b""  # what to call it: its first name, or else a key or the like
    decorators: Sequence[bytes] = ()
    members: Sequence["Statement"] = ()
    is_required: bool = False  # its neighbours do not read the same without it
    owner: bytes = b""  # the type whose method it is, though it stands outside that


class Outline(NamedTuple):
    statements: Sequence[Statement]
    comments: Sequence[Span]  # in order; no comment or string is in another
    strings: Sequence[Span]
    blocks: Sequence[Span] = ()  # those that a word closes
