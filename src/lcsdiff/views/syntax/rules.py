"""Load a Pygments lexer in a fraction of its usual time, which is more than a small diff takes.

Most of that goes on states that are never entered, and on classes that list all of Unicode's
letters. So a rule is compiled when it is first tried, and only for ASCII: see as_ascii().
"""

import re
from collections.abc import Callable, Collection
from functools import cached_property
from typing import Any, Protocol

from pygments.lexer import Lexer

from lcsdiff.regexes import compiled_later

_BEYOND_ASCII = compiled_later(r"[^\0-\x7f]")
_LISTED_LETTERS = compiled_later(r"([^\0-\x7f])(?:-?[^\0-\x7f])+")
# TypeScript's lexer takes the value in `{ key: value }` for a type.
_TYPE_AFTER_ANY_COLON = r"(\s*)(:)(\s*)([\w?.$]+)"
_LOOKS_ONLY = compiled_later(r"(?:\\b|\(\?<[!=][^()]*\))*")

Match = Callable[[str, int], re.Match[str] | None]


def as_ascii(code: str) -> str:
    """With a letter for each other character, so that offsets stay."""
    return code if code.isascii() else _BEYOND_ASCII.sub("x", code)


class _Words(Protocol):
    words: Collection[str]
    prefix: str
    suffix: str

    def get(self) -> str: ...


class Expression:
    """Stands in a lexer's table for the `match` of a compiled one."""

    def __init__(self, source: str | _Words, flags: int) -> None:
        self._source, self.flags = source, flags

    @cached_property
    def pattern(self) -> str:
        text = self._source if isinstance(self._source, str) else self._source.get()
        if text.endswith(_TYPE_AFTER_ANY_COLON):
            return "(?!)"
        return text if text.isascii() else _LISTED_LETTERS.sub(r"\1", text)

    @cached_property
    def compiled(self) -> re.Pattern[str]:
        return re.compile(self.pattern, self.flags)

    @property
    def match(self) -> Match:
        """For a little work. To compile a list of words takes as long as to lex a page."""
        words = self._source
        if isinstance(words, str) or self.flags & re.IGNORECASE or "compiled" in vars(self):
            return self.compiled.match
        if not _LOOKS_ONLY.fullmatch(words.prefix) or "" in words.words:
            return self.compiled.match
        by_letter: dict[str, list[str]] = {}
        for word in sorted(words.words, key=len, reverse=True):
            by_letter.setdefault(word[0], []).append(word)

        def match(code: str, at: int) -> re.Match[str] | None:
            for word in by_letter.get(code[at], ()):
                if code.startswith(word, at):
                    pattern = f"{words.prefix}({re.escape(word)}){words.suffix}"
                    if found := re.compile(pattern, self.flags).match(code, at):
                        return found
            return None

        return match

    def __call__(self, code: str, *bounds: int) -> re.Match[str] | None:
        return self.compiled.match(code, *bounds)


def with_quick_start(lexer: type[Lexer], *, lazily: bool) -> type[Lexer]:
    """Pygments' own loop would pay for laziness at every token."""

    def process(source: str | _Words, flags: int, _state: str) -> Any:
        expression = Expression(source, flags)
        return expression if lazily else expression.compiled.match

    return type(lexer.__name__, (lexer,), {"_process_regex": staticmethod(process)})
