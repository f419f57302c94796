"""What one option is, and the kinds that a table is made of."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Generic, Self, TypeVar, overload

from lcsdiff import engine
from lcsdiff.errors import LcsdiffError

Value = TypeVar("Value")

_NEGATABLE = "--[no-]"


class Option(Generic[Value]):
    """A row of a table. Read from a record of flags, it is the value that was chosen.

    `usage` is as in "-U --unified N", "--[no-]color [WHEN]" or "-p -u --patch". A value called
    FILE, FOLDER or REF is completed as one.
    """

    field = ""  # its name in a record

    def __init__(
        self,
        usage: str,
        help: str,
        default: Value,
        parse: Callable[[str], Any] = str,  # raises ValueError, saying what it wanted
        *,
        choices: Sequence[str] = (),
        bare: object = True,  # its value when none is given
        negated: object = False,  # its value after --no-
        repeats: bool = False,
        sets: "Mapping[Option[Any], object] | None" = None,  # it is short for these
        rare: bool = False,  # left out of the short help
    ) -> None:
        self.usage, self.help, self.default, self._parse = usage, help, default, parse
        self.choices, self.bare, self.negated = choices, bare, negated
        self.repeats, self.sets, self.rare = repeats, sets, rare
        self.names = usage.replace(_NEGATABLE, "--").split()
        placeholder = "" if self.names[-1].startswith("-") else self.names.pop()
        self.placeholder = placeholder.strip("[]")
        self.needs_value = bool(placeholder) and placeholder == self.placeholder
        self.key = self.names[-1].removeprefix("--")

    def __set_name__(self, table: type, name: str) -> None:
        self.field = name

    @overload
    def __get__(self, record: None, table: type) -> Self: ...
    @overload
    def __get__(self, record: object, table: type) -> Value: ...
    def __get__(self, record: object, table: type) -> Self | Value:
        # A value that was given is in the record's own __dict__, which Python asks first.
        return self if record is None else self.default

    @property
    def negation(self) -> str:
        """Any option that needs no value has one; this is it where it is worth showing."""
        return f"--no-{self.key}" if _NEGATABLE in self.usage else ""

    def read(self, text: str, where: str) -> Any:
        try:
            return self._parse(text)
        except ValueError as error:
            raise LcsdiffError(f"{where} must be {error}, not {text!r}") from None


def switch(usage: str, help: str, *, default: bool = False, rare: bool = False) -> Option[bool]:
    return Option(usage, help, default, rare=rare)


def choice(usage: str, help: str, choices: Sequence[str], default: str, **more: Any) -> Option[str]:
    def parse(text: str) -> str:
        if text.lower() not in choices:
            raise ValueError(f"one of {', '.join(choices)}")
        return text.lower()

    return Option(usage, help, default, parse, choices=choices, **more)


def repeated(
    usage: str, help: str, parse: Callable[[str], str] = str, *, rare: bool = False
) -> Option[tuple[str, ...]]:
    return Option(usage, help, (), parse, repeats=True, rare=rare)


def number(text: str) -> int:
    if not (text.isascii() and text.isdecimal()):
        raise ValueError("a whole number, 0 or more")
    return min(int(text[:30]), engine.NO_WORK_LIMIT)


def number_or_none(text: str) -> int | None:
    try:
        return None if text.lower() == "none" else number(text)
    except ValueError as error:
        raise ValueError(f"{error}, or none") from None
