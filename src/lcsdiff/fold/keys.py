"""When two edits are the same edit.

fetch_user → load_user      by the words that change, in any letter case
, ctx                       by its tokens
1.0 → 1.1                   with no name in it, only together with its neighbours
import os                   whole lines, by their text and their depth
"""

import re
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from lcsdiff.diff.lines import Lines, letters
from lcsdiff.fold.alignment import Row
from lcsdiff.languages.layout.tokens import GAP, INDENT, MARK, Tokens
from lcsdiff.languages.plain.statements import indent_of
from lcsdiff.languages.plain.text import names_in
from lcsdiff.model import Change

LINE_ENDINGS = ((b"\n",), (b"\r\n",)), ((b"\r\n",), (b"\n",))
CLOSING = "closing"  # it only closes a bracket that an earlier edit opened

# What is put in is a short insertion, or else it is new each time.
_MOST_LINES_ADDED = 2
_MOST_BYTES = 5000, 200  # removed, and added
_NOTICE = re.compile(rb"(?:[ \t]*+(?:(?:#++|//++|/\*++|\*++/?|--)(?:[ \t].*+)?)?\r?\n)++")
_OPERATOR = re.compile(rb"[-+*/%&|^<>?]|[=!]=|(?:and|or|if|in|is)\Z")
_NEIGHBOURS_SEARCHED = 8
_NAME = re.compile(rb"[A-Za-z_\x80-\xff]")
_WHOLE_NAME = re.compile(rb"[A-Za-z_\x80-\xff][\w\x80-\xff]*+")
_PARTS = re.compile(rb"[A-Z]+(?![a-z])|[A-Z]?[a-z]++|\d++|_|[\x80-\xff]++")
# Words that say no more by themselves than a number or an operator does.
_AS_SIGNS = frozenset(
    b"""true false none null nil undefined yes no on off and or not is in
    break continue return pass else end""".split()
)
_NO_LETTERS = bytes(byte if byte == ord("_") else ord("x") for byte in range(256))
_STYLE = re.compile(
    rb"(?P<in_snake_case>[a-z\d]++(?:_[a-z\d]++)++)|(?P<IN_CAPITALS>[A-Z\d]++(?:_[A-Z\d]++)++)"
    rb"|(?P<inCamelCase>[a-z][a-z\d]*+[A-Z][A-Za-z\d]*+)|(?P<InPascalCase>[A-Z][a-z][A-Za-z\d]*+)"
)
_OPENERS, _CLOSERS = frozenset((b"(", b"[", b"{")), frozenset((b")", b"]", b"}"))


class Rename(NamedTuple):
    """The parts that change, in lower case unless their case changes too."""

    old: tuple[bytes, ...]
    new: tuple[bytes, ...]
    is_exact: bool = False
    underscores: tuple[bytes, ...] = ()  # that do not just part those words


class Bare(NamedTuple):
    """An edit with no name in it."""

    old: tuple[bytes, ...]
    new: tuple[bytes, ...]
    before: tuple[bytes, ...]
    after: tuple[bytes, ...]


def key_of(
    edit: Change, rows: Sequence[Row], tokens: Sequence[Tokens], sides: Sequence[Lines]
) -> Hashable:
    ranges = edit[:2], edit[2:]
    side = int(edit.old_start == edit.old_end)
    if len({*ranges[1 - side]}) == 1 and all(map(rows[side].starts_line, ranges[side])):
        first, last = rows[side].lines[ranges[side][0]], rows[side].lines[ranges[side][1] - 1]
        if letters(sides[side].block(first, last + 1)):
            return key_of_lines(side, sides[side], first, last + 1)
    for own, (start, end), most in zip(tokens, ranges, _MOST_BYTES, strict=True):
        if start < end and own.ends[end - 1] - own.starts[start] > most:
            return None
    old, new = (tuple(own.texts[slice(*each)]) for own, each in zip(tokens, ranges, strict=True))
    if len(old) == 1 == len(new) and all(map(_WHOLE_NAME.fullmatch, old + new)):
        return (
            renaming(old[0], new[0])[0]
            if any(map(is_name, old + new))
            else _bare(old, new, edit, rows[1])
        )
    if len({*rows[1].lines[slice(*ranges[1])]}) > _MOST_LINES_ADDED + new.count(b"\n") // 2:
        return None
    signs = [text for text in old + new if text[:1] != MARK and not text.isspace()]
    if old + new == (GAP,):
        return _bare(old, new, edit, rows[1])
    if not signs:
        key = tuple({*old}), tuple({*new})
        return key if key in LINE_ENDINGS and len(old) == len(new) else None
    # `-> None` says enough, where `None`, or `True` for `False`, does not.
    is_phrase = len(signs) > 1 + bool(old and new) and any(map(bytes.isalpha, signs))
    if is_phrase or any(map(is_name, signs)):
        return old, new
    return CLOSING if _CLOSERS.issuperset(signs) else _bare(old, new, edit, rows[1])


def _bare(old: tuple[bytes, ...], new: tuple[bytes, ...], edit: Change, row: Row) -> Bare | None:
    before = row.keys[max(edit.new_start - _NEIGHBOURS_SEARCHED, 0) : edit.new_start][::-1]
    after = row.keys[edit.new_end : edit.new_end + _NEIGHBOURS_SEARCHED]
    if old + new == (b"{",) and before[:1] in ([b")"], [b"else"]):  # round one statement
        return Bare(old, new, (b"head",), ())
    if lead := _up_to_a_name(before):
        next_sign = [text for text in after if not text.isspace()][: bool(old and new)]
        return Bare(old, new, lead, tuple(text for text in next_sign if text[:1] != MARK))
    return Bare(old, new, (), _up_to_a_name(after)) if _up_to_a_name(after) else None


