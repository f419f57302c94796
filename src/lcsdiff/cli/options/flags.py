"""Read a command line into a typed record.

A subclass of Flags is a table of options, and an instance is what a user chose from it. So an
option's spelling, type, default and help stand in one row, and a misspelt field is a type error.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple, Self

from lcsdiff import engine
from lcsdiff.arguments import END_OF_OPTIONS, Argument, scan
from lcsdiff.cli.options.rows import Option, choice, number_or_none
from lcsdiff.errors import LcsdiffError, suggestion


class Flags:
    @classmethod
    def options(cls) -> list[Option[Any]]:
        """Its own, then those of its bases that it has not replaced."""
        rows = (row for table in cls.__mro__ for row in vars(table).values())
        return [row for row in rows if isinstance(row, Option) and getattr(cls, row.field) is row]

    @classmethod
    @cache
    def by_name(cls) -> dict[str, Option[Any]]:
        return {name: option for option in cls.options() for name in option.names}

    @classmethod
    def need_value(cls) -> set[str]:
        return {name for name, option in cls.by_name().items() if option.needs_value}

    @classmethod
    def parse(cls, words: Sequence[str]) -> tuple[Self, list[str]]:
        """For a command of our own: the flags and the operands."""
        flags = cls()
        rest = flags.take(scan(words, cls.need_value()))
        for name, _ in rest:
            if name and name not in END_OF_OPTIONS:
                raise cls.unknown(name)
        return flags, [value or "" for name, value in rest if not name]

    @classmethod
    def unknown(cls, name: str) -> LcsdiffError:
        longs = [known for known in cls.by_name() if known.startswith("--")]
        longs += [option.negation for option in cls.options() if option.negation]
        # People try other programs' options, whose nearest here may mean anything.
        return LcsdiffError(f"unknown option {name}; {suggestion(name, longs, 0.65)}")

    def take(self, arguments: Iterable[Argument]) -> list[Argument]:
        """Returns those that are not in this table."""
        by_name, rest = self.by_name(), []
        for name, value in arguments:
            option = by_name.get(name)
            negated = by_name.get(name.replace("--no-", "--", 1))
            if option and value is not None:
                if not option.placeholder:
                    raise LcsdiffError(f"{name} takes no value")
                self.choose(option, option.read(value, name))
            elif option:
                if option.needs_value:
                    raise LcsdiffError(f"{name} needs a value")
                self.choose(option, option.bare)
            elif negated and not negated.needs_value and value is None:
                self.choose(negated, negated.negated)
            else:
                rest.append(Argument(name, value))
        return rest

    def leave(self, arguments: Iterable[Argument]) -> list[Argument]:
        """As take(), for a line that git has accepted: what we cannot read is not ours."""
        rest = []
        for argument in arguments:
            try:
                rest += self.take([argument])
            except LcsdiffError:
                rest.append(argument)
        return rest

    def choose(self, option: Option[Any], value: object) -> None:
        if option.repeats:
            value = (*getattr(self, option.field), value)
        setattr(self, option.field, value)
        if value and option.sets:
            vars(self).update((other.field, meant) for other, meant in option.sets.items())

    def given(self, option: Option[Any]) -> bool:
        return option.field in vars(self)

    def words(self, table: "type[Flags]") -> list[str]:
        """What was given from that table, as a command line."""
        words = []
        for option in filter(self.given, table.options()):
            value = getattr(self, option.field)
            for each in value if option.repeats else [value]:
                if each is True:
                    words.append(option.names[0])
                elif each is False or each is None:
                    words += filter(None, [option.negation])
                elif option.needs_value or each:
                    words.append(f"{option.names[-1]}={each}")
        return words

    def overlay(self, later: "Flags") -> Self:
        """Take on all that was given there."""
        vars(self).update(vars(later))
        return self


class HelpFlags(Flags):
    short_help = Option("-h", "show the usual options", False, rare=True)
    help = Option("--help", "show all options", False, rare=True)
    version = Option("--version", "show the version, and which engine runs", False, rare=True)


class ColorFlags(Flags):
    color = choice(
        "--[no-]color [WHEN]",
        "use colour",
        ("always", "never", "auto"),
        "",
        bare="always",
        negated="never",
    )


class EngineFlags(Flags):
    algorithm = choice("--algorithm NAME", "find the LCS by", engine.ALGORITHMS, "auto", rare=True)
    work_limit = Option(
        "--work-limit STEPS",
        "past this a diff may not be the shortest; or none",
        engine.DEFAULT_WORK_LIMIT,
        lambda text: engine.steps_allowed(number_or_none(text)),
        rare=True,
    )


class Command(NamedTuple):
    name: str  # as it is typed
    operands: str  # for the usage line
    summary: str
    flags: type[Flags]
    examples: Sequence[str]
    notes: str = ""
    completes: Sequence[str] = ()  # its operands: FILE, REF, or the words themselves
