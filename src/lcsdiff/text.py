"""Make names and lines safe to show: whatever would steer a terminal or hide becomes text."""

import os
import re
import sys
from collections.abc import Collection, Iterable
from functools import cache
from typing import AnyStr

from lcsdiff.regexes import compiled_later

_OS_ENCODING = sys.getfilesystemencoding()
_NAMED_ESCAPES = dict(zip(b'\a\b\t\n\v\f\r"\\', b'abtnvfr"\\', strict=True))
_MUST_QUOTE = compiled_later(rb'[\x00-\x1f"\\\x7f]')
_QUOTED_BY_DEFAULT = compiled_later(rb'[\x00-\x1f"\\\x7f-\xff]')
# Wcwidth loads for longer than a small diff takes. These letters and signs need none.
_MAYBE_NOT_ONE_CELL = compiled_later(
    "[^\0-\x7f\xa0-\xac\xae-\u02ff\u0386-\u0482\u1e00-\u1eff\u2010-\u2027\u2030-\u205e\u2190-\u2319\u2500-\u25fc]"
)
_ASCII_CONTROLS = "\x00-\x08\x0b-\x1f\x7f"
# C1 controls, the soft hyphen, zero-width and bidi marks, separators, and undecoded bytes.
_OTHER_CONTROLS = (
    "\x80-\x9f\xad\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff\ud800-\udfff"
)


def from_os(data: bytes | str) -> str:
    """As os.fsdecode, which on Windows would fail at a byte that is not UTF-8."""
    return data if isinstance(data, str) else data.decode(_OS_ENCODING, "surrogateescape")


def to_os(text: bytes | str) -> bytes:
    return text if isinstance(text, bytes) else text.encode(_OS_ENCODING, "surrogateescape")


def with_slashes(path: AnyStr) -> AnyStr:
    """As git writes a path on every system."""
    if isinstance(path, bytes):
        return path.replace(to_os(os.sep), b"/")
    return path.replace(os.sep, "/")


def quote(name: bytes, *, non_ascii: bool) -> bytes:
    """As git quotes a path: in double quotes with C escapes, when it needs any."""
    quoted, count = (_QUOTED_BY_DEFAULT if non_ascii else _MUST_QUOTE).subn(_escape_byte, name)
    return b'"%s"' % quoted if count else name


def unquote(name: bytes) -> bytes:
    """The way back from quote()."""
    if len(name) < 2 or not name.startswith(b'"') or not name.endswith(b'"'):
        return name
    return re.sub(rb"(?s)\\([0-3][0-7][0-7]|.)", _unescape_byte, name[1:-1])


def visible(text: str) -> str:
    """Tabs and line feeds stay."""
    return text if text.isprintable() else _controls(text.isascii()).sub(_spell, text)


def shown(data: bytes) -> str:
    return visible(data.decode(errors="surrogateescape"))


def shown_name(name: bytes) -> str:
    return shown(quote(name, non_ascii=False))


def some_names(paths: Collection[bytes]) -> str:
    others = f" and {plural(len(paths) - 1, 'more file')}" if len(paths) > 1 else ""
    return shown_name(min(paths)) + others


def by_reason(failures: Iterable[tuple[bytes, str]]) -> list[str]:
    """From paths with their reasons, one line for each reason."""
    paths: dict[str, list[bytes]] = {}
    for path, reason in failures:
        paths.setdefault(reason, []).append(path)
    return [f"{some_names(own)}: {reason}" for reason, own in paths.items() if reason]


def one_line(text: str) -> str:
    return visible(text).replace("\n", "^J").replace("\t", "^I")


def json_text(field: str, data: bytes | None) -> dict[str, str | None]:
    """Where bytes are not UTF-8, each shows as U+FFFD and `<field>_base64` holds them all."""
    try:
        return {field: None if data is None else data.decode()}
    except UnicodeDecodeError:
        from base64 import b64encode

        assert data
        text = re.sub("[\udc80-\udcff]", "\ufffd", data.decode(errors="surrogateescape"))
        return {field: text, f"{field}_base64": b64encode(data).decode()}


def toml_string(text: str) -> str:
    """A byte that is not UTF-8 cannot be in TOML. In a pattern, `?` stands for it."""
    escaped = (
        "?" if "\ud800" <= c <= "\udfff" else c if c.isprintable() else f"\\U{ord(c):08X}"
        for c in text.replace("\\", "\\\\").replace('"', '\\"')
    )
    return f'"{"".join(escaped)}"'


def is_plain(text: str) -> bool:
    """Whether each character is sure to fill one cell."""
    return text.isascii() or not _MAYBE_NOT_ONE_CELL.search(text)


def cells(text: str) -> int:
    """How many terminal columns visible text takes."""
    if is_plain(text):
        return len(text)
    from wcwidth import wcswidth

    return max(wcswidth(text), 0)


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


@cache
def _controls(is_ascii: bool) -> re.Pattern[str]:
    return re.compile(f"[{_ASCII_CONTROLS}{'' if is_ascii else _OTHER_CONTROLS}]")


def _escape_byte(match: re.Match[bytes]) -> bytes:
    byte = match[0][0]
    return b"\\%c" % _NAMED_ESCAPES[byte] if byte in _NAMED_ESCAPES else b"\\%03o" % byte


def _unescape_byte(match: re.Match[bytes]) -> bytes:
    if len(code := match[1]) > 1:
        return bytes([int(code, 8)])
    return next((bytes([byte]) for byte, name in _NAMED_ESCAPES.items() if name == code[0]), code)


def _spell(match: re.Match[str]) -> str:
    code = ord(match[0])
    if code < 0x80:
        return "^" + chr(code ^ 0x40)
    return f"<{code - 0xDC00:02X}>" if 0xDC80 <= code <= 0xDCFF else f"<U+{code:04X}>"
