"""Real input: Python's standard libraries, committed one over another."""

import shutil
from pathlib import Path


def installed_libraries():
    """One for each Python 3 version on this machine, oldest first."""
    found = {}
    for root in (
        Path("/usr/lib"),
        Path("/usr/local/lib"),
        *Path.home().glob(".pyenv/versions/*/lib"),
    ):
        for marker in root.glob("python3.*/argparse.py"):
            found[int(marker.parent.name.partition(".")[2].rstrip("t"))] = marker.parent
    return [found[minor] for minor in sorted(found)]


def commit_libraries(repo, libraries):
    for library in libraries:
        repo.git("rm", "-rqf", "--ignore-unmatch", ".")
        for source in library.rglob("*.py"):
            relative = source.relative_to(library)
            if "site-packages" not in relative.parts:
                (repo.path / relative).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(source, repo.path / relative)
        repo.commit(message=library.name)
    repo.git("gc", "-q")
