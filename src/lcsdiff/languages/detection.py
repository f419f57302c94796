"""Which language a file is in: by `linguist-language`, else by its name, else by its `#!` line."""

import os
import posixpath
import re
from functools import cache
from importlib import import_module

from lcsdiff.languages import known
from lcsdiff.languages.language import Language
from lcsdiff.regexes import compiled_later
from lcsdiff.text import from_os

_BYTES_SEEN = 50_000
_PROGRAM = compiled_later(
    rb"(?:\xef\xbb\xbf)?#![ \t]*+(?:\S*/)?(?:env[ \t]++(?:(?:-|\w+=)\S*+[ \t]++)*+(?:\S*/)?)?"
    rb"([A-Za-z-]++)[\d.]*+(?!\S)"
)


@cache
def known_languages() -> list[Language]:
    """Each file of known/ is one, so that adding a file is all it takes."""
    files = sorted(name for name in os.listdir(known.__path__[0]) if name[0].isalpha())
    names = (name.removesuffix(".py") for name in files if name.endswith(".py"))
    return [import_module(f"{known.__name__}.{name}").LANGUAGE for name in names]


def language_of(path: bytes, data: bytes, linguist_language: str = "") -> Language | None:
    """None for any that has no file in known/."""
    if linguist_language:
        return _best(_having("names", linguist_language), b"")
    name = from_os(posixpath.basename(path))
    found = _having("files", name) or _having("files", posixpath.splitext(name)[1])
    return _best(found or _having("programs", program_of(data)), data[:_BYTES_SEEN])


def program_of(data: bytes) -> str:
    """What its `#!` line starts, without a version."""
    return found[1].decode() if (found := _PROGRAM.match(data, 0, 200)) else ""


@cache
def _having(field: str, word: str) -> list[Language]:
    return [
        each for each in known_languages() if word.lower() in getattr(each, field).lower().split()
    ]


def _best(found: list[Language], head: bytes) -> Language | None:
    def claim(language: Language) -> int:
        return (1 if re.search(language.hint, head) else -1) if language.hint else 0

    return max(found, key=claim) if len(found) > 1 else next(iter(found), None)
