"""The comments that open a file, in any usual syntax."""

from collections.abc import Iterator

_BLOCKS = {"/*": "*/", "<!--": "-->", '"""': '"""', "'''": "'''", "(*": "*)", "{-": "-}"}
_BLOCKS |= {'r"""': '"""', "=begin": "=end", "<#": "#>", "--[[": "]]"}
_LINE_COMMENTS = ("//", "#", "--", ";", "%", "..", '.\\"', "'\\\"", "dnl", "! ", "' ")
_PREAMBLES = ("<?", "<!doctype", "@charset", "package ", "namespace ", "'use ", '"use ')
_DIRECTIVES = ("#include", "#import")


def opening_comments(head: bytes, *, is_prose: bool = False) -> Iterator[str]:
    """The comment lines before any code. A header further down is a generator's template."""
    text = head.decode("utf-8-sig", "replace")
    if is_prose and text.startswith("---"):
        front_matter, _, text = text[3:].partition("\n---")
        yield from (line.strip("# ") for line in front_matter.splitlines() if line[:1] == "#")
    closer = ""
    for line in map(str.strip, text.splitlines()):
        if not closer and (opener := next(filter(line.startswith, _BLOCKS), "")):
            closer, line = _BLOCKS[opener], line[len(opener) :]
        if closer:
            line, closed, _ = line.partition(closer)
            closer = "" if closed else closer
        elif line.lower().startswith(_PREAMBLES) or (is_prose and line.startswith("#")):
            line = ""
        elif line.startswith(_DIRECTIVES) or (line and not line.startswith(_LINE_COMMENTS)):
            return
        yield line.strip("/*#-;%!=|~ \t").lstrip('.\\" ')
