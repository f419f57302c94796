"""Helper processes that are kept running, and that must end with the process that started them."""

import os
from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from subprocess import Popen

_by_parent: dict[int, dict[Hashable, "Popen[bytes]"]] = {}
_last: list[tuple[int, Callable[[], None]]] = []


def running() -> dict[Hashable, "Popen[bytes]"]:
    """Those of this process alone, since a forked child must not share its parent's pipes."""
    return _by_parent.setdefault(os.getpid(), {})


def at_the_end(tidy: Callable[[], None]) -> None:
    """Once this process's helpers have ended, and so hold no file open."""
    _last.append((os.getpid(), tidy))


def stop_children() -> None:
    """For the very end: they stay listed, so that Python does not warn of their open pipes."""
    for process in list(running().values()):
        process.kill()
        process.wait()
    for pid, tidy in _last:
        if pid == os.getpid():
            tidy()


def end_forked_child() -> NoReturn:
    """Never return into the code of the parent."""
    try:
        stop_children()
    finally:
        os._exit(0)
