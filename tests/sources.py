"""Read a text as lcsdiff.languages does."""

from textwrap import dedent

from lcsdiff.diff.lines import Lines
from lcsdiff.languages.detection import language_of
from lcsdiff.languages.layout.normal_form import normal_form
from lcsdiff.languages.layout.tokens import MARK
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
    """Without those that stand for structure."""
    data = source.lines.data
    [found] = normal_form(data, [(0, len(data) + 1)], source.language.layout, source.language)
    return [text.decode() for text in found.texts if not text.startswith(MARK)]
