"""Find the language tag in a message file's path, and write globs for tags."""

import re
from typing import NamedTuple

from lcsdiff.policy.unread.survey import name_of

# Enough to tell a set of languages from a set of short names. Its other members need no listing.
COMMON = frozenset(
    """af ar be bg bn ca cs cy da de el en eo es et eu fa fi fr ga gl he hi hr hu hy id is it ja ka
    kk ko lt lv mk ms nb nl nn no pl pt ro ru sk sl sq sr sv ta th tr uk ur vi zh""".split()
)
# These hold the source text beside each translation.
BILINGUAL = (".po", ".xlf", ".xliff")
CODE = (".js", ".lua", ".php", ".ts")

CATALOGUES = (*BILINGUAL, *".arb .ftl .properties .resw .resx .strings .stringsdict".split())
_DATA = (".ini", ".json", ".json5", ".toml", ".txt", ".xml", ".yaml", ".yml")
_PLACE = re.compile(
    r"(?<![a-z])(?:i18n|intl|l10n|lang(?:uage)?s?|listings|locales?|locali[sz]ations?|messages"
    r"|metadata|nls|strings|translations?)(?![a-z])",
    re.IGNORECASE,
)
# A folder's name or a file's stem, or the end of either: pt_BR, app_de, values-zh-rCN.
_TAG = re.compile(
    r"(?<![^/._-])(?=((?:b\+)?([a-z]{2,3})(?:[-_@+][A-Za-z0-9]{2,8}){0,2})"
    r"(?:/|\.lproj/|(?:\.i18n)?\.\w{1,12}\Z))"
)


class Slot(NamedTuple):
    """A path, cut around its tag."""

    before: str
    tag: str
    after: str
    language: str


def slot_in(path: str) -> Slot | None:
    if not (path.endswith(CATALOGUES) or (path.endswith(_DATA + CODE) and _PLACE.search(path))):
        return None
    slots = [
        Slot(path[: found.start()], found[1], path[found.end(1) :], found[2])
        for found in _TAG.finditer(path)
    ]
    return min(slots, key=_doubt, default=None)


def tag_globs(tag: str) -> list[str]:
    """Widest first. The second spares a neighbour such as index.js."""
    return ["*", "[a-z][a-z]" + "[-_]*" * (len(tag) > 2), tag]


def _doubt(slot: Slot) -> tuple[bool, bool, int]:
    """In app/src/lang/kab.json, any short word might be the language."""
    is_common = slot.language in COMMON
    is_placed = bool(_PLACE.search(name_of(slot.before))) or not slot.before.endswith("/")
    return not is_common, not is_placed, len(slot.before) * (1 if is_common else -1)
