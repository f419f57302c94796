"""Split a command line into options and operands, the way git does.

argparse cannot: git's line is full of options that we do not know, and of values that may only
be attached. It is also slow to import.
"""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

END_OF_OPTIONS = ("--", "--end-of-options")


class Argument(NamedTuple):
    name: str  # empty for an operand
    value: str | None = None

    def words(self) -> list[str]:
        """As it is written on a command line."""
        if self.value is None:
            return [self.name]
        if self.name.startswith("--"):
            return [f"{self.name}={self.value}"]
        return [self.name + self.value] if self.value or not self.name else [self.name, ""]


def scan(
    words: Iterable[str], need_value: Collection[str], may_attach_value: Collection[str] = ()
) -> Iterator[Argument]:
    rest = iter(words)
    for word in rest:
        if word in END_OF_OPTIONS:
            yield Argument(word)
            yield from (Argument("", operand) for operand in rest)
        elif word == "-" or not word.startswith("-"):
            yield Argument("", word)
        elif word.startswith("--"):
            name, equals, value = word.partition("=")
            if equals:
                yield Argument(name, value)
            else:
                yield Argument(name, next(rest, None) if name in need_value else None)
        else:
            for end, letter in enumerate(word[1:], 2):
                name, value = "-" + letter, word[end:]
                if name in need_value:
                    yield Argument(name, value or next(rest, None))
                    break
                if name in may_attach_value:
                    yield Argument(name, value or None)
                    break
                yield Argument(word if letter == "-" else name)  # -w- does not end the options
