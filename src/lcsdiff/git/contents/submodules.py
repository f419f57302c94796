"""The one line that stands for a submodule in a diff."""

import os
from collections.abc import Sequence

from lcsdiff.git.contents.changed_files import READ_ONLY_DIFF
from lcsdiff.git.contents.plain_files import read_file
from lcsdiff.git.process import PATHSPEC_MODES, outside_this_repository, run_git
from lcsdiff.model import Version

SUBPROJECT = b"Subproject commit "


def describe_submodule(version: Version, options: Sequence[str]) -> bytes:
    """`options` tell git what counts as dirty."""
    if os.path.isfile(version.file):  # git wrote the line for its driver
        return read_file(version)
    if not version.file or not os.path.exists(os.path.join(version.file, b".git")):
        return SUBPROJECT + version.oid.encode() + b"\n"
    env = outside_this_repository()
    head = run_git("-C", version.file, "rev-parse", "HEAD", env=env).strip()
    asked = ("--no-ext-diff", "--no-color", "--no-relative", "--submodule=short", *options)
    magic = {name: value for name, value in os.environ.items() if name not in PATHSPEC_MODES}
    patch = run_git(*READ_ONLY_DIFF, *asked, "--", b":(literal)" + version.file, env=magic)
    return SUBPROJECT + head + (b"-dirty\n" if patch.endswith(b"-dirty\n") else b"\n")
