"""Read and check the policy file."""

import os
import re
from collections.abc import Collection, Mapping
from typing import Any

from lcsdiff.diff.content import decode_marked
from lcsdiff.engine import ALGORITHMS, steps_allowed
from lcsdiff.errors import LcsdiffError, suggestion
from lcsdiff.policy.patterns import as_meant, matcher
from lcsdiff.policy.rules import LIMIT_KEYS, SWITCHES, Choices, Policy, Rule, bytes_in, is_in_bytes
from lcsdiff.regexes import compiled_later

OWN_FILE, SHARED_FILE = ".lcsdiff.toml", "pyproject.toml"
_MAX_BYTES = 1 << 20
# As a key, and not in a string as a dependency is.
_MAY_HOLD_POLICY = compiled_later(
    rb"""(?:^|[\s.{,\[])(?:lcsdiff|"lcsdiff"|'lcsdiff')[ \t]*[\].=]"""
)
_NOT_PLAIN = bytes([0, *range(0x80, 0x100)])  # UTF-16, and characters that cannot be seen
_TOP_KEYS = (*LIMIT_KEYS, *SWITCHES, "exclude", "rules", "algorithm", "work-limit")
_RULE_KEYS = (*LIMIT_KEYS, "paths", "name")


def parse_policy(data: bytes, name: str) -> Policy | None:
    """None for a pyproject.toml that holds no policy."""
    is_shared = os.path.basename(name) == SHARED_FILE
    # Someone else's pyproject.toml is not ours to judge, or to spend time on.
    if is_shared and not _MAY_HOLD_POLICY.search(data.translate(None, _NOT_PLAIN)):
        return None
    table = _toml(data, name)
    tool = table.get("tool")
    has_own_keys = any(key.replace("_", "-") in _TOP_KEYS for key in table)
    if isinstance(tool, dict) and "lcsdiff" in tool and (is_shared or not has_own_keys):
        table = tool["lcsdiff"]
    elif is_shared:
        return None
    if not isinstance(table, dict):
        raise LcsdiffError(f"{name}: tool.lcsdiff must be a table")
    settings = _checked(table, _TOP_KEYS, name)
    rules = [_rule(entry, name, n) for n, entry in enumerate(settings.get("rules", ()), 1)]
    return Policy(rules=rules).updated(_choices(settings), f"in {name}")


def read_policy_file(path: bytes) -> bytes:
    with open(path, "rb") as file:
        return file.read(_MAX_BYTES + 1)


def _toml(data: bytes, name: str) -> dict[str, Any]:
    import tomli  # unlike tomllib, it reads TOML 1.1 on every Python

    if len(data) > _MAX_BYTES:
        raise LcsdiffError(f"{name}: over the limit of 1 MiB for a policy file")
    data = decode_marked(data).data
    if b"\0" in data:
        raise LcsdiffError(f"{name}: holds NUL bytes, like UTF-16 with no BOM; save it as UTF-8")
    try:
        text = data.decode("utf-8-sig")
        return tomli.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise LcsdiffError(f"{name}: line {line} is not UTF-8; save the file as UTF-8") from None
    except (ValueError, RecursionError) as error:
        if stray := _stray_in(text, getattr(error, "lineno", 0), getattr(error, "colno", 1)):
            raise LcsdiffError(f"{name}: {stray}") from None
        bare = re.search(r"(?i)=[ \t]*(none|[\d.]{1,20} ?[kmg]i?b)\b", text)
        hint = f'; write "{bare[1]}" in quotes' if bare else ""
        raise LcsdiffError(f"{name}: not valid TOML: {error!s:.150}{hint}") from None


def _stray_in(text: str, line_number: int, column: int) -> str:
    """Pages and word processors put look-alikes in the place of spaces, quotes and hyphens."""
    import unicodedata

    line = ["", *re.split("\r\n|[\r\n]", text)][line_number : line_number + 1] or [""]
    at_fault, code = line[0][column - 1 : column], line[0].partition("#")[0]
    alike = (c for c in code if unicodedata.category(c) in ("Zs", "Cf", "Pd", "Pi", "Pf"))
    for stray in (c for c in (at_fault, *alike) if not c.isascii()):
        what = f"U+{ord(stray):04X} {unicodedata.name(stray, '')}".strip()
        return f"line {line_number} has {what}, which TOML does not take there; type it again"
    return ""


def _rule(entry: Mapping[str, Any], file: str, number: int) -> Rule:
    place = f"{file}, rule {number}"
    settings = _checked(entry, _RULE_KEYS, place)
    if not (paths := settings.get("paths")):
        raise LcsdiffError(f'{place}: needs paths, such as paths = ["tests/"]')
    name = settings.get("name") or ", ".join(paths)
    return Rule(name, tuple(map(as_meant, paths)), _choices(settings).limits_from(f"in {place}"))


def _choices(settings: Mapping[str, Any]) -> Choices:
    return Choices(
        limits={key: value for key, value in settings.items() if key in LIMIT_KEYS},
        switches={key: value for key, value in settings.items() if key in SWITCHES},
        exclude=settings.get("exclude", ()),
        algorithm=settings.get("algorithm"),
        work_limit=steps_allowed(settings["work-limit"]) if "work-limit" in settings else None,
    )


def _checked(table: Mapping[str, Any], known: Collection[str], place: str) -> dict[str, Any]:
    settings = {}
    for written, value in table.items():
        key = written.replace("_", "-")
        if key not in known:
            advice = "move it above the rules" if key in _TOP_KEYS else suggestion(key[:60], known)
            raise LcsdiffError(f"{place}: unknown key {written:.60}; {advice}")
        if key in settings:
            raise LcsdiffError(f"{place}: {key} is set twice; remove one")
        if wanted := _fault(key, value):
            raise LcsdiffError(f"{place}: {written} must be {wanted}, not {_brief(value)}")
        if isinstance(value, str) and (key in LIMIT_KEYS or key == "work-limit"):
            value = bytes_in(value)
        settings[key] = value
    return settings


def _fault(key: str, value: object) -> str:
    """What the value should have been, or nothing when it is right."""
    if key in SWITCHES:
        return "" if isinstance(value, bool) else "true or false"
    if key == "name":
        return "" if isinstance(value, str) else "a string"
    if key == "algorithm":
        return "" if value in ALGORITHMS else f"one of {', '.join(ALGORITHMS)}"
    if key == "rules":
        return "" if _is_list_of(dict, value) else "tables headed [[rules]]"
    if key in ("exclude", "paths"):
        return "" if _are_patterns(value) else 'a list of gitignore patterns, such as ["*.snap"]'
    if is_in_bytes(key) and isinstance(value, str):
        try:
            bytes_in(value)
        except ValueError as error:
            return str(error)
        return ""
    is_count = type(value) is int and value >= 0
    return "" if is_count or value == "none" else 'a whole number, 0 or more, or "none"'


def _brief(value: object) -> str:
    try:
        return f"{value!r:.60}"
    except ValueError:  # Python refuses to print a number of thousands of digits
        return "such a number"


def _is_list_of(kind: type, value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, kind) for item in value)


def _are_patterns(value: Any) -> bool:
    try:
        return _is_list_of(str, value) and bool(matcher(tuple(value)))
    except ValueError:
        return False
