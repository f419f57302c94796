"""Ask the parser, which is C code that reads strangers' files, so it runs in a helper process.

Some grammars do crash or hang on a few kilobytes. That costs the one answer: a Failure comes in
its place, and the next request starts a new helper. A helper ends when its pipe closes.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Literal, NamedTuple

from lcsdiff.children import running
from lcsdiff.languages.language import Language
from lcsdiff.languages.outline import Span
from lcsdiff.languages.parser.limits import MAX_BYTES, Failure
from lcsdiff.parallel import cores

_BYTES_WORTH_A_HELPER = 400_000
_MAX_HELPERS = 8
_START = "import sys; sys.path[:] = sys.argv[1:]; from lcsdiff.languages.parser.helper import serve"
_OUT_OF_TIME = 1  # the exit code of faulthandler's watchdog

Question = Literal["outline", "tokens", "faults"]


class Request(NamedTuple):
    question: Question
    language: Language
    data: bytes
    spans: Sequence[Span] = ()  # whose tokens are wanted


def ask(request: Request, helper: int = 0) -> Any:
    """The answer of that function in helper.py, or a Failure."""
    if len(request.data) > MAX_BYTES:
        return Failure(f"over the parser's limit of {MAX_BYTES >> 20} MiB")
    key = "parser", helper
    try:
        if key not in running():
            running()[key] = _start()
    except OSError as error:
        return Failure(f"the parser could not start: {error.strerror}")
    process = running()[key]
    assert process.stdin and process.stdout
    try:
        pickle.dump(tuple(request), process.stdin)
        process.stdin.flush()
        return pickle.load(process.stdout)
    except (OSError, EOFError, pickle.UnpicklingError):
        return _failure_of(running().pop(key), request.language)


def ask_all(requests: Sequence[Request]) -> list[Any]:
    """On several cores, where there is enough to read."""
    size = sum(len(request.data) for request in requests)
    count = min(cores(), _MAX_HELPERS, 1 + size // _BYTES_WORTH_A_HELPER)
    waiting, answers = list(enumerate(requests))[::-1], {}

    def work(helper: int) -> None:
        with suppress(IndexError):
            while True:
                number, request = waiting.pop()
                answers[number] = ask(request, helper)

    threads = [threading.Thread(target=work, args=[n], daemon=True) for n in range(1, count)]
    for thread in threads:
        thread.start()
    work(0)
    for thread in threads:
        thread.join()
    return [answers[number] for number in range(len(requests))]


def _start() -> "subprocess.Popen[bytes]":
    """It finds modules where we did, and never in the user's project."""
    return subprocess.Popen(
        [sys.executable, "-I", "-S", "-c", f"{_START}; serve()", *filter(os.path.isabs, sys.path)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        cwd=os.path.dirname(__file__),
    )


def _failure_of(process: "subprocess.Popen[bytes]", language: Language) -> Failure:
    with suppress(OSError), process, suppress(subprocess.TimeoutExpired):
        try:
            process.wait(1)
        finally:
            process.kill()
    if process.returncode == _OUT_OF_TIME:
        return Failure("over the parser's limit of time")
    return Failure(f"the {language.name} parser crashed or ran out of memory")
