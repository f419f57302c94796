"""Files in which a person sees many lines where git sees few or none."""

from lcsdiff.diff.content import BYTES_SNIFFED

_MANY_LINES = 20
_CONTROLS = bytes(set(range(1, 32)) - set(b"\t\n\f\r\x1b"))


def doubt_about_text(data: bytes) -> str:
    if b"\r" not in data:
        return ""
    lone, ended = data.count(b"\r") - data.count(b"\r\n"), data.count(b"\n")
    if lone < max(_MANY_LINES, ended):
        return ""
    return f"{lone} of its lines end in CR alone, and are not counted as lines; save it with LF"


def doubt_about_binary(data: bytes) -> str:
    """One NUL in a comment is enough for git, and so is UTF-16 with no BOM."""
    start = data[:BYTES_SNIFFED]
    text = start.replace(b"\0", b"")
    if text.count(b"\n") < _MANY_LINES or len(text.translate(None, _CONTROLS)) < len(text):
        return ""
    return "looks like text, but holds NUL bytes, so its lines are not counted; save it as UTF-8"
