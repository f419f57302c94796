"""Policy files, right and wrong, for the fuzzer and for a seeded test."""

from lcsdiff import LcsdiffError
from lcsdiff.policy.file import parse_policy
from lcsdiff.policy.patterns import matches
from lcsdiff.policy.rules import LIMIT_KEYS, SWITCHES

_NUMBERS = ["1", "0", '"none"', "-1", "1.5", "nan", "9" * 30, "0x" + "f" * 5000, '"2MB"', '"1e9B"']
_OTHERS = ["true", '"bits"', "[]", "{}", "[1]", "[{}]", "1979-05-27", '"\\u001b\\n"', "[" * 2000]
_PATTERN_PIECES = ["a", "*", "**", "/", "!", "[", "]", "-", "^", "\\\\", "?", "[:alpha:]", " ", "#"]
_HEADS = ["[[rules]]", "[tool.lcsdiff]", "[[tool.lcsdiff.rules]]", "[tool]", "[[tool]]", "[rules]"]
_OTHER_KEYS = ["algorithm", "work-limit", "name", "rules", "waivers", "tool.lcsdiff", '"\\n"', "x"]


def made_up_policy(pick):
    def line():
        pattern = "".join(pick(_PATTERN_PIECES) for _ in range(pick(range(8))))
        return pick(
            [
                f"{pick(LIMIT_KEYS)} = {pick(_NUMBERS)}",
                f"{pick([*SWITCHES])} = {pick(['true', 'false', '1'])}",
                f'exclude = ["{pattern}"]',
                f'[[rules]]\npaths = ["{pattern}"]',
                f"{pick([*_OTHER_KEYS, 'exclude', 'max-files'])} = {pick(_OTHERS + _NUMBERS)}",
                pick(_HEADS),
            ]
        )

    text = pick(["\n", "\r\n", "\r"]).join(line() for _ in range(pick(range(1, 4))))
    return text.encode(pick(["utf-8", "utf-8", "utf-8-sig", "utf-16", "utf-32"]))


def assert_policy_or_one_line(data):
    """Returns whether it was a policy."""
    try:
        policy = parse_policy(data, "policy.toml")
    except LcsdiffError as error:
        assert str(error).startswith("policy.toml") and len(str(error)) < 300
        return False
    assert all((limit.value or 0) >= 0 for limit in policy.limits_for(b"a/b").values())
    assert matches(policy.exclude, b"a/\xff") in (True, False)
    return True
