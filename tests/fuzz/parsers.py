"""Atheris targets: `parsers.py [libFuzzer options]`. Only LcsdiffError may escape."""

import json
import multiprocessing
import os
import re
import sys
from contextlib import suppress

import atheris

sys.path.insert(0, os.path.join(os.path.dirname(__file__), ".."))

with atheris.instrument_imports(include=["lcsdiff"]):
    from patches import assert_nothing_is_lost
    from policies import assert_policy_or_one_line, made_up_policy

    from lcsdiff import LcsdiffError
    from lcsdiff.cli.options.diffing import CompareFlags
    from lcsdiff.cli.worker.wire import parse_request, request_of
    from lcsdiff.diff.files import Source, diff_file
    from lcsdiff.diff.lines import Lines
    from lcsdiff.diff.options import DiffOptions
    from lcsdiff.diff.pipeline import diff_lines
    from lcsdiff.git.caller import protocol
    from lcsdiff.git.caller.commandline import parse_git_call
    from lcsdiff.git.contents.changed_files import parse_raw
    from lcsdiff.languages import source as sources
    from lcsdiff.languages.detection import known_languages, language_of
    from lcsdiff.languages.layout import c, go, javascript, prose, python, ruby, rust, shell, yaml  # noqa: F401
    from lcsdiff.languages.parser import helper, requests, statements  # noqa: F401
    from lcsdiff.model import REGULAR, Blob, FilePair, Version
    from lcsdiff.policy.counts import FileCount
    from lcsdiff.split.cutting.into_pieces import pieces_of
    from lcsdiff.split.pieces import File
    from lcsdiff.views import folding  # noqa: F401
    from lcsdiff.views.formats import (
        json_lines,  # noqa: F401
        listing,  # noqa: F401
        numbered,  # noqa: F401
        pretty,  # noqa: F401
        side_by_side,  # noqa: F401
    )
    from lcsdiff.views.formats.html import page  # noqa: F401
    from lcsdiff.views.render import prepared, render
    from lcsdiff.views.style import COLORS, FORMATS, PLAIN, ViewOptions


def spelled(data, vocabulary):
    """High bytes stand for whole words, which a fuzzer would take long to find."""
    words = vocabulary.encode().split(b"|")
    return b"".join(words[b - 128] if 128 <= b < 128 + len(words) else bytes([b]) for b in data)


def words_of(data, vocabulary):
    return os.fsdecode(spelled(data, vocabulary)).split("\0")


def driver_arguments(data):
    side = "\0".join(["", "file", "a" * 40, "100644"])
    words = words_of(
        data, f"{side}|\0/dev/null\0.\0.|\0similarity index 9%\nrename from |--format=|-U"
    )
    split = len(words) - protocol.count_git_arguments(words)
    assert protocol.parse_pair(words[split:]).old.path == os.fsencode(words[split])
    CompareFlags.parse(words[:split])


def git_command_line(data):
    words = words_of(
        data, "\0-c\0|\0diff|\0--\0|\0-S|\0-w|\0-U|\0--src-prefix|\0--abbrev=|\0--no-|color"
    )
    call = parse_git_call(["git", *words])
    names = [argument.name for argument in call.arguments]
    assert "--" not in names or not any(names[names.index("--") + 1 :])
    CompareFlags().take(call.arguments)


def raw_listing(data):
    vocabulary = f":100644 100755 {'a' * 40} {'0' * 40} |R87\0|M\0|::1 1 1 a b c MR\0|path\0"
    for entry in parse_raw(spelled(data, vocabulary)):
        assert isinstance(entry, str) or all(pair.new == entry[0].new for pair in entry)


def worker_request(data):
    with suppress(ValueError):
        request = parse_request(spelled(data, "7\0|-1\0|80\0"))
        assert parse_request(request_of(*request)) == request


def policy_file(data):
    vocabulary = (
        '\nmax-changed = |\nwarn_files = |"none"|\n[[rules]]|\npaths = ["|"]|\nexclude = ["|true'
        "|\n[tool.lcsdiff]|\nignore-moved = |\nalgorithm = |\nwork-limit = |\nname = |**/|\ufeff"
    )
    assert_policy_or_one_line(spelled(data, vocabulary))


def policy_values(data):
    """Few random bytes are TOML, so here they choose among its keys and values."""
    picks = iter(data)
    assert_policy_or_one_line(made_up_policy(lambda items: items[next(picks, 0) % len(items)]))


def patch_text(data):
    vocabulary = (
        "diff --git a/a b/a\n|index 1234..abcd 100644\n|--- a/a\n+++ b/a\n"
        "|@@ -1 +1 @@\n-a b\n+a c\n|\r\n|rename to "
        "|@@ -3,2 +3,2 @@ f\n| x\n|-y\n|+z\n|\\ No newline\n|\x1b[1m|\x1b[m|\x1b[32m"
        "|new file mode 100644\n|@@ -0,0 +1 @@\n|Binary files a and b differ\n"
        "|diff --cc a\n--- a/a\n+++ b/a\n|@@@ -1,1 -1,2 +1,1 @@@\n|- a\n| -b\n|++c\n|  d\n"
    )
    assert_nothing_is_lost(spelled(data[1:], vocabulary), int.from_bytes(data[:1]) + 1)


