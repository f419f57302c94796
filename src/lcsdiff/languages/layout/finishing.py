"""The last step for every language: merge code and comments, and cut literals into pieces."""

import re
from collections.abc import Mapping, Sequence
from itertools import accumulate
from operator import itemgetter

from lcsdiff.languages.layout.comments import comment_lexemes, pins
from lcsdiff.languages.layout.lexemes import CODE, QUOTED, TEXT, Lexeme
from lcsdiff.languages.layout.tokens import BOM, Tokens, no_tokens
from lcsdiff.languages.outline import Span

_NEWLINES = {b"\r\n": b"\n"}
_SAME: Mapping[int, Mapping[bytes, bytes]] = {
    TEXT: _NEWLINES,
    QUOTED: _NEWLINES | {b"\\'": b"'", b'\\"': b'"'},
}
_ONE_PIECE = re.compile(rb"[\w\x80-\xff]++|[ \t]++")


def finished(data: bytes, code: list[Lexeme], comments: Sequence[Span]) -> Tokens:
    if comments:
        code = [*pins(data, comments, code), *code, *comment_lexemes(data, comments)]
        code.sort(key=itemgetter(1))
    tokens = Tokens([BOM], [0], [len(BOM)]) if data.startswith(BOM) else no_tokens()
    texts, starts, ends = tokens
    follows_text = False
    for text, start, end, kind in code:
        if kind == CODE:
            texts.append(text)
            starts.append(start)
            ends.append(end)
            follows_text = False
        elif start < end:
            first = len(texts)
            tokens.add_pieces(data, start, end)
            if same := _SAME.get(kind):
                texts[first:] = map(same.get, texts[first:], texts[first:])
            # Two literals in a row may part in the middle of a piece.
            if follows_text and _ONE_PIECE.fullmatch(texts[first - 1] + texts[first]):
                texts[first - 1] += texts.pop(first)
                del starts[first], ends[first]
            follows_text = True
    if starts != sorted(starts):  # a mark may be placed inside a text
        starts[:] = accumulate(starts, max)
    return tokens
