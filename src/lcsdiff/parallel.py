"""Map a function over items on all cores, in order, once the work proves long enough to pay.

Processes, not threads: reading blobs and drawing hunks hold the GIL. Forked children inherit
the items, take batch numbers from one shared pipe, and send results back through their own. The
parent takes its share while it waits. Whatever fails is done again in its turn, so errors surface
as in a plain loop.
"""

import os
import sys
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from typing import NoReturn, TypeVar

from lcsdiff.children import end_forked_child
from lcsdiff.pipes import readable

Item = TypeVar("Item")
Result = TypeVar("Result")

_SECONDS_ALONE = 0.005
_SECONDS_WORTH_FORKING = 0.03
_MAX_PROCESSES = 8
_MAX_BATCHES = 256  # a batch number is one byte, so that reading one is atomic
_SIZE_BYTES = 8
PIPE_BYTES = 1 << 20

_is_sharing = False  # other processes have the other cores


def ordered_map(
    function: Callable[[Item], Result],
    items: Sequence[Item],
    least_seconds: float = _SECONDS_WORTH_FORKING,
) -> Generator[Result, None, None]:
    spent = 0.0
    for done, item in enumerate(items):
        left = len(items) - done
        worth_it = spent > _SECONDS_ALONE and spent / done * left > least_seconds
        if worth_it and (children := min(cores(), _MAX_PROCESSES, left) - 1):
            yield from _forked_map(function, items[done:], children)
            return
        started = time.monotonic()
        result = function(item)
        spent += time.monotonic() - started
        yield result


def widen(pipe: int) -> None:
    """So that its writer can work ahead."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, PIPE_BYTES)


def cores() -> int:
    if sys.platform == "win32" or _is_sharing:
        return 1
    if sys.platform == "linux" and hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _forked_map(
    function: Callable[[Item], Result], items: Sequence[Item], count: int
) -> Iterator[Result]:
    if sys.platform == "win32":
        raise OSError("Windows cannot fork")
    import pickle

    size = -(-len(items) // _MAX_BATCHES)
    batches = [items[start : start + size] for start in range(0, len(items), size)]
    tickets, issue = os.pipe()
    os.write(issue, bytes(range(len(batches))))
    os.close(issue)
    children: dict[int, int] = {}  # pipe -> process id
    try:
        with suppress(OSError):
            for _ in range(count):
                pipe, outlet = os.pipe()
                widen(pipe)
                if not (pid := os.fork()):
                    for inherited in (pipe, *children):
                        os.close(inherited)
                    _serve(lambda n: pickle.dumps(list(map(function, batches[n]))), tickets, outlet)
                os.close(outlet)
                children[pipe] = pid
        live, ready, has_tickets = list(children), dict[int, list[Result] | None](), True
        for number, batch in enumerate(batches):
            while live and number not in ready:
                for pipe in (waiting := readable(live, 0 if has_tickets else None)):
                    if message := _receive(pipe):
                        ready[message[0]] = pickle.loads(memoryview(message)[1:])
                    else:
                        live.remove(pipe)
                if not waiting and (has_tickets := bool(ticket := os.read(tickets, 1))):
                    ready[ticket[0]] = _attempted(function, batches[ticket[0]])
            yield from ready.pop(number, None) or map(function, batch)
    finally:
        os.close(tickets)
        for pipe in children:
            os.close(pipe)  # a child that is still at work ends when it next writes
        for pid in children.values():
            os.waitpid(pid, 0)


def _attempted(function: Callable[[Item], Result], batch: Sequence[Item]) -> list[Result] | None:
    global _is_sharing
    _is_sharing = True
    try:
        return list(map(function, batch))
    except Exception:
        return None
    finally:
        _is_sharing = False


def _serve(work: Callable[[int], bytes], tickets: int, outlet: int) -> NoReturn:
    global _is_sharing
    _is_sharing = True
    try:
        with open(outlet, "wb") as stream:
            while ticket := os.read(tickets, 1):
                message = ticket + work(ticket[0])
                stream.write(len(message).to_bytes(_SIZE_BYTES))
                stream.write(message)
                stream.flush()
    finally:
        end_forked_child()


def _receive(pipe: int) -> bytes:
    """One whole message, or nothing when the child has ended."""
    return _read(pipe, int.from_bytes(_read(pipe, _SIZE_BYTES)))


def _read(pipe: int, size: int) -> bytes:
    pieces = []
    while size:
        if not (piece := os.read(pipe, min(size, PIPE_BYTES))):
            return b""
        pieces.append(piece)
        size -= len(piece)
    return b"".join(pieces)
