"""Count each file of a change: its raw lines, and what the policy charges for them."""

from collections.abc import Sequence

from lcsdiff.diff.content import BYTES_SNIFFED, WIDE_MARKS, Text, encoding_change, text_of
from lcsdiff.diff.pipeline import Counts, count_lines, diff_lines
from lcsdiff.errors import LcsdiffError, TooLargeError, describe
from lcsdiff.git.attributes import SET, UNSET
from lcsdiff.git.contents.objects import Objects, stream_blob
from lcsdiff.git.contents.submodules import describe_submodule
from lcsdiff.git.history.commits import Record
from lcsdiff.model import SUBMODULE, Blob, Traits, Version
from lcsdiff.policy.attributes import DIFF, TeamAttributes
from lcsdiff.policy.charge import beyond_parents, chargeable
from lcsdiff.policy.counts import FileCount, ToFold
from lcsdiff.policy.doubts import doubt_about_binary, doubt_about_text
from lcsdiff.policy.exemptions import BINARY, DELETED, MERGED, exemption, exemption_of_path
from lcsdiff.policy.rules import Policy
from lcsdiff.text import from_os


class Counter:
    def __init__(
        self,
        objects: Objects,
        policy: Policy,
        attributes: TeamAttributes,
        earlier: TeamAttributes | None = None,
        *,
        raw: bool = True,
    ) -> None:
        """A path that goes away keeps its `earlier` attributes, which may well go with it.
        Without `raw`, exempt files are not even read."""
        self._objects = objects
        self._policy = policy
        self._attributes = attributes
        self._earlier = earlier
        self._wants_raw = raw
        self._options = policy.engine._replace(text="count-binary" in policy.switches)

    def count(self, record: Record) -> FileCount:
        pair = next((pair for pair in record.pairs if pair.old != pair.new), record.pairs[0])
        try:
            if pair.relation == "unmerged":
                raise LcsdiffError("has an unresolved conflict; resolve it and git add it")
            attributes = self._attributes_of(pair.path, gone=not pair.new.mode)
            exempt = exemption(pair, attributes, self._policy)
            starts = _starts(record)
            if len(record.pairs) > 1 and [start.oid for start in starts] == [pair.new.oid]:
                exempt = MERGED
            count = FileCount(pair, exempt=exempt)
            if reason := self._was_exempt(record, attributes):
                starts, count = [Version(pair.path)], FileCount(pair, remark=f"was {reason}")
            binary = {SET: False, UNSET: True}.get(attributes.get(DIFF, ""))
            language = self._attributes.language_of(pair.path)
            try:
                return self._count(count, starts, record, Traits(binary, language=language))
            except TooLargeError:
                return self._count_whole(count, binary)
        except (LcsdiffError, OSError, MemoryError) as error:
            raise LcsdiffError(f"{from_os(pair.path)}: {describe(error)}") from None

    def _attributes_of(self, path: bytes, *, gone: bool) -> dict[str, str]:
        earlier = self._earlier.of(path) if gone and self._earlier else {}
        return earlier | self._attributes.of(path)

    def _was_exempt(self, record: Record, attributes: dict[str, str]) -> str | None:
        """A file that leaves an exempt path brings lines that nobody has been charged for."""
        if not all(pair.relation == "renamed" for pair in record.pairs):
            return None
        old, new = record.pairs[0].sides
        if exemption_of_path(new.path, attributes, self._policy):
            return None
        before = self._attributes_of(old.path, gone=True)
        unhidden = before.get(DIFF) == UNSET != attributes.get(DIFF) and not self._options.text
        if unhidden and self._text(new, Traits()):
            return BINARY
        return exemption_of_path(old.path, before, self._policy)

    def _count(
        self, count: FileCount, starts: Sequence[Version], record: Record, traits: Traits
    ) -> FileCount:
        pair, exempt, switches = count.pair, count.exempt, self._policy.switches
        # Lines can be moved out of a deleted file, even one that is not charged.
        finds_moves = "ignore-moved" in switches and exempt in (None, DELETED)
        if all(side.oid == pair.new.oid for side in (pair.old, *starts)):
            return count
        folds = "fold" in switches
        if exempt and not self._wants_raw and not finds_moves and not folds:
            return count
        is_taken_whole = len(starts) > 1 and any(start.oid == pair.new.oid for start in starts)
        data = self._read(pair.new)
        new = text_of(Blob(data, traits if pair.new.is_regular else Traits()), self._options)
        old = self._text(pair.old, traits)
        if not new or not (old or pair.new.mode):
            if exempt or is_taken_whole:
                return count._replace(exempt=exempt or MERGED)
            doubt = doubt_about_binary(data) if traits.binary is None else ""
            return count._replace(exempt=BINARY, added_bytes=len(data), doubt=doubt)
        # What was binary was never charged, so all of it is new.
        remark = count.remark or (encoding_change(old, new) if old else f"was {BINARY}")
        before = old.data if old else b""
        count = count._replace(raw=count_lines(before, new.data, self._options), remark=remark)
        if exempt and not finds_moves and not folds:
            return count
        texts = [before if start == pair.old else self._data(start, traits) for start in starts]
        if len(texts) > 1 and record.ancestor:
            from lcsdiff.policy.merging import merged_for_each

            texts = merged_for_each(self._data(record.ancestor, traits), texts, self._options)
        count = self._charge(count, before, texts, new.data, finds_moves=finds_moves)
        if folds:
            count = count._replace(to_fold=self._to_fold(count, texts, new.data, traits))
        if len(record.pairs) > 1 and not count.size:
            return count._replace(exempt=exempt or MERGED)
        if exempt:
            return count
        is_binary = self._options.text and (traits.binary or 0 in new.data[:BYTES_SNIFFED])
        added_bytes = self._added_bytes(pair.path, [b""] if is_binary else texts, new.data)
        return count._replace(added_bytes=added_bytes, doubt=doubt_about_text(new.data))

    def _charge(
        self, count: FileCount, old: bytes, starts: list[bytes], new: bytes, *, finds_moves: bool
    ) -> FileCount:
        result = chargeable(new, self._policy.switches)
        parents = [chargeable(text, self._policy.switches) for text in dict.fromkeys(starts)]
        if len(parents) == 1 and not finds_moves:
            same = (parents[0], result) == (old, new)
            charged = count.raw if same else count_lines(parents[0], result, self._options)
            return count._replace(charged=charged)
        diffs = [diff_lines(parent, result, self._options) for parent in parents]
        edits = beyond_parents(diffs)
        removed, added = (sum(end - start for start, end in side.ranges) for side in edits)
        charged = Counts(added, removed, all(diff.exact for diff in diffs))
        return count._replace(
            charged=Counts() if count.exempt else charged, edits=edits if finds_moves else None
        )

    def _to_fold(self, count: FileCount, starts: list[bytes], new: bytes, traits: Traits) -> ToFold:
        """An exempt file is read too, as the view reads it."""
        diffs = [diff_lines(start, new, self._options) for start in dict.fromkeys(starts)]
        is_unread = count.exempt not in (None, DELETED)
        counts_blank_lines = "ignore-blank-lines" not in self._policy.switches
        return ToFold(
            diffs[0], beyond_parents(diffs), traits.language, is_unread, counts_blank_lines
        )

    def _added_bytes(self, path: bytes, starts: list[bytes], new: bytes) -> int:
        limits = self._policy.limits_for(path)
        in_bytes = (limits.get(f"{level}-file-bytes") for level in ("max", "warn"))
        if not any(
            limit and limit.value is not None and limit.value < len(new) for limit in in_bytes
        ):
            return 0
        _, (lines, added) = beyond_parents([diff_lines(old, new, self._options) for old in starts])
        return sum(lines.starts[end] - lines.starts[start] for start, end in added)

    def _read(self, version: Version) -> bytes:
        if version.mode == SUBMODULE:
            return describe_submodule(version, ())
        return self._objects.read(version.oid) if version.mode else b""

    def _text(self, version: Version, traits: Traits) -> Text | None:
        blob = Blob(self._read(version), traits if version.is_regular else Traits())
        return text_of(blob, self._options)

    def _data(self, version: Version, traits: Traits) -> bytes:
        return text.data if (text := self._text(version, traits)) else b""

    def _count_whole(self, count: FileCount, binary: bool | None) -> FileCount:
        """Too large to diff, so every line counts as changed: never less than the truth."""
        added, size, is_binary = _measure(count.pair.new)
        removed, _, was_binary = _measure(count.pair.old)
        count = count._replace(added_bytes=0 if count.exempt else size)
        if binary is None:
            binary = is_binary if count.pair.new.mode else was_binary
        if binary and not self._options.text:
            return count._replace(exempt=count.exempt or BINARY)
        raw = Counts(added, removed, exact=False)
        charged = Counts() if count.exempt else raw
        return count._replace(raw=raw, charged=charged, remark="too large to diff")


def _starts(record: Record) -> list[Version]:
    """The versions that the author started from: in a merge, those of the sides that changed."""
    olds = {pair.old.oid: pair.old for pair in record.pairs}
    if record.ancestor and len(olds) > 1:
        olds.pop(record.ancestor.oid, None)
    return list(olds.values())


def _measure(version: Version) -> tuple[int, int, bool]:
    """Its lines, its bytes, and whether it is binary, without holding it."""
    lines, size, last, is_binary = 0, 0, b"", False
    for piece in stream_blob(version.oid) if version.mode else ():
        if not size:
            is_binary = not piece.startswith(WIDE_MARKS) and 0 in piece[:BYTES_SNIFFED]
        lines, size, last = lines + piece.count(b"\n"), size + len(piece), piece[-1:]
    return lines + (last not in (b"", b"\n")), size, is_binary
