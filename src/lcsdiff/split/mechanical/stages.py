"""Make what is mechanical in a change first, kind by kind, and read anew what is then left.

Invariant: each stage is within the limits, and what is left leads from the last of them to the very
end of the change. So a stage that is wrong about its files costs a clear plan, never an edit.
"""

from lcsdiff.model import FilePair, Version
from lcsdiff.split.mechanical.layout import reformatting
from lcsdiff.split.mechanical.moves import moves
from lcsdiff.split.mechanical.renames import renames
from lcsdiff.split.mechanical.repeats import repeats
from lcsdiff.split.pieces import File, Piece
from lcsdiff.split.reading import Read, Reader
from lcsdiff.split.work import Step


def mechanical_first(read: Read, reader: Reader) -> tuple[list[Step], Read]:
    steps: list[Step] = []
    for kind in renames, repeats, reformatting, moves:
        now = {file: file.pair.old for file in read.files}
        below, count = {file: file.below for file in read.files}, len(steps)
        for subjects, versions in kind(read, reader):
            pairs = {f: _pair(f, now[f], new) for f, new in versions.items() if new != now[f]}
            if not pairs or not reader.verdict(pairs.values()).ok:
                break
            layer = {f: File(reader.count(pair), below=below[f]) for f, pair in pairs.items()}
            steps.append(Step([Piece(file, []) for file in layer.values()], subjects))
            now |= versions
            below |= layer
        if len(steps) > count:
            left = [file for file in read.files if now[file] != file.pair.new]
            read = reader.read([_pair(file, now[file], file.pair.new) for file in left])
            for file, was in zip(read.files, left, strict=True):
                file.below = below[was]
    return steps, read


def _pair(file: File, old: Version, new: Version) -> FilePair:
    return file.pair._replace(old=old, new=new) if old.path != new.path else FilePair(old, new)
