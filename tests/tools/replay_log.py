"""Send histories through the pager, and hold each file's patch against independent judges."""

import argparse
import io
import re
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

import pygit2
from rapidfuzz.distance import Indel
from sandbox import Repo, isolated_env

LOG = ("log", "-p", "--no-merges", "--no-renames", "--full-index", "--format=%H")
IDS = re.compile(rb"^index (\w+)\.\.(\w+)", re.MULTILINE)
HUNK = re.compile(rb"^@@ -(\d+)(,0)?\S* \+.*\n((?:[-+ \\].*\n)+)", re.MULTILINE)


def sections(log):
    return re.split(rb"(?m)^(?=diff --git )", log)[1:]


def applied(section, old):
    """The new lines, and how many changed. Strict: every hunk must fit where it says."""
    new, at, changed = [], 0, 0
    for start, is_empty, body in HUNK.findall(section):
        start = int(start) - (not is_empty)
        new, at = new + old[at:start], start
        for sign, text, unended in re.findall(rb"([-+ ])(.*\n)(\\.*\n)?", body):
            text = text[:-1] if unended else text
            if sign != b"+":
                assert old[at] == text
                at += 1
            new += [text] * (sign != b"-")
            changed += sign != b" "
    return new + old[at:], changed


def replay(repo, count):
    """How many files there were, and for how many our patch is not git's."""
    store, theirs = pygit2.Repository(repo.path), repo.git(*LOG, f"-{count}")
    ours = repo.run("lcsdiff", "pager", input=theirs, check=True, timeout=None).stdout
    files = others = 0
    for section, original in zip(sections(ours), sections(theirs), strict=True):
        if b"\n@@ " not in original or b"Subproject commit" in original:
            assert section == original
            continue
        ids = [oid.decode() for oid in IDS.search(section).groups()]
        old, new = (list(io.BytesIO(store[oid].data)) if oid.strip("0") else [] for oid in ids)
        assert applied(section, old) == (new, Indel.distance(old, new)), section[:300]
        files, others = files + 1, others + (section != original)
    return files, others


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("repositories", nargs="+")
    parser.add_argument("-n", type=int, default=2000, help="how many commits of each")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as home:
        for path in arguments.repositories:
            files, others = replay(Repo(Path(path).resolve(), isolated_env(home)), arguments.n)
            print(f"{path}: {files} files are right; {others} differ from git's", flush=True)


if __name__ == "__main__":
    main()
