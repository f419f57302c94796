"""The limits on the size of one file. docs/limits.md explains them."""

from lcsdiff.errors import TooLargeError

MAX_FILE_BYTES = 512 << 20  # git, too, stops diffing here
MAX_FILE_LINES = 20_000_000


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise TooLargeError(f"too large to diff: over the limit of {MAX_FILE_BYTES >> 20} MiB")


def check_content(data: bytes) -> None:
    check_size(len(data))
    if len(data) > MAX_FILE_LINES and data.count(b"\n") > MAX_FILE_LINES:
        raise TooLargeError(f"too large to diff: over the limit of {MAX_FILE_LINES:,} lines")
