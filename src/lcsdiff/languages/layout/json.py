"""JSON, with or without comments: no space between tokens means anything."""

import re

from lcsdiff.languages.layout import lexed


class Layout(lexed.Lexed):
    literals = re.compile(b"|".join([lexed.COMMENTS, lexed.DOUBLE_QUOTED, lexed.SINGLE_QUOTED]))
    code = re.compile(rb"[^ \t\r\n\[\]{}:,]++|[^ \t\r\n]")
