"""The one expected failure, and how any failure is put into words."""

from collections.abc import Iterable


class LcsdiffError(Exception):
    """A failure whose message is one line that names the cause, fit to show a user."""


class TooLargeError(LcsdiffError):
    """A file is past one of the limits on size."""

    path = b""  # where it is known which side of a pair


def describe(error: BaseException) -> str:
    """Put any failure into one line."""
    if isinstance(error, LcsdiffError):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, OSError) and error.strerror:
        name = error.filename
        if isinstance(name, bytes):
            name = name.decode(errors="surrogateescape")
        return f"{name}: {error.strerror}" if name else error.strerror
    return f"internal error, please report it: {type(error).__name__}: {error}"


def suggestion(word: str, known: Iterable[str], least_likeness: float = 0) -> str:
    """The end of a message about a misspelt word: the nearest real one."""
    from difflib import get_close_matches

    nearest = get_close_matches(word, list(known), 1, least_likeness)
    return f"did you mean {nearest[0]}?" if nearest else "see --help"
