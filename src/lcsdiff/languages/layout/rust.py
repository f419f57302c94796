"""Rust: a list may end in a comma, and an arm or a closure may have braces round one value."""

import re
from collections.abc import Iterator

from lcsdiff.languages.layout import c, lexed
from lcsdiff.languages.layout.lexemes import CODE, Lexeme

_DEEPEST_COMMENT = 8
_KEYWORDS = frozenset(
    b"as box break const dyn else for if impl in let match move mut ref return where while".split()
)
_LEAVING = b"return", b"break", b"continue"
_BEFORE_A_CLOSURE = b"(", b",", b"=", b"move", b":"


def _comment(depth: int) -> bytes:
    inner = _comment(depth - 1) if depth else rb"/\*[\s\S]*+"
    return rb"/\*(?:[^*/]++|\*(?!/)|/(?!\*)|%s)*+(?:\*/)?" % inner


class Layout(lexed.Lexed):
    literals = re.compile(
        rb"//.*+|" + _comment(_DEEPEST_COMMENT) + rb'|"(?<=r")[^"]*+"?'
        rb'|\#(?<=r\#)(\#*+)"[\s\S]*?(?:"\#\1|\Z)|"(?:[^"\\]++|\\[\s\S])*+"?'
        rb"|'(?:\\.[^'\n]{0,9}+|[\x80-\xff]++|[^'\\\n])'"
    )
    code = re.compile(
        rb"\d\w*+(?:\.\d\w*+|\.(?![.\w]))?(?:(?<=[eE])[-+]\d\w*+)?|'?(?:r\#)?[\w\x80-\xff]++"
        rb"|\.\.[.=]?|[-=]>|::|&&|\|\||(?:<<|>>|[-+*/%&|^!=<>])=?|\S"
    )
    nesting = b"()[]"

    def normal(self, lexemes: list[Lexeme], start: int) -> list[Lexeme]:
        lexemes = list(c.with_angles_apart(self._with_prefixes(lexemes)))
        texts = [each[0] for each in lexemes] + [b""]
        ends, dropped, commas_after = lexed.partners(texts), {*_ends_of_bounds(texts)}, set()
        for opener, closer in ends.items():
            inside = lexed.directly_in(texts, ends, opener)
            if b"$" in inside or not inside:
                continue
            if texts[closer - 1] == b"," and _may_end_in_a_comma(texts, opener, inside):
                dropped.add(closer - 1)
            if texts[opener] != b"{":
                continue
            if inside[-1] == b";" and _last_statement(inside)[0] in _LEAVING:
                dropped.add(closer - 1)
                inside.pop()
            is_arm = texts[opener - 1] == b"=>" and texts[closer + 1] not in (b";", b".", b"?")
            if is_arm and texts[closer + 1] not in (b",", b"}", b""):
                commas_after.add(closer)
            is_bare = not {b";", b"#", b",", b":"}.intersection(inside)
            if is_bare and all(self.is_compared(lexemes[n][1]) for n in (opener, closer)):
                dropped.update((opener, closer) * (is_arm or _is_closure(texts, opener, closer)))
        found = []
        for place, each in enumerate(lexemes):
            found += [lexed.as_text(each)] * (place not in dropped)
            found += [(b",", each[1], each[1], CODE)] * (place in commas_after)
        return found

    def _with_prefixes(self, lexemes: list[Lexeme]) -> Iterator[Lexeme]:
        for text, start, end, kind in lexemes:
            is_prefix = (
                text in (b"b", b"r", b"br", b"c", b"cr") and self.data[end : end + 1] in b"\"'#"
            )
            yield text + b'"' * is_prefix, start, end, kind


def _last_statement(inside: list[bytes]) -> list[bytes]:
    ends = [place for place, text in enumerate(inside[:-1]) if text == b";"]
    return inside[ends[-1] + 1 :] if ends else inside


def _may_end_in_a_comma(texts: list[bytes], opener: int, inside: list[bytes]) -> bool:
    before = texts[opener - 1]
    if inside[-2:-1] in ([], [b","], [b".."]) or b";" in inside:
        return False
    if before == b"!":  # a macro may mind
        return texts[opener - 2] == b"vec"
    if texts[opener] != b"(" or (re.match(rb"[A-Za-z_]", before) and before not in _KEYWORDS):
        return True
    # Only a tuple of one needs it.
    depth = commas = 0
    for text in inside:
        depth = max(depth + (text == b"<") - (text == b">"), 0)
        commas += text == b"," and not depth
    return (commas > 1 and b"|" not in inside) or (before == b">" and b":" in inside)


def _ends_of_bounds(texts: list[bytes]) -> Iterator[int]:
    """The last comma of a `where`, or of a list in angle brackets."""
    is_in_where = False
    for place, text in enumerate(texts):
        if texts[place - 1] == b"," and (text == b">" or (is_in_where and text in (b"{", b";"))):
            yield place - 1
        is_in_where = text == b"where" or (is_in_where and text not in (b"{", b";"))


def _is_closure(texts: list[bytes], opener: int, closer: int) -> bool:
    before = texts[max(opener - 40, 0) : opener][::-1]
    if texts[closer + 1] not in (b")", b",", b";") or before[:1] not in ([b"|"], [b"||"]):
        return False
    if before[0] == b"|":
        before = before[before.index(b"|", 1) :] if b"|" in before[1:] else []
    return len(before) > 1 and before[1] in _BEFORE_A_CLOSURE
