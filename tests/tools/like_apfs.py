"""Run tests on a file system that keeps a name's case and Unicode form but ignores both, as APFS.

    python tests/tools/like_apfs.py [PYTEST'S ARGUMENTS]

It needs Linux, libfuse 2 and fusepy.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
import unicodedata

from fuse import FUSE, Operations

_STATUS = "st_ino st_mode st_nlink st_uid st_gid st_size st_atime st_mtime st_ctime".split()


def folded(name):
    return unicodedata.normalize("NFD", name).casefold()


class Folding(Operations):
    def __init__(self, store):
        self.store = store

    def real(self, path):
        found = self.store
        for name in filter(None, path.split("/")):
            if not os.path.lexists(f"{found}/{name}"):
                name = next((n for n in os.listdir(found) if folded(n) == folded(name)), name)
            found = f"{found}/{name}"
        return found

    def __call__(self, operation, path, *rest):
        if operation in ("chmod", "mkdir", "open", "readlink", "rmdir", "unlink"):
            return getattr(os, operation)(self.real(path), *rest)
        return super().__call__(operation, path, *rest)

    def getattr(self, path, file=None):
        status = os.lstat(self.real(path))
        return {field: getattr(status, field) for field in _STATUS}

    def readdir(self, path, file):
        return [".", "..", *os.listdir(self.real(path))]

    def create(self, path, mode):
        return os.open(self.real(path), os.O_RDWR | os.O_CREAT, mode)

    def read(self, path, size, offset, file):
        return os.pread(file, size, offset)

    def write(self, path, data, offset, file):
        return os.pwrite(file, data, offset)

    def release(self, path, file):
        os.close(file)

    def truncate(self, path, length, file=None):
        os.truncate(self.real(path), length)

    def utimens(self, path, times=None):
        os.utime(self.real(path), times, follow_symlinks=False)

    def symlink(self, path, goal):
        os.symlink(goal, self.real(path))

    def rename(self, old, new):
        os.rename(self.real(old), there := self.real(new))
        os.rename(there, os.path.join(os.path.dirname(there), os.path.basename(new)))


def serve(store, place):
    # The kernel would remember each spelling as a file of its own.
    uncached = dict.fromkeys(("entry_timeout", "attr_timeout"), 0)
    FUSE(Folding(store), place, foreground=True, nothreads=True, use_ino=True, **uncached)


def main():
    with tempfile.TemporaryDirectory() as store, tempfile.TemporaryDirectory() as place:
        server = multiprocessing.Process(target=serve, args=(store, place))
        server.start()
        try:
            while not os.path.ismount(place):
                assert server.is_alive()
                time.sleep(0.05)
            pytest = sys.executable, "-m", "pytest", f"--basetemp={place}/tests"
            return subprocess.call([*pytest, *sys.argv[1:]])
        finally:
            server.terminate()
            server.join()


if __name__ == "__main__":
    sys.exit(main())
