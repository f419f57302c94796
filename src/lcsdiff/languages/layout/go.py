"""Go: a line's end is a semicolon after certain tokens, and a list may end in a comma."""

import re
from collections.abc import Iterator

from lcsdiff.languages.layout import lexed
from lcsdiff.languages.layout.lexemes import CODE, Lexeme

_GOING_ON = frozenset(
    b"""case chan const default defer else for func go goto if import interface map package range
    select struct switch type var""".split()
)
_ENDING = re.compile(rb'[\w\x80-\xff")\]}]|\.\d|\+\+|--')
_GROUPED = b"import", b"const", b"type", b"var"
# What stands before a block's brace, with only the closing bracket of each pair.
_HEAD = re.compile(
    rb"\bfunc\b(?! \) .*[,:=])|^(?:.* : )?(?:\} else )?(?:if|for|switch|select)\b"
    rb"(?!.*(?:\] (?:\* )?\w++(?: \. \w++)?|struct \})$)"
)
_LONGEST_HEAD = 100


class Layout(lexed.Lexed):
    literals = re.compile(
        b"|".join([lexed.COMMENTS, rb"`[^`]*+`?", lexed.DOUBLE_QUOTED, lexed.SINGLE_QUOTED])
    )
    code = re.compile(
        rb"%s|%s|\.\.\.|<-|\+\+|--|&&|\|\||(?:<<|>>|&\^|[-+*/%%&|^!=<>:])=?|\S"
        % (lexed.NUMBER, lexed.NAME)
    )
    nesting = b"()"
    refused = rb'import[\s(]*+"C"|\n\s*+"C"\s'  # for cgo, a comment is code

    def normal(self, lexemes: list[Lexeme], start: int) -> list[Lexeme]:
        lexemes = list(self._with_semicolons(lexemes))
        texts = [each[0] for each in lexemes]
        openers = {end: opener for opener, end in lexed.partners(texts).items()}
        dropped = set()
        for place, text in enumerate(texts):
            if text not in lexed.CLOSERS or place < 2 or texts[place - 2] in (b",", b";"):
                continue
            if text == b"]" and b"*" in texts[max(openers.get(place, 0), place - 9) : place]:
                continue  # `type T[P *C] …` is an array, and with a comma it is generic
            is_block = _holds_statements(lexemes, openers.get(place, 0), openers)
            is_last = texts[place - 1] == (b";" if is_block else b",")
            dropped.update([place - 1] * (is_last and texts[place - 2] not in lexed.OPENERS))
        return [lexed.as_text(each) for place, each in enumerate(lexemes) if place not in dropped]

    def _with_semicolons(self, lexemes: list[Lexeme]) -> Iterator[Lexeme]:
        starts = [each[1] for each in lexemes[1:]] + [-1]
        for each, after in zip(lexemes, starts, strict=False):
            text, start, end, kind = each
            yield (text.lower(), start, end, kind) if text[:1].isdigit() else each
            is_last = after < 0 or self.data.find(b"\n", end, after) >= 0
            if is_last and _ENDING.match(text) and text not in _GOING_ON:
                yield b";", end, end, CODE


def _holds_statements(lexemes: list[Lexeme], opener: int, openers: dict[int, int]) -> bool:
    """And is no literal or list. A wrong answer could only hide a sign that does not compile."""
    if not opener:
        return False
    before, bracket = lexemes[opener - 1][0], lexemes[opener][0]
    if bracket != b"{":
        return bracket == b"(" and before in _GROUPED
    if before in (b")", b";", b"else", b"struct", b"interface"):
        return True
    head: list[bytes] = []
    place = opener - 1
    while place >= 0 and len(head) < _LONGEST_HEAD:
        text, start, end, _ = lexemes[place]
        if text in lexed.OPENERS or start == end:
            break
        head.append(text)
        place = openers.get(place, place) - 1
    return bool(_HEAD.search(b" ".join(reversed(head))))
