"""Java: no space between tokens means anything."""

import re

from lcsdiff.languages.layout import c, lexed
from lcsdiff.languages.layout.lexemes import Lexeme


class Layout(lexed.Lexed):
    literals = re.compile(
        rb'%s|"""(?:[^"\\]++|\\[\s\S]|"(?!""))*+(?:""")?|%s|%s'
        % (lexed.COMMENTS, lexed.DOUBLE_QUOTED, lexed.SINGLE_QUOTED)
    )
    code = re.compile(b"|".join([lexed.NUMBER, lexed.NAME, c.OPERATORS]))

    def normal(self, lexemes: list[Lexeme], start: int) -> list[Lexeme]:
        return list(map(lexed.as_text, c.with_angles_apart(lexemes)))
