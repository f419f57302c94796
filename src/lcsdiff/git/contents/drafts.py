"""Contents that a plan has made up, read as if the repository held them. It is not written."""

from lcsdiff.diff.files import Source
from lcsdiff.git.contents.objects import Objects
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.contents.submodules import describe_submodule
from lcsdiff.model import SUBMODULE, Blob, Version


class Drafts(Objects):
    def __init__(self, repository: Repository) -> None:
        super().__init__(None)
        self.repository = repository
        self.contents: dict[str, bytes] = {}

    def add(self, data: bytes) -> str:
        self.contents[oid := self.repository.id_of(data)] = data
        return oid

    def read(self, oid: str) -> bytes:
        return self.contents[oid] if oid in self.contents else self.repository.objects.read(oid)


class ExactSource(Source):
    """Each version's own bytes and whole id, whatever attributes and config say of it."""

    def __init__(self, drafts: Drafts) -> None:
        self._drafts = drafts

    def read(self, version: Version, *, textconv: bool) -> Blob:
        if version.mode == SUBMODULE:
            return Blob(describe_submodule(version, ()))
        return Blob(self._drafts.read(version.oid)) if version.mode else Blob()

    def object_id(self, version: Version, blob: Blob, *, full: bool) -> str:
        return version.oid or self._drafts.repository.null_id
