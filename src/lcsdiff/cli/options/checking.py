"""The options of the size check."""

from typing import Any

from lcsdiff.cli.options.flags import ColorFlags, Command, EngineFlags, Flags, HelpFlags
from lcsdiff.cli.options.rows import Option, choice, number, number_or_none, repeated, switch
from lcsdiff.policy.patterns import matcher
from lcsdiff.policy.rules import (
    LIMIT_KEYS,
    MEASURES,
    SWITCHES,
    Choices,
    Policy,
    bytes_in,
    is_in_bytes,
    spelled,
)


def _pattern(text: str) -> str:
    try:
        matcher((text,))
    except ValueError:
        raise ValueError("a gitignore pattern") from None
    return text


def _limit(key: str) -> Option[int | None]:
    level, _, measure = key.partition("-")
    usage, parse = (
        (f"--{key} SIZE", bytes_in) if is_in_bytes(key) else (f"--{key} N", number_or_none)
    )
    help = f"{'stop' if level == 'max' else 'warn'} above this many {MEASURES[measure]}s"
    help += " in one file" * measure.startswith("file-")
    if default := Policy().limits.get(key):
        help += f" (default {spelled(key, default.value)})"
    usual = default or key in ("max-files", "max-file-changed", "max-file-bytes")
    return Option(usage, help, None, parse, rare=not usual)


def _switch(key: str) -> Option[bool]:
    short = "-w " * (key == "ignore-all-space")
    return switch(
        f"{short}--[no-]{key}", SWITCHES[key], rare=not key.startswith(("ignore-", "fold"))
    )


# The policy file has the same keys, so these rows are made from its lists.
_KEYS: dict[str, Option[Any]] = {
    **{key: _limit(key) for key in LIMIT_KEYS},
    **{key: _switch(key) for key in SWITCHES},
}
_KeyFlags: type[Flags] = type("KeyFlags", (Flags,), _KEYS)


class PolicyFlags(EngineFlags):
    exclude = repeated("--exclude PATTERN", "leave files out (gitignore syntax)", _pattern)
    config: Option[str | None] = Option("--config FILE", "read the policy from this file", None)

    @classmethod
    def options(cls) -> list[Option[Any]]:
        return [*_KeyFlags.options(), *super().options()]

    def choices(self) -> Choices:
        given = {key: vars(self)[key] for key, option in _KEYS.items() if self.given(option)}
        return Choices(
            limits={key: given[key] for key in given if key in LIMIT_KEYS},
            switches={key: given[key] for key in given if key in SWITCHES},
            exclude=self.exclude,
            algorithm=self.algorithm if self.given(EngineFlags.algorithm) else None,
            work_limit=self.work_limit if self.given(EngineFlags.work_limit) else None,
        )


class CheckFlags(PolicyFlags, ColorFlags, HelpFlags):
    from_ref: Option[str | None] = Option("--from-ref REF", "check a range, from here", None)
    to_ref = Option("--to-ref REF", "the end of the range (default HEAD)", "HEAD")
    pre_push = switch("--pre-push", "check what git lists on a pre-push hook's stdin")
    pre_receive = switch("--pre-receive", "check a push on the server, by its default branch")
    each_commit = switch("--each-commit", "hold each commit to the limits, not their sum")
    policy_ref: Option[str | None] = Option(
        "--policy-ref REF", "take the policy and the attributes from this commit", None
    )
    history: Option[int | None] = Option(
        "--history N", "replay the last N commits, and suggest limits", None, number
    )
    format = choice("--format NAME", "the report", ("text", "json", "markdown", "github"), "text")
    verbose = switch("-v --verbose", "list every file")


class InitFlags(HelpFlags):
    print = switch("--print", "only print the policy; works in a bare clone too")
    history = Option("--history N", "learn from the last N commits (default 1000)", 1000, number)


INIT = Command(
    "lcsdiff init",
    "",
    "write a policy that fits this repository's history",
    InitFlags,
    ["lcsdiff init", "lcsdiff init --print --history 300"],
    "It leaves out what nobody reviews line by line, such as vendored and generated files, with "
    "the evidence for each, and proposes limits. It never overwrites a policy.",
)
CHECK = Command(
    "lcsdiff check",
    "",
    "count the staged lines, or a range's, and enforce size limits",
    CheckFlags,
    [
        "lcsdiff check --max-changed 300 --exclude '*.snap'",
        "lcsdiff check --from-ref origin/main --policy-ref origin/main --each-commit",
        "lcsdiff check --history 200",
    ],
    "A limit can be none. Limits, switches and exclusions can also stand in .lcsdiff.toml, or "
    "under [tool.lcsdiff] in pyproject.toml. "
    'The trailer "Lcsdiff-Allow: a reason" lets its commit pass every check, and '
    'LCSDIFF_ALLOW="a reason" one local check. Exit code: 0 pass, 1 over a limit, 2 error.',
)
