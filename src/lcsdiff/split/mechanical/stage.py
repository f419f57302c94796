"""What each kind of mechanical edit yields."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lcsdiff.git.contents.drafts import Drafts
from lcsdiff.model import Version
from lcsdiff.split.pieces import File


class Stage(NamedTuple):
    """One commit. Its files also have the edits of the stages that its kind yielded before it."""

    subjects: Sequence[str]  # from the one that says most to the shortest
    versions: Mapping[File, Version]


def version_of(file: File, data: bytes, drafts: Drafts) -> Version:
    """With the name and the mode that it had."""
    return file.pair.old._replace(oid=drafts.add(data))
