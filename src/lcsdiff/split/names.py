"""The names in a text, and what a line defines. Guesses that suit most languages."""

import re
from functools import lru_cache

_TO_WORDS = bytes(b if b > 127 or chr(b).isalnum() or b == ord("_") else 32 for b in range(256))
_WORD = re.compile(rb"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
_ENDING = re.compile(rb"(?<=...)(?:ing|ed|es|e|s)$")
_LINE_BYTES_SEEN = 200

_MODIFIERS = rb"""(?:(?:pub(?:\(\w+\))?|export|default|public|private|protected|internal|static
    |final|abstract|sealed|open|data|async|unsafe|inline|override|local|partial|typedef)[ ])*+"""
_DEFINITION = re.compile(
    rb"""
    # By a keyword, at any depth.
    [ \t]*+%s(?:def|defp|defmacro|defmodule|fn|fun|func|function\*?|sub|proc|class|interface
        |trait|enum|module|object|record|macro_rules!|\#[ ]*define)[ ](?:\([^)]*\)[ ]|self\.)?
        (\w++)(?=[?!]?(?:\s*(?:[(<\[{:=]|$)|[ ](?:do|extends|impl|\W|\d)))
    # A variable or a type. One that is indented is likely to be local.
    | %s(?:const|let|var|val|type|struct|union)[ ](\w++)(?=\s*(?:[=:<{(]|struct|interface))
    | ([A-Za-z_]\w*+)(?:[ ]?:[^=]++)?[ ]=[ ]
    # A function as in C or Java, after its type.
    | [ \t]*+(?:@\w++[ ])*+(?!(?:return|else|new|throw|await|yield|assert|raise|if|for|while
        |with|case|not|and|or|go|defer|match|elif|let|in)\b)
        (?:[A-Za-z_][\w<>\[\],.?:]*+(?<![,.:])[ ][*&]*+)++(\w++)\((?:[^;]*\{|[^;.]*[,)])\s*$
    """
    % (_MODIFIERS, _MODIFIERS),
    re.VERBOSE,
)


def names_in(text: bytes) -> list[bytes]:
    return text.translate(_TO_WORDS).split()


@lru_cache(maxsize=1 << 17)
def words_in(name: bytes) -> tuple[bytes, ...]:
    """`parseHeaders` and `PARSED_HEADER` give the same."""
    return tuple(_ENDING.sub(b"", word.lower()) for word in _WORD.findall(name) if len(word) > 2)


def defined_by(line: bytes) -> bytes:
    """The name of the function, type or constant that starts on this line, if any does."""
    found = _DEFINITION.match(line, 0, _LINE_BYTES_SEEN)
    return found[found.lastindex or 0] if found else b""
