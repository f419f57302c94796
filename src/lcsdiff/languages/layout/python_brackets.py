"""Which brackets and commas of a Python statement mean nothing.

return (a + b)      f(a, b,)      for (a, b) in c:      from a import (b)      class A():
"""

import keyword
import re
from collections.abc import Callable, Sequence

from lcsdiff.languages.layout.lexed import directly_in, partners
from lcsdiff.languages.layout.lexemes import Lexeme

_KEYWORDS = {word.encode() for word in keyword.kwlist} - {b"None", b"True", b"False"}
_MOST_NESTED = 3
_SOFT_KEYWORDS = b"match", b"case", b"print", b"exec"
_VALUE = re.compile(rb'[\w\x80-\xff")\]}]|\.[\d.]')
_ATOM = re.compile(
    rb'(?:[A-Za-z_]\w*+|[(\[{]|(?:\w\w? )?"(?: (?:\w\w? )?")*+)(?: (?:[(\[]|\. \w++))*+'
)
_ASSIGNING = frozenset(b"= += -= *= /= //= %= **= &= |= ^= <<= >>= @=".split())
_HEADS = frozenset(b"if elif while assert raise with except return del yield".split())
_BEFORE_A_VALUE = _ASSIGNING | {b"", b",", b"(", b"[", b"{", b":", b"->"}
_AFTER_A_VALUE = frozenset([b"", b",", b")", b"]", b"}", b":", b"as", b"for"])
_IN_A_VALUE = frozenset(b"and await else if in is lambda not or".split())
_NEEDING_THEM = _ASSIGNING | (_KEYWORDS - _IN_A_VALUE) | {b":=", b";", b"->"}
_LISTING_NAMES = b"import", b"from", b"global", b"nonlocal"
MAY_BE_NEEDLESS = re.compile(
    rb", [)\]}]|^\(|^class |[^\w)\]] \(|\b(?:%s) \(" % b"|".join(sorted(_KEYWORDS))
)


def needless(lexemes: Sequence[Lexeme], is_compared: Callable[[int], bool]) -> set[int]:
    texts = [each[0] for each in lexemes]
    dropped: set[int] = set()
    ends = partners(texts)
    texts.append(b"")  # at both ends
    head, has_lambda = texts[texts[0] == b"async"], b"lambda" in texts
    around: list[int] = []  # the brackets that stay, and are open
    for opener, closer in ends.items():
        while around and ends[around[-1]] < opener:
            around.pop()
        is_applied = _is_value(texts, opener - 1)
        if texts[closer - 1] == b"," and _may_end_in_a_comma(texts, ends, opener, is_applied):
            dropped.add(closer - 1)
        if texts[opener] != b"(":
            is_needless = False
        elif is_applied:
            is_needless = head == b"class" and opener == 2 == closer - 1
        else:
            is_needless = _only_groups(texts, ends, opener, dropped, head, len(around), has_lambda)
        if is_needless and is_compared(lexemes[opener][1]) and is_compared(lexemes[closer][1]):
            dropped.update((opener, closer))
        else:
            around.append(opener)
    return dropped


def _is_value(texts: list[bytes], place: int) -> bool:
    text = texts[place]
    return bool(_VALUE.match(text)) and text not in _KEYWORDS


def _may_end_in_a_comma(
    texts: list[bytes], ends: dict[int, int], opener: int, is_applied: bool
) -> bool:
    inside = directly_in(texts, ends, opener)
    if len(inside) < 2 or inside[-2] == b"," or b"for" in inside or inside[-2] == b"*":
        return False
    if inside.count(b",") > 1 and b"lambda" not in inside:
        return True
    # Else it would no longer be a tuple.
    if texts[opener] == b"(":
        is_call = is_applied and not (opener == 1 and texts[0] in _SOFT_KEYWORDS)
        return is_call or texts[opener - 1] == b"import"
    return texts[opener] == b"{" or not is_applied


def _only_groups(
    texts: list[bytes],
    ends: dict[int, int],
    opener: int,
    dropped: set[int],
    head: bytes,
    depth: int,
    has_lambda: bool,
) -> bool:
    before, after = opener - 1, ends[opener] + 1
    for _ in range(_MOST_NESTED):
        before, after = before - (before in dropped), after + (after in dropped)
    left, right, inside = texts[before], texts[after], directly_in(texts, ends, opener)
    if head in _LISTING_NAMES:
        return head == b"from" and texts[opener - 1] == b"import" and b"*" not in inside
    if head == b"with" and inside == [b"("]:  # which would then list the items
        return False
    if head == b"with" == texts[opener - 1] and right == b":" and b"," in inside[:-1]:
        return _NEEDING_THEM.intersection(inside) <= {b"as"} and b"*" not in inside
    if (
        not inside
        or not _NEEDING_THEM.isdisjoint(inside)
        or inside[0] in (b"@", b"if", b"else", b",")
    ):
        return False
    if not depth and head == b"for" and (left, right) in ((b"for", b"in"), (b"in", b":")):
        return before <= texts.index(b"in") and (b"," in inside or inside[0] != b"*")
    if b"," in inside and b"lambda" not in inside:
        starts = left in _ASSIGNING or left in (b"", b"return")
        return starts and right in (b"", b"=") and not depth and not has_lambda and texts[1] != b":"
    if b"," in inside or inside[0] in (b"*", b"**") or (b":" in inside and b"lambda" not in inside):
        return False
    is_parameter = left in (b"(", b",") and (has_lambda or (head == b"def" and depth == 1))
    if is_parameter or (left, right) == (b"", b":") or head == b"case":
        return False
    if right not in _AFTER_A_VALUE | {b"="} or left not in _BEFORE_A_VALUE | _HEADS:
        is_atom = _ATOM.fullmatch(b" ".join(inside)) and _KEYWORDS.isdisjoint(inside)
        return (
            bool(is_atom)
            and right not in (b'"', b":=", b"=")
            and left not in (b"as", b"@", b".", b"def", b"class", b"lambda")
        )
    return (right in _AFTER_A_VALUE or (right == b"=" and not depth)) and (
        left in _BEFORE_A_VALUE or (left in _HEADS and left == head and before < 2)
    )
