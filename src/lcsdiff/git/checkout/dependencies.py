"""Give a scratch checkout the installed dependencies that git ignores, in a form that leads nowhere
back into the work tree.

What a build made is left out: it was made from the whole change, and would pass any part.
"""

import glob
import os
import re
import shutil
import sys
from collections.abc import Iterable, Iterator

from lcsdiff.paths import below
from lcsdiff.text import to_os

if sys.platform == "win32":
    from lcsdiff.windows.files import is_junction, make_junction

_COPIED = ("node_modules", "vendor", "bower_components", ".bundle")
_LONGEST_SCRIPT = 200_000


def supply(untracked: Iterable[str], top: str, checkout: str, hook: str) -> Iterator[str]:
    """Yields those of the untracked paths that it has put there."""
    for name in untracked:
        source, target = os.path.join(top, name), os.path.join(checkout, name)
        if os.path.isfile(os.path.join(source, "pyvenv.cfg")):
            thin_environment(source, target, hook)
        elif os.path.basename(name) in _COPIED and os.path.isdir(source):
            for link, path in list(_copy_but_links(source, target)):
                _relink(link, path, top, checkout)
        else:
            continue
        yield name


def _copy_but_links(source: str, target: str) -> Iterator[tuple[str, str]]:
    """Yields each link with its new path: a junction can be made only once its folder is there."""
    os.makedirs(target)
    for entry in (entry for entry in os.scandir(source) if entry.name != ".cache"):
        path = os.path.join(target, entry.name)
        if entry.is_symlink() or (sys.platform == "win32" and is_junction(entry)):
            yield entry.path, path
        elif entry.is_dir():
            yield from _copy_but_links(entry.path, path)
        else:
            shutil.copy2(entry, path)


def _relink(link: str, path: str, top: str, checkout: str) -> None:
    is_symbolic = os.path.islink(link)
    goal = os.readlink(link) if is_symbolic else os.path.realpath(link)
    if os.path.isabs(goal) and (rest := below(top, goal)) is not None:
        goal = os.path.normpath(os.path.join(checkout, rest))
    if sys.platform == "win32" and not is_symbolic:
        make_junction(goal, path)
    else:
        os.symlink(goal, path, os.path.isdir(link))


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
            _relocate(new, to_os(os.path.normpath(source)), to_os(os.path.normpath(target)))


def _relocate(script: str, source: bytes, target: bytes) -> None:
    if os.path.getsize(script) < _LONGEST_SCRIPT:
        with open(script, "rb") as file:
            text = file.read()
        if 0 in text:  # on Windows a script is a program, with the line that names Python inside
            line = rb'(?i)#!"?%s([^"\r\n]*)"?' % re.escape(source)
            new = re.sub(line, lambda found: b'#!"%s%s"' % (target, found[1]), text)
        else:
            new = text.replace(source, target)
        if new != text:
            with open(script, "wb") as file:
                file.write(new)
