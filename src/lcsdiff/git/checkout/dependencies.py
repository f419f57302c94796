"""Give a scratch checkout the installed dependencies that git ignores, in a form that leads nowhere
back into the work tree.

What a build made is left out: it was made from the whole change, and would pass any part.
"""

import glob
import os
import shutil
from collections.abc import Iterable, Iterator

from lcsdiff.text import to_os

_COPIED = ("node_modules", "vendor", "bower_components", ".bundle")
_LONGEST_SCRIPT = 100_000


def supply(untracked: Iterable[str], top: str, checkout: str, hook: str) -> Iterator[str]:
    """Yields those of the untracked paths that it has put there."""
    for name in untracked:
        source, target = os.path.join(top, name), os.path.join(checkout, name)
        if os.path.isfile(os.path.join(source, "pyvenv.cfg")):
            thin_environment(source, target, hook)
        elif os.path.basename(name) in _COPIED and os.path.isdir(source):
            shutil.copytree(source, target, symlinks=True, ignore=shutil.ignore_patterns(".cache"))
            _relink(target, top, checkout)
        else:
            continue
        yield name


def _relink(folder: str, top: str, checkout: str) -> None:
    for entry in os.scandir(folder):
        if entry.is_symlink() and (link := os.readlink(entry)).startswith(top + os.sep):
            os.unlink(entry)
            os.symlink(checkout + link.removeprefix(top), entry)
        elif entry.is_dir(follow_symlinks=False):
            _relink(entry.path, top, checkout)


def thin_environment(source: str, target: str, hook: str) -> None:
    """It reads the real one's packages, and the folder `hook`. What is installed stays in it."""
    os.makedirs(target)
    shutil.copy(os.path.join(source, "pyvenv.cfg"), target)
    for packages in glob.glob("[Ll]ib*/*/site-packages", root_dir=source) + glob.glob(
        "Lib/site-packages", root_dir=source
    ):
        os.makedirs(os.path.join(target, packages), exist_ok=True)
        with open(os.path.join(target, packages, "lcsdiff.pth"), "w", encoding="ascii") as file:
            file.write(f"import sys; sys.path.insert(0, {hook!a})\n")
            file.write(f"import site; site.addsitedir({os.path.join(source, packages)!a})\n")
    for path in glob.glob("bin/*", root_dir=source) + glob.glob("Scripts/*", root_dir=source):
        old, new = os.path.join(source, path), os.path.join(target, path)
        os.makedirs(os.path.dirname(new), exist_ok=True)
        if os.path.islink(old):
            os.symlink(os.readlink(old), new)
        elif os.path.isfile(old):
            shutil.copy(old, new)
            _relocate(new, to_os(source), to_os(target))


def _relocate(script: str, source: bytes, target: bytes) -> None:
    if os.path.getsize(script) < _LONGEST_SCRIPT:
        with open(script, "rb") as file:
            text = file.read()
        if source in text and 0 not in text:
            with open(script, "wb") as file:
                file.write(text.replace(source, target))
