"""Message files that exist once for each of several languages. The source language stays."""

import re
from collections import defaultdict
from functools import cache, cached_property
from typing import NamedTuple

from lcsdiff.policy.unread.locales import (
    BILINGUAL,
    CATALOGUES,
    CODE,
    COMMON,
    Slot,
    slot_in,
    tag_globs,
)
from lcsdiff.policy.unread.patterns import anchored, literal
from lcsdiff.policy.unread.survey import Reason, Survey, folder_of, suffix_of

TRANSLATIONS = "translations"

_LEAST_LANGUAGES = 3
_LANGUAGES_FROM_ENGLISH = 8  # with so many and no English, the English is in the code
_COMMITS_OF_A_SOURCE = 5
_ENGLISH = ("en", "en-US", "en_US", "en-us", "en_us")
_BRITISH = ("en-GB", "en_GB")
_LOGIC = re.compile(rb"^[ \t]{0,40}(?:if|for|switch|function|class) ?[\w(]*[ (]", re.MULTILINE)


class _Family(NamedTuple):
    """The files whose paths agree up to the tag."""

    languages: int  # 0 if the tags are just short words
    source: str  # the tag that the team writes, if any


class Translations:
    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._slots = {path: slot for path in survey.newest if (slot := slot_in(path))}
        self._members: dict[str, list[str]] = defaultdict(list)
        for path, slot in self._slots.items():
            self._members[slot.before].append(path)
        self._family = cache(self._family_at)

    def by_name(self, path: str) -> Reason | None:
        is_gettext = path.endswith(".po")
        if not (slot := self._slots.get(path)):
            return Reason(TRANSLATIONS, "message catalogues") if is_gettext else None
        languages, source = self._family(slot.before)
        is_catalogue = is_gettext or (path.endswith(".resx") and slot.language in COMMON)
        if not is_catalogue and (languages < _LEAST_LANGUAGES or not self._holds_messages(path)):
            return None
        # Unless the source text is accounted for, this may be it.
        has_source = source or languages >= _LANGUAGES_FROM_ENGLISH or self._has_base(slot)
        if slot.tag == source or not (has_source or self._is_bilingual(path)):
            return None
        why = f"{languages} languages" if languages > 1 else "message catalogues"
        why += f", of which {source} stays charged" * bool(source)
        return Reason(TRANSLATIONS, why, ("*.po",) * is_gettext + _patterns(slot))

    def _family_at(self, before: str) -> _Family:
        slots = {path: self._slots[path] for path in self._members[before]}
        languages = {slot.language for slot in slots.values()}
        common = len(languages & COMMON)
        count = len(languages) if common >= max(_LEAST_LANGUAGES, len(languages) / 4) else 0
        if any(map(self._has_base, slots.values())):
            return _Family(count, "")
        # Developers add the source text along with their code. Translators change nothing else.
        with_code: dict[str, set[int]] = defaultdict(set)
        for path, slot in slots.items():
            with_code[slot.tag] |= self._code_commits.intersection(self._survey.commits([path]))
        first, *others = sorted(with_code, key=lambda tag: -len(with_code[tag]))
        rival = len(with_code[others[0]]) if others else 0
        if len(with_code[first]) >= max(_COMMITS_OF_A_SOURCE, 3 * rival) and others:
            return _Family(count, first)
        is_bilingual = any(path.endswith(BILINGUAL) for path in slots)
        english = _ENGLISH if is_bilingual else _ENGLISH + _BRITISH
        return _Family(count, next(filter(with_code.__contains__, english), ""))

    @cached_property
    def _code_commits(self) -> set[int]:
        return set(self._survey.commits([p for p in self._survey.charges if p not in self._slots]))

    def _has_base(self, slot: Slot) -> bool:
        """Whether the source text is in a file with no tag, such as values/strings.xml."""
        is_whole_name = slot.before[-1:] in ("", "/")
        start = slot.before + "Base" if is_whole_name else slot.before[:-1]
        return start + slot.after in self._survey.newest

    def _is_bilingual(self, path: str) -> bool:
        excerpt = self._survey.excerpt(path) if path.endswith(".ts") else None
        return b"<!DOCTYPE TS>" in excerpt.head if excerpt else path.endswith(BILINGUAL)

    def _holds_messages(self, path: str) -> bool:
        """Code for each language, such as its plural rules, is named like a table for each."""
        if not path.endswith(CODE) or self._is_bilingual(path):
            return True
        excerpt = self._survey.excerpt(path)
        return excerpt is not None and not _LOGIC.search(excerpt.head + b"\n" + excerpt.tail)


def _patterns(slot: Slot) -> tuple[str, ...]:
    start, ends = anchored(slot.before), [literal(slot.after)]
    home = folder_of(slot.before + slot.tag)
    if (cut := slot.after.find("/") + 1) and slot.before == home:
        folder = literal(slot.after[:cut])
        ends[:0] = folder, f"{folder}**/*{literal(suffix_of(slot.after))}"
    # Each module of a project may have the same layout.
    anywhere = "**/" + literal(slot.before[len(folder_of(home)) :])
    globs = tag_globs(slot.tag)
    patterns = [start + glob + end for glob in globs for end in ends]
    if slot.after.endswith(BILINGUAL):
        patterns.insert(0, f"{anchored(home)}**/*{suffix_of('_' + slot.after)}")
    # One set of languages for each screen, as in Login.de.resx. Other files have such names too.
    if slot.before != home and not cut and slot.after.endswith(CATALOGUES):
        patterns += [f"*{slot.before[-1]}{glob}{ends[0]}" for glob in globs[1:]]
    return (*patterns, anywhere + globs[0] + ends[0])
