"""Ask git which files a change holds. It pairs renames, and reads every kind of index."""

from collections.abc import Iterator, Sequence
from typing import Literal

from lcsdiff.errors import LcsdiffError
from lcsdiff.model import FilePair, Version
from lcsdiff.text import from_os

RAW = ("--raw", "-z", "--no-abbrev")
# Refreshing would write the index. Files that only look changed drop out when compared.
READ_ONLY_DIFF = ("-c", "diff.autoRefreshIndex=false", "diff")
_RELATIONS: dict[str, Literal["renamed", "copied", "unmerged"]] = {
    "R": "renamed",
    "C": "copied",
    "U": "unmerged",
}

# One file, paired with its version in each parent: more than one only in a merge.
Pairs = tuple[FilePair, ...]


def pairs_in(listing: bytes, top: bytes = b"", folder: bytes = b"") -> list[FilePair]:
    entries = parse_raw(listing, top, folder)
    return [entry[0] for entry in entries if not isinstance(entry, str)]


def parse_raw(listing: bytes, top: bytes = b"", folder: bytes = b"") -> Iterator[Pairs | str]:
    """Pairss, and the commit ids that `git diff-tree --stdin` puts between them.

    Merges must be listed with --combined-all-paths. `folder` is what --relative took off.
    """
    fields = iter(listing.split(b"\0")[:-1])
    for field in fields:
        head = from_os(field)
        try:
            yield _record(head, fields, top, folder) if head.startswith(":") else head
        except (ValueError, StopIteration):
            raise LcsdiffError(f"cannot read git's list of files at {head[:60]!r}") from None


def _record(head: str, fields: Iterator[bytes], top: bytes, folder: bytes) -> Pairs:
    *words, status = head.lstrip(":").split(" ")
    count = len(head) - len(head.lstrip(":")) + 1
    if count > 2 or status[:1] in ("R", "C"):
        paths = [folder + next(fields) for _ in range(count)]
    else:
        paths = [folder + next(fields)] * count
    *olds, new = (
        _version(*side, top) for side in zip(paths, words[:count], words[count:], strict=True)
    )
    letters: Sequence[str] = status if count > 2 else [status[:1]]
    score = int(status[1:] or 0) if count == 2 else 0
    return tuple(
        FilePair(old, new, _RELATIONS.get(letter, ""), score)
        for old, letter in zip(olds, letters, strict=True)
    )


def _version(path: bytes, mode: str, oid: str, top: bytes) -> Version:
    if oid.strip("0"):
        return Version(path, int(mode, 8), oid)
    return Version(path, int(mode, 8), file=top + path)
