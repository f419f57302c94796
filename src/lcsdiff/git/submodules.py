"""The one line that stands for a submodule in a diff."""

import os

from lcsdiff.git.files import read_file
from lcsdiff.git.process import git_words, run_git
from lcsdiff.model import Version

SUBPROJECT = b"Subproject commit "


def describe_submodule(version: Version) -> bytes:
    if os.path.isfile(version.file):  # git wrote the line for its driver
        return read_file(version)
    if not version.file or not os.path.exists(os.path.join(version.file, b".git")):
        return SUBPROJECT + version.oid.encode() + b"\n"
    ours = git_words("rev-parse", "--local-env-vars")
    env = {name: value for name, value in os.environ.items() if name not in ours}
    head = run_git("-C", version.file, "rev-parse", "HEAD", env=env).strip()
    status = ("--no-optional-locks", "status", "--porcelain=v2", "--untracked-files=no")
    entry = run_git(*status, "--", b":(literal)" + version.file).split()
    dirty = len(entry) > 2 and b"M" in entry[2]
    return SUBPROJECT + head + (b"-dirty\n" if dirty else b"\n")
