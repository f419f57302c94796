"""A comment is its words, however they are wrapped, unless a tool may obey it."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import takewhile
from operator import itemgetter

from lcsdiff.languages.layout.lexemes import CODE, Lexeme, mark, text_between
from lcsdiff.languages.layout.tokens import BOM, GAP
from lcsdiff.languages.outline import Span

_OBEYED = re.compile(
    rb"""(?x) \A\#! | \A//(?:[a-z]++:\S|export[ ]|line[ ]|extern[ ]|sys\w*+\s|[\#@]) | \\u00
    | (?i:noqa|nolint|nosec|nosonar|noinspection|nosemgrep|lcov_excl|fall.?thr(?:ough|u)\W*+\Z)
    | \A\W*+(?:type|fmt|pylint|pyright|mypy|ruff|flake8|isort|yapf|pragma|cython|rubocop|standard
        |typed|frozen_string_literal|coverity|CHECKSTYLE|IWYU[ ]pragma|lint|(?:Unordered[ ])?Output)
        [:\[]
    | \A\W*+(?:eslint|tslint|jshint|oxlint|stylelint|shellcheck|yamllint|cppcheck|clang-format
        |istanbul|[cv]8[ ]ignore|[a-z]++-ignore|SBATCH|PBS|cloud-config|compdef|webpack[A-Z])
    | \A\W*+[\w-]++:\s?(?:ignore|allow|disable|skip) | \A\#(?:\$|[ ]///|[ ]?pragma|\#\#[ ]BEGIN)
    | DO[ ]NOT[ ]EDIT | Code[ ]generated | coding[:=]
    | \+build | @ts- | @(?:no)?flow | @jsx | __PURE__ | <reference | \$Flow | \$NON-NLS
    """
)
_OPENER = re.compile(rb"/\*[*!]?(?!/)|//[/!]?|\#++|--|")
_STARS = re.compile(rb"[ \t]*+\*++(?!/)")
_MORE_ON_THE_LINE = re.compile(rb"[ \t]*+[\w(]")
_AT_THE_TOP = re.compile(rb"\A#!|coding[:=]")
_TAG = re.compile(rb"[@+][a-z]")
_BYTES_ABOVE = 4000
_WORDS = re.compile(rb"\S++")
_LINES = re.compile(rb"[^\n]++")


def comment_lexemes(data: bytes, comments: Sequence[Span]) -> list[Lexeme]:
    found: list[Lexeme] = []
    run, last_end = _Run(data, b"", 0), 0
    for start, end in comments:
        match = _OPENER.match(data, start, end)
        assert match
        opener, is_block = match[0], match[0].startswith(b"/*")
        gap, is_obeyed = data[last_end:start], bool(_OBEYED.search(data[start:end]))
        follows = gap.isspace() and not (is_obeyed and gap.count(b"\n") > 1)
        if opener == run.opener != b"" and not is_block and follows:
            found.pop()
        else:
            found.append((opener or b"#", start, match.end(), CODE))
            run = _Run(data, opener, start)
        body_end = end - 2 * (is_block and data.endswith(b"*/", match.end(), end))
        run.is_obeyed = run.is_obeyed or is_obeyed
        for line in _LINES.finditer(data, match.end(), body_end):
            stars = is_block and line.start() > match.end() and _STARS.match(data, *line.span())
            found += run.lexemes_of(stars.end() if stars else line.start(), line.end())
        has_cr = data.startswith(b"#!", start) and data.endswith(b"\r", start, end)
        found.append(mark(b"#" + b"\r" * has_cr, max(found[-1][2], body_end * is_block)))
        last_end = end
    return found


class _Run:
    """One block comment, or line comments that follow each other."""

    def __init__(self, data: bytes, opener: bytes, start: int) -> None:
        self._data, self.opener = data, opener
        above = data[max(start - _BYTES_ABOVE, 0) : start].split(b"\n")[-2::-1] if opener else []
        own = list(takewhile(lambda line: line.startswith(opener), map(bytes.strip, above)))
        self._is_fenced = bool(sum(b"```" in line for line in own) % 2)
        self.is_obeyed = any(map(_OBEYED.search, own))
        self._gap = b""  # before the next word

    def lexemes_of(self, start: int, end: int) -> Iterator[Lexeme]:
        words = list(_WORDS.finditer(self._data, start, end))
        if not words:
            return
        first, is_fence = words[0].start(), words[0][0].startswith(b"```")
        is_example = self.opener in (b"///", b"//!") and first - start > 4
        if self.is_obeyed or self._is_fenced or is_fence or is_example:
            yield b"\n", start, start, CODE
            yield text_between(start, words[-1].end())
            self._gap, self._is_fenced = b"\n", self._is_fenced != is_fence
            return
        if self._gap and _TAG.match(self._data, first):
            self._gap = b"\n"
        for word in words:
            yield from [(self._gap, word.start(), word.start(), CODE)] * bool(self._gap)
            yield text_between(*word.span())
            self._gap = GAP


def pins(data: bytes, comments: Sequence[Span], code: Sequence[Lexeme]) -> Iterator[Lexeme]:
    """Marks that tie such a comment to the ends of its line or, if it stands alone, the next."""
    for start, end in comments:
        if not _OBEYED.search(data[start:end]) or _MORE_ON_THE_LINE.match(data, end):
            continue
        line = data.rfind(b"\n", max(start - 1000, 0), start) + 1 or max(start - 1000, 0)
        if data[line:start].removeprefix(BOM).strip():
            first = bisect_left(code, line, key=_START)
            yield mark(b"line", min([start, *(each[1] for each in code[first : first + 1])]))
        elif (
            _AT_THE_TOP.search(data[start:end])
            and (above := data.count(b"\n", 0, min(start, 400))) < 2
        ):
            yield mark(b"line %d%s" % (above, data[line:start]), start)
        elif not data[end : end + 200].partition(b"\n")[2].partition(b"\n")[0].strip():
            yield mark(b"alone", start)
        else:
            after = data.find(b"\n", data.find(b"\n", end, end + 200) + 1, end + 2000)
            if after > 0 and (last := bisect_left(code, after, key=_START)):
                yield mark(b"line", max(code[last - 1][2], end))


_START = itemgetter(1)
