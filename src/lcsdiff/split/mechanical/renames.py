"""Each rename, made in the old text, so also on the lines that have other edits, or are to go.

One name for another is a rename only if the rest of the change need not bring the new one.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from lcsdiff.fold.exceptions import forms_of
from lcsdiff.fold.keys import Rename
from lcsdiff.fold.repeats import Repeat
from lcsdiff.languages.plain.text import names_in
from lcsdiff.languages.source import Source
from lcsdiff.split.file_roles import stem_of
from lcsdiff.split.grouping.order import blockers
from lcsdiff.split.mechanical.stage import Stage, version_of
from lcsdiff.split.messages.subjects import spelled
from lcsdiff.split.pieces import NEW, OLD, File, Piece
from lcsdiff.split.reading import Read, Reader

Edits = dict[tuple[int, int], bytes]  # what takes the place of each span of the old text

_NAME = re.compile(rb"[\w\x80-\xff]++")


def renames(read: Read, reader: Reader) -> Iterator[Stage]:
    found = [repeat for repeat in read.fold.repeats if isinstance(repeat.key, Rename)]
    wholes = [Piece(file, file.diff.changes) for file in read.files if file.diff and found]
    edits: dict[File, Edits] = defaultdict(dict)
    paths: dict[File, bytes] = {}
    in_the_way = blockers(read.files)
    for repeat in found:
        names = {place.text(OLD): place.text(NEW) for place in repeat.places}
        renamed = [f for f in read.files if _is_renamed(f, names) and f not in in_the_way]
        if not (form := _subject_form(names, wholes, renamed)):
            continue
        own = _edits(repeat, names, read, wholes)
        for file in own:
            edits[file] = own[file] | edits[file]
        paths |= {file: file.pair.new.path for file in renamed}
        versions = {}
        for file in dict.fromkeys([*own, *renamed]):
            version = file.pair.old
            if file.diff:
                version = version_of(file, _made(edits[file], file.diff.old.data), reader.drafts)
            versions[file] = version._replace(path=paths.get(file, version.path))
        old, new = map(spelled, forms_of(repeat))
        yield Stage([form.format(old, new), f"{form.split()[0]} {old}"], versions)


def _is_renamed(file: File, names: Mapping[bytes, bytes]) -> bool:
    old, new = (side.path for side in file.pair.sides)
    return old != new == _NAME.sub(lambda found: names.get(found[0], found[0]), old)


def _subject_form(
    names: Mapping[bytes, bytes], wholes: Sequence[Piece], renamed: Sequence[File]
) -> str:
    """Empty, unless what defines a new name did so for the old, or the old is used no more."""
    ended, brought = ({n for p in wholes for n in p.definitions[side]} for side in (OLD, NEW))
    ended.update(stem_of(file.pair.old.path) for file in renamed)
    brought.update(stem_of(file.path) for file in renamed)
    brought.update(
        stem_of(p.file.path)
        for p in wholes
        if p.file.pair.status != "modified" and p.file.pair.new.mode
    )
    for old, new in names.items():
        users = (piece for piece in wholes if old in piece.uses[OLD])
        is_imported_anew = any(new in p.imports[NEW] and old not in p.imports[OLD] for p in users)
        if old not in ended and (new in brought or is_imported_anew):
            return ""
    if any(old in ended and new in brought for old, new in names.items()):
        return "Rename {} to {}"
    return "Replace {} with {}" * (not any(_is_used(names, p.file.sources[NEW]) for p in wholes))


def _is_used(names: Mapping[bytes, bytes], source: Source) -> bool:
    is_there = any(name in source.lines.data for name in names)
    return is_there and not names.keys().isdisjoint(names_in(source.code(0, source.lines.count)))


def _edits(
    repeat: Repeat, names: Mapping[bytes, bytes], read: Read, wholes: Sequence[Piece]
) -> dict[File, Edits]:
    """Its places; and each other old name on a changed line, unless a new line there has it too."""
    found: dict[File, Edits] = defaultdict(dict)
    for place in repeat.places:
        found[read.of[place.files[OLD]]][place.edit.spans[OLD]] = place.text(NEW)
    for whole in (whole for whole in wholes if not names.keys().isdisjoint(whole.old_names)):
        assert whole.file.diff
        old, new = whole.file.diff.old, whole.file.diff.new
        for change in whole.changes:
            staying = set(names_in(new.block(*change[2:])))
            for each in _NAME.finditer(old.data, *(old.starts[line] for line in change[:2])):
                if each[0] in names and each[0] not in staying:
                    found[whole.file][each.span()] = names[each[0]]
    return found


def _made(edits: Edits, data: bytes) -> bytes:
    blocks, at = list[bytes](), 0
    for (start, end), text in sorted(edits.items()):
        if start >= at:
            blocks += data[at:start], text
            at = end
    return b"".join([*blocks, data[at:]])
