"""Patterns that are compiled when first used. Each costs a start about as much as a module does."""

import re
from typing import AnyStr, cast


class _Later:
    def __init__(self, *arguments: object) -> None:
        self._arguments = arguments

    def __getattr__(self, name: str) -> object:
        found = vars(self)[name] = getattr(re.compile(*self._arguments), name)  # type: ignore[call-overload]
        return found


def compiled_later(pattern: AnyStr, flags: int = 0) -> re.Pattern[AnyStr]:
    return cast("re.Pattern[AnyStr]", _Later(pattern, flags))
