"""A place for what git must write, so that it never lands in the user's repository."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from lcsdiff.errors import LcsdiffError


@contextmanager
def scratch_folder() -> Iterator[str]:
    import tempfile

    with ExitStack() as stack:
        try:
            path = stack.enter_context(tempfile.TemporaryDirectory(prefix="lcsdiff-"))
        except OSError:
            raise LcsdiffError(
                "cannot make a temporary folder; set TMPDIR to a writable one"
            ) from None
        if os.name == "posix":
            # If we are killed, the janitor's stdin closes, and it cleans up in our place.
            janitor = subprocess.Popen(
                ["/bin/sh", "-c", 'read _; rm -rf -- "$0"', path],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
            stack.enter_context(janitor)
            stack.callback(janitor.kill)
        yield path
