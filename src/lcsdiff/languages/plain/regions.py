"""Put the plain fallback's statements in the place of those that did not parse."""

from collections.abc import Iterator, Sequence

from lcsdiff.diff.lines import Lines
from lcsdiff.languages.outline import Statement
from lcsdiff.languages.plain.statements import closes, indent_of, statements_in


def with_plain_regions(
    statements: Sequence[Statement], lines: Lines, code: bytes
) -> list[Statement]:
    """`code` is the text of those lines, as Source.code gives it."""
    return list(_Regions(lines, code).mended(statements))


class _Regions:
    def __init__(self, lines: Lines, code: bytes) -> None:
        self._lines, self._code = lines, code

    def mended(self, statements: Sequence[Statement]) -> Iterator[Statement]:
        for each in self._widened(statements):
            if each.kind == "broken":
                yield from statements_in(self._text(each.start, each.end).split(b"\n"), each.start)
            elif each.members:
                yield self._trimmed(each)._replace(members=list(self.mended(each.members)))
            else:
                yield self._trimmed(each)

    def _widened(self, statements: Sequence[Statement]) -> list[Statement]:
        """An error spills over: the rest of a function may come out as statements of their own."""
        found: list[Statement] = []
        for each in statements:
            while (
                found and "broken" in (each.kind, found[-1].kind) and self._are_one(found[-1], each)
            ):
                before = found.pop()
                each = Statement(before.start, max(before.end, each.end), "broken")
            found.append(each)
        return found

    def _are_one(self, before: Statement, after: Statement) -> bool:
        if before.kind == after.kind or after.start < before.end:
            return True
        first, second = (self._text(each.start, each.start + 1) for each in (before, after))
        return closes(second) or indent_of(second) > indent_of(first)

    def _trimmed(self, statement: Statement) -> Statement:
        """Some grammars let a node run on, over the blank lines and comments before the next."""
        start, end = statement.start, statement.end
        while end - start > 1 and not self._text(end - 1, end).strip():
            line = self._lines.line(end - 1)
            if line.strip() and indent_of(line) > indent_of(self._lines.line(start)):
                break
            end -= 1
        return statement._replace(end=end) if end < statement.end else statement

    def _text(self, start: int, end: int) -> bytes:
        starts = self._lines.starts
        return self._code[starts[start] : starts[min(end, self._lines.count)]]
