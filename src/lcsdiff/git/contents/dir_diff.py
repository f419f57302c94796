"""What `git difftool` hands over with no ids: two folders, or two files."""

import filecmp
import os
from collections.abc import Iterable

from lcsdiff.git.config import Config
from lcsdiff.git.contents.plain_files import read_file
from lcsdiff.git.contents.repository import Repository
from lcsdiff.model import Blob, FilePair, Version


class DirDiff(Repository):
    """Copies are as checked out, but a work-tree file is linked or copied as the user saved it.
    Such a pair is comparable only once both are cleaned; cleaning others could hide a change."""

    def __init__(
        self, config: Config, abbrev: int | None, pairs: Iterable[FilePair], *, decode: bool
    ) -> None:
        super().__init__(config, abbrev, decode=decode)
        self._saved = {side.path for pair in pairs for side in pair.sides if self._is_saved(side)}

    def read(self, version: Version, *, textconv: bool) -> Blob:
        if version.path in self._saved or not version.mode:
            return super().read(version, textconv=textconv)
        return Blob(read_file(version), self.traits(self.attributes.of(version.path)))

    def _is_saved(self, side: Version) -> bool:
        if not side.mode or os.path.islink(side.file):
            return bool(side.mode)
        saved = self.top + side.path
        return os.path.isfile(saved) and filecmp.cmp(side.file, saved, shallow=False)
