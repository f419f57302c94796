"""Markdown and reStructuredText: within a paragraph, a line's end is a space. All else counts."""

import re
from collections.abc import Iterator

from lcsdiff.languages.layout.finishing import finished
from lcsdiff.languages.layout.lexemes import CODE, Lexeme, text_between
from lcsdiff.languages.layout.reader import Reader
from lcsdiff.languages.layout.tokens import INDENT, Tokens

_LINE = re.compile(rb"(?=[\s\S])([ \t]*+)(.*?)(\r?\n|\Z)")
_FENCE = re.compile(
    rb"(?:[-*+>] |\d++[.)] )*+(?:(```++|~~~++|\$\$)|<(pre|script|style)\b|\{% (highlight|raw))"
)
_ITEM = re.compile(rb"(?:[-*+]|\d{1,9}+[.)]) ++")
# A line that is no part of a paragraph, or may not be.
_OTHER = re.compile(rb"[#>|<:]|\.\.|\[[^\]]*+\]:|\{[%{]|!!!|\W++$|[a-zA-Z#][.)] |.*[\t|]")
_HEADING = re.compile(rb"#++ |([-=~^])\1++$")


class Layout(Reader):
    def read(self) -> list[Tokens]:
        tokens = finished(self.data, list(self._lexemes()), [])
        return [tokens.within(span) for span in self.spans]

    def _lexemes(self) -> Iterator[Lexeme]:
        data, top, waiting = self.data, self.top, list(reversed(self.spans))
        closer = data[top : top + 3] if data.startswith((b"---", b"+++"), top) else b""
        margin, is_in_list = -1, False  # of the paragraph that is open
        is_other = False  # then so is all down to a blank line
        for line in _LINE.finditer(data, top):
            while waiting and waiting[-1][1] <= line.start():
                waiting.pop()
            if not waiting:
                return
            indent, text = line[1], line[2]
            item, goes_on = _ITEM.match(text), False
            if closer:
                is_closed = closer in text if closer[:1] in b"<e$" else text.startswith(closer)
                closer = b"" if is_closed and line.start() > top else closer
            elif fence := _FENCE.match(text):
                closer = fence[1] or (b"</" + fence[2] if fence[2] else b"end" + fence[3])
                closer, margin = closer * (closer not in text[fence.end() :]), -1
            elif not text or is_other or _OTHER.match(text, item.end() if item else 0):
                margin, is_other = -1, bool(text) and not _HEADING.match(text)
                is_in_list = is_in_list and (not text or bool(indent) or bool(item))
            else:
                goes_on = not item and len(indent) == margin
                is_in_list = is_in_list if indent else bool(item)
                if not goes_on:
                    is_prose = not indent or (item and is_in_list and len(indent) < 4)
                    margin = len(indent) + (item.end() if item else 0) if is_prose else -1
                margin = -1 if text.endswith((b"  ", b"\\")) else margin
            if line.end() > waiting[-1][0]:
                at = line.start(2)
                yield (b" " if goes_on else INDENT + indent), at, at, CODE
                yield text_between(at, line.end(2) - (margin >= 0 and text.endswith(b" ")))
