"""Count each file of a change: its raw lines, and what the policy charges for them."""

import os
from collections.abc import Iterable
from typing import NamedTuple

from lcsdiff.diff.content import BYTES_SNIFFED, WIDE_MARKS, encoding_change, texts_of
from lcsdiff.diff.moves import Edits, find_moves
from lcsdiff.diff.pipeline import Counts, count_lines, diff_lines
from lcsdiff.errors import LcsdiffError, TooLargeError, describe
from lcsdiff.git.listing import Record
from lcsdiff.git.objects import stream_blob
from lcsdiff.git.repository import Repository
from lcsdiff.model import Blob, FilePair
from lcsdiff.policy.charge import beyond_parents, chargeable
from lcsdiff.policy.exemptions import BINARY, DELETED, MERGED, exemption
from lcsdiff.policy.rules import Policy


class FileCount(NamedTuple):
    pair: FilePair
    raw: Counts = Counts()
    charged: Counts = Counts()
    exempt: str | None = None
    remark: str = ""
    edits: tuple[Edits, Edits] | None = None  # kept only until moves have been found

    @property
    def size(self) -> int:
        return self.charged.added + self.charged.removed


class Counter:
    def __init__(self, repository: Repository, policy: Policy, *, raw: bool = True) -> None:
        """Without `raw`, exempt files are not even read."""
        self._repository = repository
        self._policy = policy
        self._wants_raw = raw
        self._options = policy.engine._replace(text="count-binary" in policy.switches)

    def count(self, record: Record) -> FileCount:
        pair = record[0]
        try:
            if pair.relation == "unmerged":
                raise LcsdiffError("has an unresolved conflict; resolve it and git add it")
            exempt = exemption(pair, self._repository.attributes.of(pair.path), self._policy)
            if any(other.old == other.new for other in record):
                exempt = MERGED
            try:
                return self._count(record, exempt)
            except TooLargeError:
                return self._count_whole(pair, exempt)
        except (LcsdiffError, OSError, MemoryError) as error:
            raise LcsdiffError(f"{os.fsdecode(pair.path)}: {describe(error)}") from None

    def _count(self, record: Record, exempt: str | None) -> FileCount:
        pair, switches = record[0], self._policy.switches
        # Lines can be moved out of a deleted file, even one that is not charged.
        finds_moves = "ignore-moved" in switches and exempt in (None, DELETED)
        if pair.old.oid == pair.new.oid or (exempt and not self._wants_raw and not finds_moves):
            return FileCount(pair, exempt=exempt)
        new = self._repository.read(pair.new, textconv=False)
        olds = [self._repository.read(other.old, textconv=False) for other in record]
        if not (texts := texts_of(olds[0], new, self._options)):
            return FileCount(pair, exempt=exempt or BINARY)
        raw = count_lines(texts[0].data, texts[1].data, self._options)
        count = FileCount(pair, raw, Counts(), exempt, encoding_change(*texts))
        if exempt and not finds_moves:
            return count
        result = chargeable(texts[1].data, switches)
        merged_in = [self._text_beside(old, new) for old in olds[1:]]
        parents = [chargeable(text, switches) for text in (texts[0].data, *merged_in)]
        if len(record) == 1 and not finds_moves:
            same = (parents[0], result) == (texts[0].data, texts[1].data)
            return count._replace(
                charged=raw if same else count_lines(parents[0], result, self._options)
            )
        diffs = [diff_lines(parent, result, self._options) for parent in parents]
        edits = beyond_parents(diffs)
        removed, added = (sum(end - start for start, end in side.ranges) for side in edits)
        if len(record) > 1 and not added and not removed:
            exempt = exempt or MERGED
        charged = Counts() if exempt else Counts(added, removed, all(diff.exact for diff in diffs))
        return count._replace(charged=charged, exempt=exempt, edits=edits if finds_moves else None)

    def _text_beside(self, old: Blob, new: Blob) -> bytes:
        texts = texts_of(old, new, self._options)
        return texts[0].data if texts else old.data

    def _count_whole(self, pair: FilePair, exempt: str | None) -> FileCount:
        """Too large to diff, so every line counts as changed: never less than the truth."""
        binary = self._repository.traits(self._repository.attributes.of(pair.path)).binary
        lines = []
        for side in pair.new, pair.old:
            count, last = 0, b""
            for piece in stream_blob(side.oid) if side.mode else ():
                by_content = not last and not piece.startswith(WIDE_MARKS) and binary is None
                if (
                    binary or (by_content and 0 in piece[:BYTES_SNIFFED])
                ) and not self._options.text:
                    return FileCount(pair, exempt=exempt or BINARY)
                count, last = count + piece.count(b"\n"), piece[-1:]
            lines.append(count + (last not in (b"", b"\n")))
        raw = Counts(lines[0], lines[1], exact=False)
        return FileCount(pair, raw, Counts() if exempt else raw, exempt, "too large to diff")


def settled(counts: Iterable[FileCount]) -> list[FileCount]:
    """One count for each path, less what moved. A path repeats where commits are added up."""
    by_path: dict[bytes, FileCount] = {}
    for count in _without_moves(counts):
        if earlier := by_path.get(count.pair.path):
            count = count._replace(
                raw=_sum(earlier.raw, count.raw),
                charged=_sum(earlier.charged, count.charged),
                exempt=earlier.exempt and count.exempt,
            )
        by_path[count.pair.path] = count
    return list(by_path.values())


def _sum(a: Counts, b: Counts) -> Counts:
    return Counts(a.added + b.added, a.removed + b.removed, a.exact and b.exact)


def _without_moves(counts: Iterable[FileCount]) -> list[FileCount]:
    """Take moved lines off the charge, where the policy had their edits kept."""
    counts = list(counts)
    edits = {index: count.edits for index, count in enumerate(counts) if count.edits}
    moves = find_moves([old for old, _ in edits.values()], [new for _, new in edits.values()])
    for index, moved in zip(edits, moves, strict=True):
        count = counts[index]
        added, removed, exact = count.charged
        left = Counts(added - len(moved.new), removed - len(moved.old), exact)
        counts[index] = count._replace(charged=Counts() if count.exempt else left, edits=None)
    return counts
