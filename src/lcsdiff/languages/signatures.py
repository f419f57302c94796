"""What a declaration asks of its uses, and whether another asks no more."""

import re
from typing import NamedTuple

from lcsdiff.languages.outline import Statement
from lcsdiff.languages.source import Source

_TOKEN = re.compile(rb"[\w\x80-\xff]++|\.\.\.|[=-]>|\S")
_BRACKET = re.compile(rb"(\w*+)[({]|[)}]")
_OPTIONAL = {b"=", b"?", b"..."}
_LINES_OF_A_CALL = 30
# They change nothing for a use that was valid.
_QUALIFIERS = {b"const", b"static", b"inline", b"extern", b"export", b"pub", b"public", b";"}

Tokens = tuple[bytes, ...]


class Parameter(NamedTuple):
    text: Tokens  # without its default; where types are not checked, its name alone
    is_optional: bool


class Signature(NamedTuple):
    parameters: tuple[Parameter, ...]
    rest: Tokens  # its own type, or its result's

    def serves_the_uses_of(self, old: "Signature") -> bool:
        kept, more = self.parameters[: len(old.parameters)], self.parameters[len(old.parameters) :]
        return (
            self.rest == old.rest
            and len(kept) == len(old.parameters)
            and all(
                a.text == b.text and a.is_optional >= b.is_optional
                for a, b in zip(kept, old.parameters, strict=True)
            )
            and all(each.is_optional for each in more)
        )


def signature_of(source: Source, statement: Statement) -> Signature:
    is_typed = bool(source.language and source.language.is_typed)
    head = source.code(statement.names[0].line, source.end_of_head(statement))
    tokens = _TOKEN.findall(head.replace(b"interface{}", b"any"))  # one type, in Go
    at = tokens.index(statement.label) if statement.label in tokens else 0
    # A method's receiver is no part of a use.
    rest = [] if statement.owner else tokens[:at]
    lists: list[list[bytes]] = []
    depth, is_closed = 0, False
    for token in tokens[at + 1 :]:
        ends = b'{"' if statement.kind == "function" else b'{"='
        if not depth and token in ends:
            break
        depth += (token in b"([{") - (token in b")]}")
        if is_closed or not (lists or token == b"("):
            rest.append(token)
        elif not lists or (depth == 1 and token == b","):
            lists.append([])
        elif depth:
            lists[-1].append(token)
        else:
            is_closed = True
    parameters = (_parameter(own, is_typed=is_typed) for own in lists if own not in ([], [b"void"]))
    return Signature(tuple(parameters), _plain(rest) if is_typed else ())


def calls_around(source: Source, line: int) -> list[bytes]:
    """The names whose arguments, or whose literal, that line starts in."""
    around = source.around(line)
    start = max(around[-1].start if around else line, line - _LINES_OF_A_CALL)
    names: list[bytes] = []
    for found in _BRACKET.finditer(source.code(start, line)):
        names[len(names) - (found[1] is None) :] = [] if found[1] is None else [found[1]]
    return list(filter(None, names))


def _parameter(tokens: list[bytes], *, is_typed: bool) -> Parameter:
    is_optional = not _OPTIONAL.isdisjoint(tokens) or (not is_typed and tokens[0] in b"*/")
    ends = (
        n for n, token in enumerate(tokens) if token == b"=" or (token == b":" and not is_typed)
    )
    return Parameter(_plain(tokens[: next(ends, None)]), is_optional)


def _plain(tokens: list[bytes]) -> Tokens:
    return tuple(token for token in tokens if token not in _QUALIFIERS and token != b"?")
