"""Wait for pipes."""

import sys


def readable(pipes: list[int], seconds: float | None = None) -> list[int]:
    """Those that have input or have ended, as soon as any has."""
    if sys.platform == "win32":
        from lcsdiff.windows import streams

        return streams.readable(pipes, seconds)
    import select

    return select.select(pipes, [], [], seconds)[0]