def operators_by(opening: Change, closing: Change, row: Row) -> tuple[bool, bool]:
    """Whether there is one between the two, and one after: `f(a + b)` is not `f(a) + b`.

    In braces, a second statement is as an operator.
    """
    depth, statements, is_inside = 0, 0, False
    for key in row.keys[opening.new_end : min(closing.new_start, opening.new_end + _MOST_BYTES[1])]:
        depth += (key in _OPENERS) - (key in _CLOSERS)
        is_inside = is_inside or (not depth and bool(_OPERATOR.match(key)))
        statements += not depth and key in (b";", b"\0;", b"}")
    if b"}" in row.keys[closing.new_start : closing.new_end] and statements:
        return statements > 1, False
    after = [key for key in row.keys[closing.new_end : closing.new_end + 2] if key != b" "]
    return is_inside, any(map(_OPERATOR.match, after[:1]))


def renaming(old: bytes, new: bytes) -> tuple[Rename, tuple[bytes, ...], tuple[bytes, ...]]:
    """With the words of the name before and after what changes, in lower case."""
    if (
        len(words := words_of(old)) > 1
        and words == words_of(new)
        and (styles := _styles_of(old, new))
    ):
        return Rename(styles[:1], styles[1:], is_exact=True), (), ()
    was, now = _PARTS.findall(old), _PARTS.findall(new)
    for short, long in (was, now), (now, was):  # `fName` to `name` only loses its `f`
        if (
            0 < len(short) < len(long)
            and short[0].islower()
            and long[-len(short)] == short[0].title()
        ):
            long[-len(short)] = short[0]
    head = tail = 0
    while head < min(len(was), len(now)) and was[head] == now[head]:
        head += 1
    while head + tail < min(len(was), len(now)) and was[-1 - tail] == now[-1 - tail]:
        tail += 1
    gone, come = (b"".join(parts[head : len(parts) - tail]) for parts in (was, now))
    is_alike = not gone or not come or _case_of(gone) == _case_of(come)
    if not is_alike or gone.lower() == come.lower() or (gone + come).isdigit():
        return Rename((old,), (new,), is_exact=True), (), ()
    around = (words_of(b"".join(parts)) for parts in (was[:head], was[len(was) - tail :]))
    spare = tuple(
        b"".join(re.findall(rb"^_+.|__+|._+$", text)).translate(_NO_LETTERS)
        for text in (gone, come)
    )
    key = Rename(words_of(gone) or (gone,), words_of(come) or (come,), underscores=spare)
    return key, next(around), next(around)


def _styles_of(*names: bytes) -> tuple[bytes, ...]:
    """If each is written in a usual way, which."""
    found = [_STYLE.fullmatch(name) for name in names]
    return tuple(each.lastgroup.encode() for each in found if each and each.lastgroup) * all(found)


def words_of(name: bytes) -> tuple[bytes, ...]:
    return tuple(part.lower() for part in _PARTS.findall(name) if part != b"_")


def one_by_one(edit: Change, old: Row, new: Row) -> Iterator[Change]:
    """`Atom atom` to `Cell cell` is two renames."""
    size = edit.old_end - edit.old_start
    names = (*old.keys[slice(*edit[:2])], *new.keys[slice(*edit[2:])]) if 1 < size < 4 else ()
    if len(names) != 2 * size or not names or not all(map(_WHOLE_NAME.fullmatch, names)):
        yield edit
        return
    for i, j in zip(range(*edit[:2]), range(*edit[2:]), strict=True):
        yield Change(i, i + 1, j, j + 1)


def opens_a_bracket(edit: Change, old: Row, new: Row) -> bool:
    sides = old.keys[edit.old_start : edit.old_end], new.keys[edit.new_start : edit.new_end]
    return any(
        sum(map(_OPENERS.__contains__, keys)) > sum(map(_CLOSERS.__contains__, keys))
        for keys in sides
    )


def is_name(text: bytes) -> bool:
    return bool(_NAME.match(text)) and text.lower() not in _AS_SIGNS


def _case_of(text: bytes) -> tuple[bool, bool]:
    return text[:1].isupper(), text[1:].isupper()


def _up_to_a_name(texts: Sequence[bytes]) -> tuple[bytes, ...]:
    for count, text in enumerate(texts, 1):
        if is_name(text):
            return tuple(each for each in texts[:count] if not each.isspace())
        if text in (INDENT, b"\n"):
            break
    return ()


def key_of_lines(side: int, lines: Lines, start: int, end: int) -> Hashable:
    """Their text, and whether each is deeper than the line before, or less deep."""
    size = lines.starts[end] - lines.starts[start]
    if size > _MOST_BYTES[0]:
        return None
    texts = [line for line in lines.bare(start, end) if line.strip()]
    is_long = side and (size > _MOST_BYTES[1] or len(texts) > _MOST_LINES_ADDED)
    if is_long and not _NOTICE.fullmatch(lines.block(start, end)):  # such as a licence
        return None
    if not any(map(is_name, names_in(b" ".join(texts)))):
        return None
    above = [line for line in lines.bare(max(start - 3, 0), start) if line.strip()][-1:] or [b""]
    steps = ((b > a) - (b < a) for a, b in pairwise(map(indent_of, above + texts)))
    return side, tuple(zip(steps, map(bytes.strip, texts), strict=True))