class Contents(Source):
    def read(self, version, *, textconv):
        return Blob(version.file)

    def object_id(self, version, blob, *, full):
        return str(hash(blob.data))


def every_view(data):
    switches = int.from_bytes(data[:1])
    text = spelled(
        data[1:], "\n|\r\n|    |def f(x):\n|}\n|你好|\u0301|\u202e|\ufeff|a longer line of text\n"
    )
    old, _, new = text.partition(b"=")
    pair = FilePair(Version(b"a.py", REGULAR, file=old), Version(b"a.py", REGULAR, file=new))
    names = "tidy", "text", "ignore_space_change", "ignore_blank_lines", "ignore_cr_at_eol"
    options = DiffOptions(
        context=switches >> 6, **{n: bool(switches >> i & 1) for i, n in enumerate(names)}
    )
    diff = diff_file(pair, Contents(), options, full_ids=False)
    assert diff.differs or old == new or switches & 0b11100
    render(diff, ViewOptions())
    for name in FORMATS:
        shown = render(diff, ViewOptions(name, COLORS, columns=30)).decode()
        assert not set(shown) & set("\r\x07\u202e")
        assert name != "json" or json.loads(shown)["added"] == diff.counts.added


CODE = (
    "\n|\r\n|    |class A:\n|impl B {\n|def f():\n|def g():\n|    fn h() {\n|    }\n|}\n"
    '|    x = y(z)\n|end\n|"""|# note\n|@mark\n|(|)|#if A\n|#else\n|#endif\n|/*|*/|<<A\n|a:\n|- '
    "|import a\n|import b\n|from c import (\n|    d,\n|    e,\n|)\n|class C {\n|\ufeff"
)
PATHS = [f"a{each.files.split()[0]}".encode() for each in known_languages()] + [b"a.md", b"a.kt"]
# Here, and not in a helper, so that the fuzzer sees our side of the parser.
sources.ask = requests.ask = lambda request: helper.answer(*request)


def any_language(data):
    path, text = PATHS[int.from_bytes(data[:1]) % len(PATHS)], spelled(data[1:], CODE)
    source = sources.Source(lines := Lines(text), language_of(path, text))
    assert all(0 <= s.start < s.end <= lines.count for s in source.touching(0, lines.count))
    assert len(source.code(0, lines.count)) == len(text) and not source.failure


def folded_views(data):
    path = PATHS[int.from_bytes(data[:1]) % len(PATHS)]
    old, _, new = spelled(data[1:], CODE).partition(b"=\n")
    pair = FilePair(Version(path, REGULAR, file=old), Version(path, REGULAR, file=new))
    diff = diff_file(pair, Contents(), DiffOptions(), full_ids=False)
    for name in ("pretty", "side-by-side", "json") * diff.differs:
        [(view, found)], _, notes = prepared([diff], [ViewOptions(name, COLORS, folds=True)])
        assert not notes, notes
        rows = render(diff, view._replace(palette=PLAIN), found).decode()
        if name == "pretty" and found.folded:
            left = sum(diff.counts[:2]) - sum(map(len, found.folded.folds))
            assert len(re.findall(r"(?m)^[ \d]{7} [│║][-+] ", rows)) == left


def split_pieces(data):
    most_lines, kind = int.from_bytes(data[:1]) % 8, int.from_bytes(data[1:2]) % len(PATHS)
    old, _, new = spelled(data[2:], CODE).partition(b"=\n")
    version, diff = Version(PATHS[kind], REGULAR), diff_lines(old, new, DiffOptions())
    both = [sources.Source(side, language_of(version.path, b"")) for side in (diff.old, diff.new)]
    file = File(FileCount(FilePair(version, version)), diff, "", both)
    pieces = pieces_of(file, lambda piece: piece.size <= most_lines)
    assert (file.content([]), file.content(pieces)) == (old, new)
    assert all(piece.within in (None, *pieces[:place]) for place, piece in enumerate(pieces))


TARGETS = (
    driver_arguments,
    git_command_line,
    raw_listing,
    worker_request,
    policy_file,
    policy_values,
    patch_text,
    every_view,
    any_language,
    folded_views,
    split_pieces,
)


def fuzz(target):
    def one_input(data):
        with suppress(LcsdiffError):
            target(data)

    atheris.Setup(sys.argv, one_input)
    atheris.Fuzz()


def main():
    for target in TARGETS:
        print("target", target.__name__, flush=True)
        # Fuzz() ends its process, and a new one would take seconds to instrument the imports.
        child = multiprocessing.get_context("fork").Process(target=fuzz, args=[target])
        child.start()
        child.join()
        if child.exitcode:
            sys.exit(f"{target.__name__} failed")


if __name__ == "__main__":
    main()
