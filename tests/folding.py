"""Fold a change that is given as texts."""

from lcsdiff.diff.options import DiffOptions
from lcsdiff.diff.pipeline import diff_lines
from lcsdiff.fold.files import File
from lcsdiff.fold.reading import read
from lcsdiff.model import REGULAR, FilePair, Version


def file_of(path, old, new):
    """None is a side on which the file does not exist."""
    sides = (Version(path.encode(), REGULAR * (text is not None)) for text in (old, new))
    texts = (text.encode() if isinstance(text, str) else text or b"" for text in (old, new))
    return File(FilePair(*sides), diff_lines(*texts, DiffOptions()))


def sorted_lines(changes):
    """By path, old and new text in; each changed line out, as its fold and its signed text."""
    files = [file_of(path, *sides) for path, sides in changes.items()]
    reading = read(files)
    assert not any("internal" in why for why in reading.failures.values()), reading.failures
    folds = reading.folds
    return [
        (folds.get(file, ({}, {}))[side].get(line), sign + text.decode(errors="replace").strip())
        for file in files
        for side, sign in enumerate("-+")
        for line in file.changed[side]
        for text in [file.sides[side].line(line)]
    ]


def shown(changes):
    return [line for fold, line in sorted_lines(changes) if not fold]
