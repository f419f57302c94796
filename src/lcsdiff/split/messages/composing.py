"""Each part's message: by the history's convention, or built on a message that is given.

Add discounts (2/3): add total to cart.py      where that fits in a subject
Add discounts (2/3)                            else, with what it does as the first paragraph
"""

import re
from collections.abc import Iterator, Sequence

from lcsdiff.split.file_roles import is_lock_file
from lcsdiff.split.messages.convention import Convention
from lcsdiff.split.messages.deeds import SAY
from lcsdiff.split.messages.subjects import subjects_of
from lcsdiff.split.pieces import NEW
from lcsdiff.split.work import Part
from lcsdiff.text import one_line

_WIDTH = 72
_FOR_AUTOSQUASH = "fixup! ", "squash! ", "amend! "
# Gerrit takes two commits with one id for two versions of the same change.
_OF_ONE_COMMIT = re.compile(r"(?m)^Change-Id: I[0-9a-f]++$\n?")
_BY_VERB = {
    "Reformat": ("style", "chore", "refactor", "style"),
    "Sort": ("style", "chore", "refactor", "style"),
    "Add": ("feat",),
}
_BY_ROLE = {"test": ("test",), "prose": ("docs",), "settings": ("chore", "build", "chore")}


class Composer:
    def __init__(
        self, convention: Convention, novel: set[bytes], given: str, inherited: str
    ) -> None:
        """`novel` are the names new to the changed files. What is given takes the place of the
        subject that is inherited."""
        self._convention, self._novel = convention, novel
        first, _, body = inherited.strip().partition("\n\n")
        subject, _, more = (given.strip() or first).partition("\n\n")
        self._subject = subject.replace("\n", " ")
        self._body = "\n\n".join(filter(None, [more, body]))
        self._whole = "\n\n".join(filter(None, [subject, self._body]))

    def with_messages(self, parts: Sequence[Part]) -> list[Part]:
        code = (p for part in parts for p in part.step.pieces if p.file.role == "code")
        brought = {name for piece in code for name in piece.definitions[NEW]} & self._novel
        return [self._with_message(part, n, len(parts), brought) for n, part in enumerate(parts, 1)]

    def _with_message(self, part: Part, number: int, count: int, brought: set[bytes]) -> Part:
        if part.step.message or (self._subject and count == 1):
            return part._replace(message=part.step.message or self._whole)
        said = list(
            map(one_line, part.step.subjects or subjects_of(part.step.pieces, part.pairs, brought))
        )
        body = (self._body if number == count else _OF_ONE_COMMIT.sub("", self._body)).rstrip()
        paragraphs = self._built_on(said, f"{number}/{count}") if self._subject else []
        paragraphs = paragraphs or [self._conventional(said, part)]
        message = "\n\n".join(filter(None, [*paragraphs, body]))
        return part._replace(message=message, deed="".join(paragraphs[1:]))

    def _built_on(self, said: Sequence[str], which: str) -> list[str]:
        if self._subject.startswith(_FOR_AUTOSQUASH):
            return [self._subject, _fitting(said)]
        start = f"{self._subject} ({which})"
        for sentence in said[:2]:
            if len(subject := f"{start}: {sentence[:1].lower()}{sentence[1:]}") <= _WIDTH:
                return [subject]
        return [start, _fitting(said)]

    def _conventional(self, said: Sequence[str], part: Part) -> str:
        main = max(part.step.pieces, key=lambda piece: (piece.size + 1) * SAY[piece.file.role]).file
        role = "settings" if is_lock_file(main.path) else main.role

        def subjects() -> Iterator[str]:
            for sentence in said:
                types = _BY_VERB.get(verb := sentence.split()[0], ("refactor",))
                is_growth = part.verdict.totals["added"] > 2 * part.verdict.totals["removed"]
                types = ("feat",) if verb in ("Update", "Use") and is_growth else types
                types = _BY_ROLE.get(role, types) if "style" not in types else types
                yield self._convention.subject(sentence, types, main.path)

        return _fitting(list(subjects()))


def _fitting(subjects: Sequence[str]) -> str:
    return next((text for text in subjects if len(text) <= _WIDTH), subjects[-1][:_WIDTH])
