"""One table of options serves our commands, git's command line and git's config."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from lcsdiff import __version__, engine
from lcsdiff.arguments import END_OF_OPTIONS, Argument, scan
from lcsdiff.cli.output import say
from lcsdiff.errors import LcsdiffError, suggestion

Settings = dict[str, Any]


class Option(NamedTuple):
    usage: str  # "-U --unified N"; "--color [WHEN]" where the value can be left out
    help: str = ""  # empty hides it from --help
    parse: Callable[[str], Any] = str  # raises ValueError, saying what it wanted
    sets: Mapping[str, Any] = {}  # what it means with no value, if not just True
    repeats: bool = False

    @property
    def key(self) -> str:
        return next(word for word in self.usage.split() if word.startswith("--"))[2:]

    @property
    def takes_value(self) -> bool:
        return " -" not in f" {self.usage.split()[-1]}"

    @property
    def needs_value(self) -> bool:
        return self.takes_value and not self.usage.endswith("]")

    def read(self, text: str, where: str) -> Any:
        try:
            return self.parse(text)
        except ValueError as error:
            raise LcsdiffError(f"{where} must be {error}, not {text!r}") from None


class Options:
    def __init__(self, *options: Option) -> None:
        self.options = options
        self.by_name = {
            word: option for option in options for word in option.usage.split() if word[0] == "-"
        }
        self.need_value = {name for name, option in self.by_name.items() if option.needs_value}

    def take(self, arguments: Iterable[Argument]) -> tuple[Settings, list[Argument]]:
        """The settings, and the arguments that are not ours."""
        settings: Settings = {}
        rest = []
        for name, value in arguments:
            option = self.by_name.get(name)
            negated = self.by_name.get(name.replace("--no-", "--", 1))
            if option and value is not None:
                if not option.takes_value:
                    raise LcsdiffError(f"{name} takes no value")
                parsed = option.read(value, name)
                key = option.key
                settings[key] = [*settings.get(key, ()), parsed] if option.repeats else parsed
            elif option:
                if option.needs_value:
                    raise LcsdiffError(f"{name} needs a value")
                settings.update(option.sets or {option.key: True})
            elif negated and not negated.needs_value and value is None:
                settings[negated.key] = False
            else:
                rest.append(Argument(name, value))
        return settings, rest

    def parse(self, words: Sequence[str]) -> tuple[Settings, list[str]]:
        """For a command of our own: the settings and the operands."""
        settings, rest = self.take(scan(words, self.need_value))
        for name, _ in rest:
            if name and name not in END_OF_OPTIONS:
                raise self.unknown(name)
        return settings, [value or "" for name, value in rest if not name]

    def unknown(self, name: str) -> LcsdiffError:
        longs = [known for known in self.by_name if known.startswith("--")]
        advice = suggestion(name, longs) if name.startswith("--") else "see --help"
        return LcsdiffError(f"unknown option {name}; {advice}")

    def answered(self, settings: Settings, manual: str) -> bool:
        """Print the help or the version, if one was asked for."""
        if settings.get("help"):
            rows = [
                f"  {option.usage.replace(' -', ', -').replace(' [', '[='):<25} {option.help}"
                for option in self.options
                if option.help
            ]
            say([manual.strip().replace("{options}", "\n".join(rows))])
        elif settings.get("version"):
            say([f"lcsdiff {__version__} ({'C kernel' if engine.IS_NATIVE else 'pure Python'})"])
        else:
            return False
        return True


def number(text: str) -> int:
    if not (text.isascii() and text.isdecimal()):
        raise ValueError("a whole number, 0 or more")
    return min(int(text[:30]), engine.NO_WORK_LIMIT)


def number_or_none(text: str) -> int | None:
    try:
        return None if text.lower() == "none" else number(text)
    except ValueError as error:
        raise ValueError(f"{error}, or none") from None


def one_of(*choices: str) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text.lower() not in choices:
            raise ValueError(f"one of {', '.join(choices)}")
        return text.lower()

    return parse


def _work_limit(text: str) -> int:
    return engine.steps_allowed(number_or_none(text))


HELP = Option("-h --help"), Option("--version")
COLOR = Option(
    "--color [WHEN]",
    "always, never or auto",
    one_of("always", "never", "auto"),
    {"color": "always"},
)
ENGINE = (
    Option("--algorithm NAME", "auto, table, bits or myers", one_of(*engine.ALGORITHMS)),
    Option("--work-limit STEPS", "past this a diff may not be the shortest; or none", _work_limit),
)
