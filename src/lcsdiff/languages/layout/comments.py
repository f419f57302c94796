"""A comment is its words, however they are wrapped, unless a tool may obey it."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from operator import itemgetter

from lcsdiff.languages.layout.lexemes import CODE, EXACT, TEXT, Lexeme, mark, text_between
from lcsdiff.languages.layout.tokens import BOM
from lcsdiff.languages.outline import Span

_OBEYED = re.compile(
    rb"""(?x) \A\#! | \A//(?:[a-z]++:\S|export[ ]|line[ ]|extern[ ]|sys\w*+\s|[\#@]) | \\u00
    | (?i:noqa|nolint|nosec|nosonar|noinspection|nosemgrep|lcov_excl|fall.?thr(?:ough|u)\W*+\Z)
    | \A\W*+(?:type|fmt|pylint|pyright|mypy|ruff|flake8|isort|yapf|pragma|cython|rubocop|standard
        |typed|frozen_string_literal|coverity|CHECKSTYLE|IWYU[ ]pragma|lint|(?:Unordered[ ])?Output)
        [:\[]
    | \A\W*+(?:eslint|tslint|jshint|oxlint|stylelint|shellcheck|yamllint|cppcheck|clang-format
        |istanbul|[cv]8[ ]ignore|[a-z]++-ignore|SBATCH|PBS|cloud-config|compdef|webpack[A-Z])
    | coding[:=] | \+build | @ts- | @(?:no)?flow | @jsx | __PURE__ | <reference | \$Flow | \$NON-NLS
    """
)
_OPENER = re.compile(rb"/\*[*!]?(?!/)|//[/!]?|\#++|--|")
_STARS = re.compile(rb"[ \t]*+\*++(?!/)")
_MORE_ON_THE_LINE = re.compile(rb"[ \t]*+[\w(]")
_AT_THE_TOP = re.compile(rb"\A#!|coding[:=]")
_WORDS = re.compile(rb"\S++")
_LINES = re.compile(rb"[^\n]++")


def comment_lexemes(data: bytes, comments: Sequence[Span]) -> list[Lexeme]:
    found: list[Lexeme] = []
    opener, last_end, has_words, is_code = b"", 0, False, False
    for start, end in comments:
        if _OBEYED.search(data[start:end]):
            is_program = data.startswith(b"#!", start)  # which a CR would make another
            end -= data.endswith(b"\r", start, end) and not is_program
            found += text_between(start, end, EXACT if is_program else TEXT), mark(b"#", end)
            opener = b""
            continue
        match = _OPENER.match(data, start, end)
        assert match
        is_block = match[0].startswith(b"/*")
        if match[0] == opener != b"" and not is_block and data[last_end:start].isspace():
            found.pop()
        else:
            found.append((match[0] or b"#", start, match.end(), CODE))
            has_words = is_code = False
        opener, last_end = match[0], end
        body_end = end - 2 * (is_block and data.endswith(b"*/", match.end(), end))
        for line in _LINES.finditer(data, match.end(), body_end):
            stars = is_block and line.start() > match.end() and _STARS.match(data, *line.span())
            words = list(_WORDS.finditer(data, stars.end() if stars else line.start(), line.end()))
            # An example in a fence may be run as a test.
            is_fence = bool(words) and words[0][0].startswith(b"```")
            is_code ^= is_fence
            for word in words:
                space = b"\n" if (is_code or is_fence) and word is words[0] else b" "
                found += [(space, word.start(), word.start(), CODE)] * has_words
                found.append(text_between(*word.span()))
                has_words = True
        found.append(mark(b"#", max(found[-1][2], body_end * is_block)))
    return found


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
