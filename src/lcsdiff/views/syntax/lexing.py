"""Pygments' lexers, run without its slow loop.

For each token, Pygments tries a state's rules one by one, from Python. Once a lexer has had enough
work to pay for it, we join each state's rules into one expression, so that `re` tries them.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from pygments.lexer import Lexer
from pygments.lexers import find_lexer_class
from pygments.token import Error, Keyword, Name, Whitespace, _TokenType

from lcsdiff.regexes import compiled_later
from lcsdiff.views.syntax.rules import Expression, Match, as_ascii, with_quick_start

Token = tuple[int, _TokenType, str]
_Rule = tuple[Match, Any, Any]  # match, action, next state
_Run = tuple[Match, list[_Rule]]

_CHARACTERS_BEFORE_JOINING = 20_000
_C_TYPES = "stdlib", "c99", "c11_atomic", "linux"
_STANDS_ALONE = compiled_later(
    r"\\[1-9]|\(\?P|\(\?\(|^\(\?[a-z]+\)"
)  # it names groups, or sets flags
_GROUP = compiled_later(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\((?!\?)", re.DOTALL)


class Lexing:
    def __init__(self, lexer: type[Lexer]) -> None:
        # The lexers of C and its kin add only the names of standard types to the usual loop.
        owner = lexer.get_tokens_unprocessed.__qualname__.partition(".")[0]
        self._can_join = owner in ("RegexLexer", "CFamilyLexer")
        quick = with_quick_start(lexer, lazily=self._can_join)
        # A hunk of PHP starts in its code; and a block of code in prose would load another lexer.
        self._lexer = quick(startinline=True, handlecodeblocks=False)
        if self._can_join:  # a rule may hand a part of its match back to the lexer
            vars(self._lexer)["get_tokens_unprocessed"] = self._tokens
        self.name = lexer.name
        lists = (getattr(lexer, f"{kind}_types", ()) for kind in _C_TYPES)
        self._types = set[str]().union(*lists) if owner == "CFamilyLexer" else ()
        self._spent = 0
        self._runs = cache(self._runs_of)

    def hurry(self) -> None:
        """Join the rules now, as there is much work ahead."""
        self._spent += _CHARACTERS_BEFORE_JOINING
        if self._can_join:
            self._runs("root", True)

    def tokens(self, code: str) -> Iterator[Token]:
        """Their offsets and lengths are those of the code. Their text is ASCII."""
        code = as_ascii(code)
        self._spent += len(code)
        return self._lexer.get_tokens_unprocessed(code)

    def _tokens(self, code: str, stack: Sequence[str] = ("root",)) -> Iterator[Token]:
        states, at, end = list(stack), 0, len(code)
        joined = self._spent > _CHARACTERS_BEFORE_JOINING
        runs = self._runs(states[-1], joined)
        while at < end:
            for find, rules in runs:  # noqa: B007
                if match := find(code, at):
                    break
            else:  # as in Pygments, a line's end recovers from any error
                if code[at] == "\n":
                    states, runs = ["root"], self._runs("root", joined)
                yield at, Whitespace if code[at] == "\n" else Error, code[at]
                at += 1
                continue
            own, action, step = rules[match.lastindex or 0] if len(rules) > 1 else rules[0]
            if type(action) is _TokenType:
                is_type = action is Name and match[0] in self._types
                yield at, Keyword.Type if is_type else action, match[0]
            elif action:
                yield from action(self._lexer, own(code, at) if len(rules) > 1 else match)
            at = match.end()
            if step is not None:
                _follow(step, states)
                runs = self._runs(states[-1], joined)

    def _runs_of(self, state: str, joined: bool) -> list[_Run]:
        rules: list[_Rule] = self._lexer._tokens[state]  # type: ignore[attr-defined]
        if not joined:
            return [(_regex(rule).match, [rule]) for rule in rules]
        groups: list[list[_Rule]] = [[]]
        for rule in rules:
            if _STANDS_ALONE.search(_regex(rule).pattern):
                groups += [rule], []
            else:
                groups[-1].append(rule)
        return [run for group in groups if group for run in _joined(group)]


@cache
def lexing_named(name: str) -> Lexing | None:
    lexer = find_lexer_class(name) if name else None
    return Lexing(lexer) if lexer else None


def _regex(rule: _Rule) -> Expression:
    """The one rule that Pygments compiles for itself is the empty one."""
    return rule[0] if isinstance(rule[0], Expression) else Expression("", 0)


def _joined(rules: list[_Rule]) -> list[_Run]:
    """An empty group after each rule tells which one matched; their own groups are dropped."""
    flags = max(_regex(rule).flags for rule in rules)
    if len(rules) > 1 and not flags & re.VERBOSE:
        bare = (
            _GROUP.sub(lambda m: "(?:" if m[0] == "(" else m[0], _regex(r).pattern) for r in rules
        )
        try:
            regex = re.compile("|".join(f"(?:{pattern})()" for pattern in bare), flags)
            if regex.groups == len(rules):
                return [(regex.match, [rules[0], *rules])]
        except re.error:
            pass
    return [(_regex(rule).compiled.match, [rule]) for rule in rules]


def _follow(step: int | str | tuple[str, ...], states: list[str]) -> None:
    if isinstance(step, int):
        del states[max(len(states) + step, 1) :]
        return
    for state in [step] if isinstance(step, str) else step:
        if state != "#pop":
            states.append(states[-1] if state == "#push" else state)
        elif len(states) > 1:
            states.pop()
