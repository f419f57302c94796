"""Read a text as lcsdiff.languages does."""

from textwrap import dedent

from lcsdiff.diff.lines import Lines
from lcsdiff.languages.detection import language_of
from lcsdiff.languages.source import Source


def source_of(path, text):
    data = dedent(text).lstrip("\n").encode() if isinstance(text, str) else text
    return Source(Lines(data), language_of(path.encode(), data))


def outline(statements):
    """Each that has a label, as `kind label first-last`, and its members after it."""
    found = []
    for each in statements:
        if each.label and each.kind != "import":
            found.append(f"{each.kind} {each.label.decode()} {each.start + 1}-{each.end}")
        found += outline(each.members)
    return found


def tokens(source):
    return [text.decode() for text, _ in source.tokens(0, source.lines.count)]
