"""Turn a work-tree file into what git would store, without storing it."""

from collections.abc import Callable

from lcsdiff.git.attributes import SET, UNSET
from lcsdiff.git.config import Config

ATTRIBUTES = ("text", "crlf", "eol", "ident", "filter", "working-tree-encoding")
_UNPRINTABLE = bytes(set(range(32)) - set(b"\b\t\n\f\r\x1b")) + b"\x7f"


def clean(
    data: bytes,
    path: bytes,
    attributes: dict[str, str],
    config: Config,
    staged: Callable[[], bytes | None],
    through_git: Callable[[bytes, bytes], bytes],
) -> bytes:
    driver = f"filter.{attributes.get('filter')}"
    if (
        attributes.get("ident") == SET
        or "working-tree-encoding" in attributes
        or config.get(f"{driver}.clean")
        or config.get(f"{driver}.process")
    ):
        return through_git(data, path)
    # Line endings alone are common, so they are worth saving a process for. And hash-object
    # does not know the rule that a file committed with CRLF keeps it.
    rule = _line_ending_rule(attributes, config)
    if rule == UNSET or b"\r\n" not in data:
        return data
    if rule == "auto" and not (_is_crlf_text(data) and not _is_crlf_text(staged() or b"")):
        return data
    return data.replace(b"\r\n", b"\n")


def _line_ending_rule(attributes: dict[str, str], config: Config) -> str:
    for name in "text", "crlf":
        if attributes.get(name) in (SET, UNSET, "auto", "input"):
            return attributes[name]
    if attributes.get("eol") in ("lf", "crlf"):
        return SET
    converts = config.get("core.autocrlf", "").lower() == "input" or config.flag("core.autocrlf")
    return "auto" if converts else UNSET


def _is_crlf_text(data: bytes) -> bool:
    """By the test that git uses for conversion, which is stricter than its test for diffs."""
    pairs = data.count(b"\r\n")
    if not pairs or data.count(b"\r") > pairs or b"\0" in data:
        return False
    data = data.removesuffix(b"\x1a")
    kept = len(data.translate(None, _UNPRINTABLE))
    return (kept - pairs - data.count(b"\n")) // 128 >= len(data) - kept
