"""Git's path patterns, as in .gitignore and .gitattributes.

The libraries for this backtrack without bound, and differ from git in corners that exempt files.
Here what lies between two stars takes its first match for good, which is always enough.

Cost: at most the pattern's length times the path's, for each folder of the path.

    *a*b     becomes     (?>[^/]*?a)[^/]*b
"""

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from lcsdiff.regexes import compiled_later

_TOKEN = compiled_later(
    rb"\*+|\\.?|\[[!^]?+\]?+(?:\[:[a-z]*:\]|\\.|[^\]\\])*+\]|[^*\\\[/?]+|.", re.DOTALL
)
_MEMBER = compiled_later(rb"\[:([a-z]*):\]|\\?(.)(?:-\\?(.))?", re.DOTALL)
_CLASSES = {
    b"alnum": rb"[A-Za-z0-9]",
    b"alpha": rb"[A-Za-z]",
    b"blank": rb"[ \t]",
    b"cntrl": rb"[\x00-\x1f\x7f]",
    b"digit": rb"[0-9]",
    b"graph": rb"[!-~]",
    b"lower": rb"[a-z]",
    b"print": rb"[ -~]",
    b"punct": rb"[!-/:-@\[-`{-~]",
    b"space": rb"[ \t\n\r]",
    b"upper": rb"[A-Z]",
    b"xdigit": rb"[0-9A-Fa-f]",
}
_DOUBTS = (
    (r"(?:^|/)\.\.(?:/|$)|^/$|^~/|^[A-Za-z]:[/\\]", "start it at the top of the repository"),
    (r"\\[^\W_]|\w\\\*", "write / between folders"),
    (r"(?<!\\)\{[^{}]*,[^{}]*\}|,\s", "write each choice as a pattern of its own"),
    (r"^\s|[^\S ]|[\u200b\ufeff]", "it has a stray space, or one that is not a plain one"),
    (r"^\^|\$$", "it is in gitignore syntax, not a regular expression"),
)
_NOTHING = b"(?!)"
_ANY_NAME = b"[^/]++/"


class Pattern(NamedTuple):
    regex: re.Pattern[bytes]
    has_folder: bool  # it is held against the whole path, not the last name
    folders_only: bool

    def matches(self, path: bytes, *, is_folder: bool = False) -> bool:
        if self.folders_only and not is_folder:
            return False
        start = 0 if self.has_folder else path.rfind(b"/") + 1
        return bool(self.regex.fullmatch(path + b"/", start))


def compile_pattern(text: bytes) -> Pattern:
    body = text.removesuffix(b"/")
    has_folder = b"/" in body
    names: list[list[bytes]] = [[]]
    for token in _TOKEN.findall(body.removeprefix(b"/")):
        if token in (b"/", rb"\/"):
            names.append([])
        else:
            names[-1].append(token)
    runs = [b""]  # of names, between the double stars
    for name in names:
        if has_folder and len(name) == 1 and name[0].startswith(b"**"):
            runs.append(_ANY_NAME if name is names[-1] else b"")
        else:
            runs[-1] += _name(name) + b"/"
    return Pattern(re.compile(_joined(runs, b"(?:%s)*" % _ANY_NAME)), has_folder, body != text)


def as_meant(line: str) -> str:
    """To git, a name `.` or an empty one matches nothing. People write them as in a shell."""
    sign, text = ("!", line[1:]) if line.startswith("!") else ("", line)
    if not re.search(r"(?:^|/)\.(?:/|$)|//", text) or text.startswith("#"):
        return line
    names = [name for name in text.split("/") if name not in ("", ".")]
    return f"{sign}/{'/'.join(names or ['*'])}" + "/" * (bool(names) and text.endswith(("/", "/.")))


def doubt_about(line: str) -> str:
    """Why a pattern is unlikely to match what its author meant."""
    text = line.removeprefix("!")
    return next((why for sign, why in _DOUBTS if re.search(sign, text) and line[:1] != "#"), "")


def matches(lines: tuple[str, ...], path: bytes) -> bool:
    return bool(lines) and matcher(lines)(path)


@cache
def matcher(lines: tuple[str, ...]) -> Callable[[bytes], bool]:
    """For the lines of a .gitignore. Raises ValueError for one that is cut short.

    Unlike in git, a later `!` takes back a file from an excluded folder: policies rely on it.
    """
    rules = [
        _rule(line.encode(errors="surrogateescape"))
        for line in lines
        if line and not line.startswith("#")
    ]

    def excluded_by(path: bytes, *, is_folder: bool) -> int:
        """The number of the rule, from 1; or 0."""
        inherited = of_folder(path.rpartition(b"/")[0])
        for number in range(len(rules), inherited, -1):
            pattern, excludes = rules[number - 1]
            if pattern.matches(path, is_folder=is_folder):
                return number if excludes else 0
        return inherited

    folders = {b"": 0}

    def of_folder(folder: bytes) -> int:
        if folder not in folders:
            for slash in re.finditer(b"/", folder + b"/"):
                if (above := folder[: slash.start()]) not in folders:
                    folders[above] = excluded_by(above, is_folder=True)
        return folders[folder]

    return lambda path: bool(excluded_by(path, is_folder=False))


def _rule(line: bytes) -> tuple[Pattern, bool]:
    text = line.rstrip(b" \r\n")
    if (len(text) - len(text.rstrip(b"\\"))) % 2:
        if line[len(text) :][:1] != b" ":
            raise ValueError("a backslash at its end")
        text += b" "
    if text == b"!":
        raise ValueError("nothing after the !")
    return compile_pattern(text.removeprefix(b"!")), not text.startswith(b"!")


def _name(tokens: Sequence[bytes]) -> bytes:
    runs = [b""]  # of characters, between the stars
    for token in tokens:
        if token.startswith(b"*"):
            runs.append(b"")
        elif token in (b"[", b"\\"):  # left open
            return _NOTHING
        elif token.startswith(b"["):
            runs[-1] += _bracket(token[1:-1])
        else:
            runs[-1] += b"[^/]" if token == b"?" else re.escape(token.removeprefix(b"\\"))
    return _joined(runs, b"[^/]*")


def _joined(runs: list[bytes], gap: bytes) -> bytes:
    first, *rest = runs
    settled = b"".join(b"(?>%s?%s)" % (gap, run) for run in rest[:-1])
    return first + settled + b"".join(gap + last for last in rest[-1:])


def _bracket(inside: bytes) -> bytes:
    negated = inside[:1] in (b"!", b"^")
    members = []
    for match in _MEMBER.finditer(inside[negated:]):
        name, low, high = match.groups()
        if name is None:
            members.append(rb"[\x%02x-\x%02x]" % (low[0], max(low, high or low)[0]))
        elif name in _CLASSES:
            members.append(_CLASSES[name])
        else:
            return _NOTHING
    return b"(?%s%s)[^/]" % (b"!" if negated else b"=", b"|".join(members))
