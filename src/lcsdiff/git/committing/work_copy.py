"""A copy of each file that a hook could take for an edit to set aside, or for being in the way.

A file is put back if it is gone, has lost what was not being committed, or was left in conflict.
Any other change is a hook's or the user's, and stays. What gives way is kept, unless git has it.
"""

import json
import os
import re
import stat
from collections import Counter
from collections.abc import Collection, Iterable
from contextlib import suppress
from itertools import chain, count

from lcsdiff.git.committing import disk
from lcsdiff.git.committing.side_index import Changes, Entry, SideIndex
from lcsdiff.model import SUBMODULE, SYMLINK, git_mode
from lcsdiff.text import from_os, to_os

_MAX_BYTES_COMPARED = 16 << 20


class WorkCopy:
    def __init__(self, index: SideIndex, folder: str) -> None:
        self._index = index
        self._top = index.top
        self._copies = os.path.join(to_os(folder), b"files")  # as before the commit under way
        self._record = os.path.join(folder, "offered")  # is there while a commit is under way
        self.kept = os.path.join(to_os(folder), b"kept")
        self._stamps: dict[bytes, object] = {}
        self._emptied: set[bytes] = set()  # folders that git removes with their last file

    @property
    def paths(self) -> Collection[bytes]:
        return self._stamps.keys()

    def take(self, entries: Iterable[tuple[bytes, int]]) -> None:
        """The file at each path, or all that stands in the way of an entry of that mode."""
        for path, mode in entries:
            found = disk.walk_to(self._top, path)
            self._copy(path)
            if not found:
                self._emptied.add(disk.last_folder(self._top, path))
            elif found[0] != path:
                self._copy(found[0])
            elif mode != SUBMODULE and stat.S_ISDIR(found[1].st_mode):
                for inside in disk.files_in(self._top, path):
                    self._copy(inside)

    def is_in_the_way(self, path: bytes, mode: int) -> bool:
        """Whether checking that entry out would delete something else, or leave a folder."""
        if not (found := disk.walk_to(self._top, path)):
            return mode == SUBMODULE
        return found[0] != path or stat.S_ISDIR(found[1].st_mode) != (mode == SUBMODULE)

    def before_commit(self, offered: Changes) -> None:
        """`offered` is what the index holds for our paths. A later run may need to know it."""
        self._renew(self._changed(self.paths), offered)
        with open(f"{self._record}.new", "w", encoding="ascii") as file:
            json.dump({from_os(path): entry for path, entry in offered.items()}, file)
        os.replace(file.name, self._record)

    def after_commit(self, *, leave: Collection[bytes] | None) -> set[bytes]:
        """Put back what was set aside, but for those paths, or with None for all. Returns them."""
        try:
            with open(self._record, encoding="ascii") as file:
                offered = {to_os(path): Entry(*entry) for path, entry in json.load(file).items()}
        except FileNotFoundError:
            return set()
        changed = self._changed(offered)
        candidates = [] if leave is None else [path for path in changed if path not in leave]
        # A hook's `git stash pop` conflicts where the rest of a file lies beside its part.
        unmerged = self._index.unmerged() if candidates else set()
        undone = [
            path for path in candidates if self._is_set_aside(path, offered[path], path in unmerged)
        ]
        undone.sort(key=lambda path: bool(disk.file_at(self._copies, path)))  # removals make room
        put_back = {disk.spelled(self._top, path) for path in undone if self._put_back(path)}
        for folder in self._emptied:
            if not disk.walk_to(self._top, folder):
                os.makedirs(os.path.join(self._top, folder))
        self._renew(self._changed(changed), offered)
        return put_back

    def _changed(self, paths: Iterable[bytes]) -> list[bytes]:
        changed = []
        for path in paths:
            if (stamp := disk.stamp(self._top, path)) != self._stamps.get(path, "unknown"):
                if disk.are_alike(self._top, self._copies, path):
                    self._stamps[path] = stamp
                else:
                    changed.append(path)
        return changed

    def _is_set_aside(self, path: bytes, offered: Entry, is_unmerged: bool) -> bool:
        was, now = self._entry(self._copies, path), self._entry(self._top, path)
        if now.mode and is_unmerged:
            self._keep(self._top, path)
            return True
        if not now.mode or was == offered:
            return not now.mode
        # The same id comes back from a trip through git, but not the same line ends or rights.
        if now.oid in (offered.oid, was.oid):
            return now.mode == SYMLINK or self._holds_nothing_new(path, now.oid)
        are_files = all(stat.S_ISREG(each.mode) for each in (was, now, offered))
        if is_nearer := are_files and self._is_nearer_to(offered.oid, path):
            self._keep(self._top, path)
        return is_nearer

    def _holds_nothing_new(self, path: bytes, oid: str) -> bool:
        """An id does not tell: a filter leaves out what the user may have just saved."""
        file, copy = os.path.join(self._top, path), os.path.join(self._copies, path)
        if self._index.line("hash-object", "--no-filters", "--", file) == oid:
            return True
        if (
            disk.file_at(self._copies, path)
            and os.path.isfile(copy)
            and disk.have_same_bytes(file, copy)
        ):
            return True
        self._index.git("hash-object", "-w", b"--path=" + path, "--", file)
        return _read(file) == self._index.git("cat-file", "--filters", b"--path=" + path, oid)

    def _is_nearer_to(self, oid: str, path: bytes) -> bool:
        """Than to its copy, as when a hook formats a part and is killed before it adds the rest."""
        files = [os.path.join(root, path) for root in (self._top, self._copies)]
        if max(map(os.path.getsize, files)) > _MAX_BYTES_COMPARED:
            return False
        texts = *map(_read, files), self._index.git("cat-file", "blob", oid)
        now, was, offered = (Counter(re.findall(rb"[\w\x80-\xff]+", text)) for text in texts)
        return ((now - offered) + (offered - now)).total() < ((now - was) + (was - now)).total()

    def _put_back(self, path: bytes) -> bool:
        if disk.file_at(self._top, path):
            disk.remove(self._top, path)
        if not disk.file_at(self._copies, path):
            return True
        if is_placed := disk.place(self._copies, self._top, path):
            disk.respell_folders(self._top, disk.spelled(self._copies, path))
        return is_placed

    def _renew(self, changed: Collection[bytes], offered: Changes) -> None:
        """What was not in the commit as it stood is kept: we cannot tell an edit from a loss."""
        for path in changed:
            if self._entry(self._copies, path) not in (offered[path], Entry()):
                self._keep(self._copies, path)
        with suppress(FileNotFoundError):
            os.unlink(self._record)  # a later run must not go by copies that are half made
        for path in changed:
            if disk.file_at(self._copies, path):
                disk.remove(self._copies, path)
        for path in changed:
            self._stamps.pop(path, None)
            self._copy(path)

    def _keep(self, root: bytes, path: bytes) -> None:
        places = chain([self.kept], (b"%s/version-%d" % (self.kept, n) for n in count(2)))
        next(place for place in places if disk.place(root, place, path))

    def _copy(self, path: bytes) -> None:
        if path not in self._stamps:
            self._stamps[path] = stamp = disk.stamp(self._top, path)
            if stamp:
                disk.place(self._top, self._copies, path)

    def _entry(self, root: bytes, path: bytes) -> Entry:
        """What `git add` would make of it."""
        if not (status := disk.file_at(root, path)):
            return Entry()
        mode, file = git_mode(status), os.path.join(root, path)
        if mode == SYMLINK:
            return Entry(mode, self._index.line("hash-object", "--stdin", feed=os.readlink(file)))
        return Entry(mode, self._index.line("hash-object", b"--path=" + path, "--", file))


def kept_paths(folder: bytes) -> set[bytes]:
    """As the work tree names them, however many versions there are."""
    return {re.sub(rb"^\./(version-\d+/)?", b"", path) for path in disk.files_in(folder, b".")}


def _read(file: bytes) -> bytes:
    with open(file, "rb") as opened:
        return opened.read()
