"""Git's whitespace errors: which a team looks for, and where they are in a line."""

import re
from functools import cache
from typing import NamedTuple

from lcsdiff.diff.lines import Lines
from lcsdiff.diff.words import Span

AT_EOL, AT_EOF, CR_IS_FINE = "blank-at-eol", "blank-at-eof", "cr-at-eol"
BEFORE_TAB, NOT_TABS, TABS = "space-before-tab", "indent-with-non-tab", "tab-in-indent"
INCOMPLETE = "incomplete-line"

# In the order in which git tries them, as it takes any start of a name.
_NAMES = {
    "trailing-space": {AT_EOL, AT_EOF},
    **{
        name: {name}
        for name in (BEFORE_TAB, NOT_TABS, CR_IS_FINE, AT_EOL, AT_EOF, TABS, INCOMPLETE)
    },
}
_USUAL = frozenset({AT_EOL, AT_EOF, BEFORE_TAB})
_SPACE = " \t\r"


class Rule(NamedTuple):
    checks: frozenset[str] = _USUAL
    tab_width: int = 8
    is_chosen: bool = False  # by a setting or an attribute

    @property
    def faults_cr(self) -> bool:
        return AT_EOL in self.checks and CR_IS_FINE not in self.checks


@cache
def rule_for(setting: str, attribute: str) -> Rule:
    """From core.whitespace, and the `whitespace` attribute as git check-attr prints it."""
    rule = _parse(setting)
    if attribute in ("set", "unset"):
        return Rule(
            _USUAL | {NOT_TABS} if attribute == "set" else frozenset(), rule.tab_width, True
        )
    return _parse(attribute) if attribute else rule


def errors_in(text: str, rule: Rule) -> tuple[list[Span], int]:
    """The faulty spans, and the end of the indentation that git leaves uncoloured."""
    end = len(text.rstrip(_SPACE)) if AT_EOL in rule.checks else len(text)
    indent = min(len(text) - len(text.lstrip(" \t")), end)
    spans, at = [], 0
    while (tab := text.find("\t", at, indent)) >= 0:
        if at < tab and BEFORE_TAB in rule.checks:
            spans.append((at, tab))
        elif TABS in rule.checks:
            spans.append((tab, tab + 1))
        at = tab + 1
    if NOT_TABS in rule.checks and indent - at >= rule.tab_width:
        spans.append((at, indent))
    return spans + [(end, len(text))] * (end < len(text)), at


def may_have_errors(text: str, rule: Rule) -> bool:
    """False for nearly all lines, and far quicker than errors_in()."""
    if (text and text[-1] in _SPACE) or " \t" in text:
        return True
    checks = rule.checks
    return rule.is_chosen and (
        (TABS in checks and "\t" in text) or (NOT_TABS in checks and " " * rule.tab_width in text)
    )


def blank_tails(old: Lines, new: Lines) -> tuple[int, int] | None:
    """Where the blank lines at the end of each side start, if the new side has more of them."""
    before, after = _blank_tail(old), _blank_tail(new)
    return (old.count - before, new.count - after) if after > before and old.count else None


def _blank_tail(lines: Lines) -> int:
    count = 0
    while count < lines.count and not lines.line(lines.count - count - 1).strip(b" \t\r\n"):
        count += 1
    return count


def _parse(text: str) -> Rule:
    checks, width = set(_USUAL), Rule().tab_width
    for word in filter(None, map(str.strip, text.split(","))):
        if match := re.fullmatch(r"tabwidth=(\d\d?)", word):
            width = int(match[1]) if 0 < int(match[1]) < 64 else width
        elif name := word.removeprefix("-"):
            named = next((found for full, found in _NAMES.items() if full.startswith(name)), set())
            checks = checks | named if name == word else checks - named
    return Rule(frozenset(checks), width, bool(text))
