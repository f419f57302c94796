"""How common each name is in the changed files, and which names the change brings or ends."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from math import log

from lcsdiff.languages.plain.text import names_in
from lcsdiff.split.pieces import File

_WORD = re.compile(rb"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
_ENDING = re.compile(rb"(?<=...)(?:ing|ed|es|e|s)$")


class Vocabulary:
    def __init__(self, files: Iterable[File]) -> None:
        self._before: Counter[bytes] = Counter()
        gained: Counter[bytes] = Counter()
        lost: Counter[bytes] = Counter()
        for file, diff in ((file, file.diff) for file in files if file.diff):
            self._before.update(names_in(diff.old.data))
            self._before.update((file.skimmed_names or b"").split())
            for old_start, old_end, new_start, new_end in diff.changes:
                lost.update(names_in(diff.old.block(old_start, old_end)))
                gained.update(names_in(diff.new.block(new_start, new_end)))
        self.brought = {name for name in gained if name not in self._before}
        self.ended = {n for n, uses in lost.items() if uses == self._before[n] and n not in gained}
        self._words: Counter[bytes] = Counter()
        for name, uses in self._before.items():
            for word in words_in(name):
                self._words[word] += uses

    def rarity(self, name: bytes) -> float:
        return _rarity(self._before[name])

    def word_rarity(self, word: bytes) -> float:
        return _rarity(self._words[word])


@lru_cache(maxsize=1 << 17)
def words_in(name: bytes) -> tuple[bytes, ...]:
    """`parseHeaders` and `PARSED_HEADER` give the same."""
    return tuple(_ENDING.sub(b"", word.lower()) for word in _WORD.findall(name) if len(word) > 2)


def _rarity(uses: int) -> float:
    return 1 / log(3 + uses)
