"""The helper process: requests on stdin, answers on stdout."""

import faulthandler
import gc
import os
import pickle
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from lcsdiff.languages.language import Language
from lcsdiff.languages.outline import Outline, Span
from lcsdiff.languages.parser import limits
from lcsdiff.languages.parser.limits import Failure, TooMuchWorkError

_ENDED = 2  # 1 is the watchdog's


def serve() -> None:
    gc.disable()  # trees make no cycles
    sys.setrecursionlimit(limits.MAX_CALLS_DEEP)
    _limit_resources()
    try:
        while True:
            question, language, data, spans = pickle.load(sys.stdin.buffer)
            # It watches from a thread of its own in C, which a busy parser cannot hold up.
            seconds = limits.SECONDS_FOR_ANY_FILE + limits.SECONDS_PER_BYTE * len(data)
            faulthandler.dump_traceback_later(seconds, exit=True)
            found = answer(question, language, data, spans)
            faulthandler.cancel_dump_traceback_later()
            pickle.dump(found, sys.stdout.buffer)
            sys.stdout.buffer.flush()
    finally:
        os._exit(_ENDED)


def answer(question: str, language: Language, data: bytes, spans: Sequence[Span] = ()) -> object:
    try:
        if question == "tokens":
            return tokens(language, data, spans)
        return outline(language, data) if question == "outline" else faults(language, data)
    except (TooMuchWorkError, RecursionError):
        return Failure("over the parser's limit of work")
    except ImportError as error:
        return Failure(f"the {language.name} parser cannot be loaded ({error}); install again")
    except Exception as error:
        return Failure(f"the {language.name} parser failed ({error or type(error).__name__})")


def outline(language: Language, data: bytes) -> Outline:
    from lcsdiff.languages.parser.statements import statements_in
    from lcsdiff.languages.parser.tree import Tree

    tree = Tree(language, data)
    return Outline(statements_in(tree), *tree.spans())


def tokens(language: Language, data: bytes, spans: Sequence[Span]) -> object:
    from lcsdiff.languages.parser.tree import Tree

    reader = import_module(f"lcsdiff.languages.layout.{language.layout}").Layout
    tree = Tree(language._replace(grammar=language.layout_grammar or language.grammar), data)
    return reader(data, spans, tree.root).read()


def faults(language: Language, data: bytes) -> set[bytes]:
    """Each way in which it is not valid, by a name that only serves to compare them."""
    from lcsdiff.languages.parser.statements import statements_in
    from lcsdiff.languages.parser.tree import Tree

    found = set()
    try:
        if language.validate:
            language.validate(data)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        found.add(b"its own rules")
    if language.validates_in_full and not found:
        return found
    if (tree := Tree(language, data)).root.has_error:
        found.add(b"the grammar")
    if language.refuses_repeated_names:
        names = Counter(name.text for each in statements_in(tree) for name in each.names)
        found.update(name for name, count in names.items() if count > 1)
    return found


def _limit_resources() -> None:
    if sys.platform != "win32":
        import resource

        for kind, limit in (resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, limits.MAX_MEMORY):
            with suppress(ValueError, OSError):  # it is lower already, or macOS refuses
                resource.setrlimit(kind, (limit, limit))
