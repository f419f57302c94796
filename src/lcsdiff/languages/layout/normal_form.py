"""The tokens of some lines of a file: in its language's normal form, or else byte for byte."""

import posixpath
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from lcsdiff.languages.language import Language
from lcsdiff.languages.layout.tokens import Tokens
from lcsdiff.languages.outline import Span
from lcsdiff.languages.parser.limits import Failure

_PROSE = b".md", b".markdown", b".rst"


def can_read(layout: str, data: bytes) -> bool:
    return bool(_reader(layout).can_read(data))


def _reader(layout: str) -> Any:
    return import_module(f"{__package__}.{layout}").Layout


def layout_of(path: bytes, language: Language | None) -> str:
    """The module of this folder that has its rules, if any has."""
    if language:
        return language.layout
    return "prose" if posixpath.splitext(path)[1].lower() in _PROSE else ""


def normal_form(
    data: bytes, spans: Sequence[Span], layout: str, language: Language | None
) -> list[Tokens] | Failure:
    """For each span of whole lines. They are in order, and do not overlap."""
    reader = _reader(layout)
    if language and hasattr(reader, "visit"):
        from lcsdiff.languages.parser.requests import Request, ask

        found: list[Tokens] | Failure = ask(Request("tokens", language, data, spans))
    else:
        found = reader(data, spans).read()
    return found
