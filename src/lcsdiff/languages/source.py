"""One version of a file, and all that can be asked of it. Lines count from 0.

The answers come from its parse. The plain fallback gives them for a language that we do not know,
for a region that does not parse, and wherever the parser fails; `failure` then says why.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from operator import attrgetter, itemgetter

from lcsdiff.diff.lines import Lines
from lcsdiff.languages.language import Language
from lcsdiff.languages.outline import Name, Outline, Span, Statement
from lcsdiff.languages.parser.limits import Failure
from lcsdiff.languages.parser.requests import Question, Request, ask, ask_all
from lcsdiff.languages.plain import text
from lcsdiff.languages.plain.regions import with_plain_regions

_LITERAL_WEIGHT = 1000  # so that no bracket closes a comment or a string
_LONGEST_HEAD = 40
_VALUE = re.compile(rb"\b(?:\d\w*+|[Tt]rue|[Ff]alse|None|null|nil|undefined)\b")
_BLANKED = bytes(b if b in b"\r\n" else ord(" ") for b in range(256))
_BLOTTED = bytes(b if b in b"\r\n" else 0 for b in range(256))


class Source:
    def __init__(self, lines: Lines, language: Language | None) -> None:
        self.lines = lines
        self.language = language
        self.failure = ""

    @cached_property
    def statements(self) -> Sequence[Statement]:
        """Its definitions, imports and the rest, each with its members."""
        return with_plain_regions(self._outline.statements, self.lines, self._code)

    @property
    def is_parsed(self) -> bool:
        return bool(self._outline and self.language and not self.failure)

    def defined(self, start: int, end: int) -> list[bytes]:
        return _names_between(self._defined, start, end)

    @cached_property
    def own_names(self) -> set[bytes]:
        """Those that it defines at its top level."""
        return {name.text for each in self._top_level() for name in each.names}

    @cached_property
    def own_functions(self) -> set[bytes]:
        return {each.label for each in self._top_level() if each.kind == "function"}

    @cached_property
    def all_names(self) -> set[bytes]:
        return set(self.used(0, self.lines.count))

    def binds(self, name: bytes) -> bool:
        return name in self.own_names or any(each.text == name for each in self._imported)

    def mentions(self, text: bytes) -> bool:
        """Outside its comments."""
        return text in self._uncommented

    def imported(self, start: int, end: int) -> list[bytes]:
        return _names_between(self._imported, start, end)

    def used(self, start: int, end: int) -> list[bytes]:
        """Every name outside its comments. Strings count, as they name types and exports too."""
        return text.names_in(self._block(self._uncommented, start, end))

    def values(self, start: int, end: int) -> list[bytes]:
        """The strings, numbers and the like that these lines spell out."""
        first, last = self.lines.starts[start], self.lines.starts[end]
        strings = self._outline.strings
        own = strings[
            bisect_right(strings, first, key=itemgetter(1)) : bisect_left(strings, (last,))
        ]
        texts = (self.lines.data[max(a, first) : min(b, last)].strip(b"\"'`") for a, b in own)
        return [*texts, *_VALUE.findall(self.code(start, end))]

    def around(self, line: int) -> list[Statement]:
        """The statements that hold a line, outermost first."""
        found, members = [], self.statements
        while (at := bisect_right(members, line, key=_START)) and line < members[at - 1].end:
            found.append(members[at - 1])
            members = found[-1].members
        return found

    def touching(self, start: int, end: int) -> Iterator[Statement]:
        """The statements with any of these lines; or, if there are none, with that place."""
        return _touching(self.statements, start, end)

    def code(self, start: int, end: int) -> bytes:
        """These lines with spaces for their comments, and with their strings blotted out."""
        return self._block(self._code, start, end)

    def opened(self, start: int, end: int) -> int:
        """How many more brackets, blocks and the like these lines open than they close."""
        code = self.code(start, end)
        count = len(code.translate(None, b")]}")) - len(code.translate(None, b"([{"))
        conditionals = text.conditionals_in(code)
        count += conditionals.count(b"if") - conditionals.count(b"endif")
        count += self._open_at(self._blocks, end) - self._open_at(self._blocks, start)
        return count + _LITERAL_WEIGHT * (self.is_in_literal(end) - self.is_in_literal(start))

    def end_of_head(self, function: Statement) -> int:
        """The line after that on which its parameters end."""
        start = line = function.names[0].line if function.names else function.start
        while (line := line + 1) < min(function.end, start + _LONGEST_HEAD):
            if (code := self.code(start, line)).count(b"(") <= code.count(b")"):
                break
        return line

    def has_else_of_another(self, start: int, end: int) -> bool:
        """Whether these lines have an `#else` whose `#if` is above them."""
        return text.conditionals_in(self.code(start, end))[:1] in ([b"else"], [b"elif"])

    def is_between_statements(self, line: int) -> bool:
        """Whether it starts at the top level, and outside all that is there."""
        return not overlapping(self._outline.statements, line, line) and not self.is_in_literal(
            line
        )

    def is_in_literal(self, line: int) -> bool:
        """Whether a comment or a string runs into this line from the one before."""
        return bool(self._open_at(self._literals, line))

    @cached_property
    def _outline(self) -> Outline:
        return self._outline_from(
            ask(self._request("outline")) if self._is_for_the_parser else None
        )

    @property
    def _is_for_the_parser(self) -> bool:
        return bool(self.language and self.lines.data and not self.failure)

    def _request(self, question: Question) -> Request:
        assert self.language
        return Request(question, self.language, self.lines.data)

    def _outline_from(self, answer: Outline | Failure | None) -> Outline:
        if isinstance(answer, Outline):
            return answer
        self.failure = answer.reason if answer else ""
        whole = Statement(0, self.lines.count, "broken")
        return Outline([whole], *text.literals_in(self.lines.data))

    @cached_property
    def _uncommented(self) -> bytes:
        return _translated(self.lines.data, self._outline.comments, _BLANKED)

    @cached_property
    def _code(self) -> bytes:
        return _translated(self._uncommented, self._outline.strings, _BLOTTED, keeps_first=True)

    @cached_property
    def _literals(self) -> tuple[list[int], list[int]]:
        return _edges([*self._outline.comments, *self._outline.strings])

    @cached_property
    def _blocks(self) -> tuple[list[int], list[int]]:
        return _edges(self._outline.blocks)

    @cached_property
    def _defined(self) -> list[Name]:
        return self._names(of_imports=False)

    @cached_property
    def _imported(self) -> list[Name]:
        return self._names(of_imports=True)

    def _top_level(self) -> Iterator[Statement]:
        queue = list(self.statements)
        for each in queue:
            if each.kind != "import" and not each.owner:
                yield each
                queue += () if each.label else each.members  # an `#if` is no scope

    def _names(self, *, of_imports: bool) -> list[Name]:
        every = self.touching(0, self.lines.count)
        names = (n for each in every if (each.kind == "import") == of_imports for n in each.names)
        return sorted(names, key=_LINE)

    def _open_at(self, edges: tuple[list[int], list[int]], line: int) -> int:
        offset = self.lines.starts[line]
        return bisect_left(edges[0], offset) - bisect_right(edges[1], offset)

    def _block(self, data: bytes, start: int, end: int) -> bytes:
        return data[self.lines.starts[start] : self.lines.starts[end]]


def parse_together(sources: Iterable[Source]) -> None:
    """Quicker than asking each in its turn."""
    known = [
        source for source in sources if source._is_for_the_parser and "_outline" not in vars(source)
    ]
    answers = ask_all([source._request("outline") for source in known])
    for source, answer in zip(known, answers, strict=True):
        source._outline = source._outline_from(answer)


def faults_in(data: bytes, language: Language) -> set[bytes] | Failure:
    """The ways in which a text is not valid. Their names serve only to compare two texts."""
    found: set[bytes] | Failure = ask(Request("faults", language, data))
    return found


_START, _END, _LINE = attrgetter("start"), attrgetter("end"), attrgetter("line")


def overlapping(statements: Sequence[Statement], start: int, end: int) -> range:
    """The places of those that have any of these lines."""
    return range(
        bisect_right(statements, start, key=_END), bisect_left(statements, end, key=_START)
    )


def _touching(statements: Sequence[Statement], start: int, end: int) -> Iterator[Statement]:
    for place in overlapping(statements, start, end):
        yield (statement := statements[place])
        if statement.members:
            yield from _touching(statement.members, start, end)


def _names_between(names: Sequence[Name], start: int, end: int) -> list[bytes]:
    found = names[bisect_left(names, start, key=_LINE) : bisect_left(names, end, key=_LINE)]
    return [name.text for name in found]


def _edges(spans: Sequence[Span]) -> tuple[list[int], list[int]]:
    return sorted(start for start, _ in spans), sorted(end for _, end in spans)


def _translated(
    data: bytes, spans: Iterable[Span], table: bytes, *, keeps_first: bool = False
) -> bytes:
    result = bytearray(data)
    for start, end in spans:
        result[start:end] = data[start:end].translate(table)
        if keeps_first and not result[start]:
            result[start] = ord('"')
    return bytes(result)
