"""Run the user's command, and end all that it starts: a server would answer for the next part."""

import os
import signal
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import IO, Any

from lcsdiff.programs import shell


def run_to_the_end(command: str, folder: str, env: Mapping[str, str], log: IO[bytes]) -> int:
    streams = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
    with _stops_as_interrupts(), _in_a_group(shell(command), cwd=folder, env=env, **streams) as run:
        return run.wait()


if sys.platform == "win32":
    from lcsdiff.windows.jobs import in_a_job as _in_a_group
else:

    @contextmanager
    def _in_a_group(words: list[str], **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
        process = subprocess.Popen(words, start_new_session=True, **options)
        try:
            yield process
        finally:
            with suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)


@contextmanager
def _stops_as_interrupts() -> Iterator[None]:
    names = "SIGTERM", "SIGHUP", "SIGBREAK"
    stops = (getattr(signal, name) for name in names if hasattr(signal, name))
    handlers = {stop: signal.getsignal(stop) for stop in stops}
    try:
        for stop in (stop for stop in handlers if handlers[stop] != signal.SIG_IGN):
            signal.signal(stop, signal.default_int_handler)
        yield
    finally:
        for stop, handler in handlers.items():
            signal.signal(stop, handler)
