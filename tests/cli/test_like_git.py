"""Git is the oracle: the driver and `git lcsdiff` must print what `git diff --no-ext-diff` does."""

import random
import shlex
from pathlib import Path

import pytest
from oracle import assert_like_git
from sandbox import Repo, isolated_env, numbered

CODE = "import os\n\nclass Box:\n    def open(self):\n" + numbered(30, "        step")
NOISE = random.Random(0).randbytes(3000) + b"\0"
ODD_NAMES = ["--help", "-x", "a b", "é", "tab\there", "new\nline", 'q"uote', "\udcff", "check"]

# Each file's old and new content. Every shortest diff here is unique.
FILES = {
    "edited.py": (CODE, CODE.replace("step 9\n", "nine\n").replace("step 19\n", "")),
    "sub/deep/file": (numbered(12), numbered(12).replace("line 6", "six")),
    "added": (None, "new\n"),
    "empty": (None, ""),
    "deleted": ("gone\n", None),
    "emptied": ("was here\n", ""),
    "gains newline": ("a\nb", "a\nb\n"),
    "unended context": ("a\nb\nc", "x\nb\nc"),
    "becomes crlf": ("a\n", "a\r\n"),
    "crlf": ("top \r\n1\r\n2\r\n3\r\n4\r\na\r\n", "top \r\n1\r\n2\r\n3\r\n4\r\nb\r\n"),
    "latin": (b"caf\xe9 x\n1\n2\n3\n4\ncaf\xe9\n", b"caf\xe9 x\n1\n2\n3\n4\ncafe\n"),
    "long heading": ("é" * 39 + "aé\n 1\n 2\n 3\n 4\n", "é" * 39 + "aé\n 1\n 2\n 3\n 5\n"),
    "spaces": ("a b\nc\n\td\ne\nf\n", "a  b\nc \n d\n e\nF\n"),
    "only spaces": ("a b\n", "a\tb \n"),
    "blank": ("a\nb\n" + numbered(9) + "\nz\n", "a\n\nb\n" + numbered(9) + "\nZ\n"),
    "binary": (b"\0one", b"\0two"),
    "new binary": (None, b"\0fresh"),
    "large binary": (b"\0" + NOISE, b"\0" + NOISE + b"more"),
    "late nul": ("x" * 8000 + "\0\na\n", "x" * 8000 + "\0\nb\n"),
    "link": (Path("here"), Path("there")),
    "becomes link": ("text\n", Path("target")),
    "script": ("run\n", "run\n"),
    "sub/before": (numbered(20, "same"), None),
    "sub/after é": (None, numbered(20, "same")),
    "moving": (numbered(20, "most"), None),
    "moved": (None, numbered(21, "most")),
    **{name: (f"old {n}\n", f"new {n}\n") for n, name in enumerate(ODD_NAMES)},
}


@pytest.fixture(scope="module")
def changed(tmp_path_factory):
    """HEAD~ is old and HEAD is new; the index is old again, and the work tree new."""
    top = tmp_path_factory.mktemp("like-git")
    repo = Repo(top / "work", isolated_env(top / "home")).init()
    repo.commit({name: old for name, (old, _) in FILES.items()})
    (repo.path / "script").chmod(0o755)
    repo.commit({name: new for name, (_, new) in FILES.items()})
    repo.git("reset", "-qN", "HEAD~")
    repo.git("reset", "-q", "--soft", "HEAD@{1}")
    return repo


@pytest.mark.parametrize(
    "line",
    [
        "diff",
        "diff --cached",
        "diff HEAD~",
        "diff HEAD~ HEAD",
        "diff HEAD~...HEAD --no-renames",
        "diff -C --find-copies-harder HEAD~ HEAD",
        "diff -R",
        "diff -R HEAD~ HEAD",
        "diff -U0",
        "diff --unified=7",
        "diff -U1 --inter-hunk-context=9",
        "diff -U1 --inter-hunk-context 9",
        "diff -w",
        "diff -b",
        "diff -RwU1",
        "diff --ignore-space-at-eol",
        "diff --ignore-cr-at-eol",
        "diff --ignore-blank-lines",
        "diff -a -- binary 'new binary'",
        "diff --binary",
        "diff --binary -a -- binary",
        "diff --full-index",
        "diff --abbrev=12",
        "diff --no-prefix",
        "diff --src-prefix=old/ --dst-prefix 'new dir/'",
        "diff --relative=sub",
        "diff --color --no-color",
        "diff --color -- deleted added script binary",
        "diff --minimal --diff-algorithm=myers",
        "diff -G -w\\|e",
        "diff --src-prefix -w",
        "diff -- -w -x spaces",
        "diff HEAD~:edited.py HEAD:moved",
        "diff HEAD~:deleted added",
        "diff -R HEAD~:deleted HEAD:added",
        "-C sub diff HEAD~:./before deep/file",
        "diff --no-index edited.py added",
        "diff --no-index /dev/null added",
        "-C sub diff",
        "-C sub diff --relative",
        "-C sub diff --relative HEAD~ HEAD",
        "-C sub diff -- deep",
        "-C sub -c diff.relative=true diff",
        "-C sub -c diff.relative=true diff --no-relative",
        "-c diff.context=1 diff",
        "-c diff.context=1 diff -U5",
        "-c diff.interHunkContext=8 diff",
        "-c diff.noprefix diff",
        "-c diff.mnemonicPrefix=true diff",
        "-c diff.mnemonicPrefix=true diff -R",
        "-c diff.mnemonicPrefix=true diff :deleted added",
        "-c diff.mnemonicPrefix=true diff HEAD^!",
        "-c diff.mnemonicPrefix=true diff --cached",
        "-c diff.mnemonicPrefix=true diff HEAD~ sub",
        "-c diff.mnemonicPrefix=true diff HEAD~..HEAD",
        "-c diff.mnemonicPrefix=true diff --no-index added moved",
        "-c diff.suppressBlankEmpty=true diff",
        "-c core.quotePath=false diff HEAD~",
        "-c core.abbrev=10 diff",
        "-c core.abbrev=no diff",
        "-c color.ui=always -c color.diff=never diff",
        "-c color.diff=always -c 'color.diff.meta=blue ul' -c color.diff.old=208 diff -- deleted",
        "log -p",
        "log -p -1 --author -w --author test",
        "show -w -U1",
        "-c diff.noprefix -c diff.context=1 diff-tree -p HEAD",
    ],
)
def test_options_and_settings(changed, line):
    assert_like_git(changed, shlex.split(line))


def test_git_diff_opts_wins(changed):
    assert_like_git(changed, ["diff", "-U5"], env={"GIT_DIFF_OPTS": "-u1"})


@pytest.mark.parametrize(
    "line",
    [
        "--numstat",
        "--numstat -z HEAD~",
        "--numstat -w HEAD~",
        "--shortstat",
        "--stat HEAD~",
        "--stat=50 HEAD~",
        "--stat --color HEAD~",
        "--stat -p HEAD~",
        "--stat -U1 HEAD~",
        "--stat -- script",
    ],
)
def test_summaries(changed, line):
    assert changed.git("lcsdiff", *line.split()) == changed.git("diff", *line.split())


ROT13 = "tr a-z n-za-m"
TEXT = "$Id$\n" + numbered(9, "héllo")
CONVERSIONS = {
    "autocrlf": ({"core.autocrlf": "true"}, ""),
    "eol": ({}, "* eol=crlf"),
    "text=auto": ({"core.eol": "crlf"}, "* text=auto"),
    "ident": ({}, "* ident"),
    "encoding": ({}, "* working-tree-encoding=UTF-16LE"),
    "filter": ({"filter.r.clean": ROT13, "filter.r.smudge": ROT13}, "* filter=r eol=crlf"),
    "textconv": ({"diff.up.textconv": "tr a-z A-Z <", "diff.up.cachetextconv": "1"}, "* diff=up"),
    "-diff": ({}, "* -diff"),
    "binary": ({}, "* binary"),
    "binary driver": ({"diff.b.binary": "true"}, "* diff=b"),
    "xfuncname": ({"diff.h.xfuncname": "!llo 2\n^h[^[:space:]]+ ([0-9])"}, "* diff=h"),
    "funcname": ({"diff.h.funcname": r"^h.*\(llo [0-2]\)"}, "* diff=h"),
}


@pytest.mark.parametrize("name", CONVERSIONS)
def test_conversions_and_attributes(repo, name):
    config, attributes = CONVERSIONS[name]
    repo.commit({"sub/file": TEXT})
    repo.commit({"sub/file": TEXT.replace("7", "seven")})
    repo.write({".git/info/attributes": attributes, "sub/file": None})
    for key, value in config.items():
        repo.git("config", key, value)
    repo.git("checkout", "-q", ".")
    file = repo.path / "sub/file"
    file.write_bytes(file.read_bytes().replace(b"8", b"9"))
    for line in (
        "diff",
        "diff -R",
        "diff HEAD~ HEAD",
        "diff --no-textconv",
        "-C sub diff --relative",
    ):
        assert_like_git(repo, line.split())


@pytest.mark.parametrize("attributes", ["* text=auto", "* text", "* -text"])
@pytest.mark.parametrize(
    ("old", "new"),
    [("a\r\nb\r\n", "a\r\nc\r\n"), ("a\nb\n", "a\r\nc\r\n"), ("a\nb\n", "a\r\nc\rd\r\n")],
)
def test_line_endings_that_git_keeps_or_converts(repo, attributes, old, new):
    repo.commit({"file": old})
    assert_like_git(repo.write({".git/info/attributes": attributes, "file": new}), ["diff"])


@pytest.mark.parametrize("seed", range(6))
def test_blank_lines_among_other_changes(repo, seed):
    rng = random.Random(seed)
    old, new = "", ""
    for line in numbered(400).splitlines(True):
        before, after = rng.choices(
            [("", ""), ("\n", ""), ("", "\n\n"), ("", "x\n")], [12, 2, 2, 1]
        )[0]
        old, new = old + before + line * 2, new + after + line * 2
    repo.commit({"file": old})
    repo.write({"file": new})
    assert_like_git(repo, ["diff", "--ignore-blank-lines", f"-U{seed}"])


def test_a_conflict(repo):
    repo.commit({"a": "base\n", "z": "1\n"})
    repo.git("checkout", "-qb", "side")
    repo.commit({"a": "side\n", "z": "2\n"})
    repo.git("checkout", "-q", "main")
    repo.commit({"a": "main\n"})
    repo.run("git", "merge", "side")
    assert_like_git(repo, ["diff", "--cached"])
    assert_like_git(repo, ["diff", "--ours"])
    done = repo.run("git", "-c", "diff.external=lcsdiff -U3", "diff", "--cached")
    assert done.stdout == repo.git("diff", "--cached")


def test_a_submodule_added_moved_and_dirty(repo):
    inner = repo.at("inner").init()
    inner.commit({"file": "1\n"})
    repo.commit({"other": "x\n"})
    assert_like_git(repo, ["show"])
    inner.write({"file": "2\n"})
    assert_like_git(repo, ["diff"])
    inner.commit()
    assert_like_git(repo, ["diff"])
    inner.write({"file": "3\n"})
    assert_like_git(repo, ["diff", "-R"])
    assert_like_git(repo, ["diff", "--ignore-submodules=dirty"])
    assert_like_git(repo, ["-c", "diff.ignoreSubmodules=dirty", "diff"])
    repo.stage()
    assert_like_git(repo, ["diff", "--cached"])
    assert_like_git(repo, ["diff", "HEAD"])


@pytest.mark.parametrize(
    "line", ["diff HEAD", "diff -R HEAD", "-c diff.up.textconv=sort diff HEAD"]
)
def test_a_file_renamed_and_then_edited(repo, line):
    repo.commit({"a": numbered(20), ".gitattributes": "* diff=up"})
    repo.git("mv", "a", "b")
    assert_like_git(repo.write({"b": numbered(21)}), line.split())


def test_a_merge_done_again(repo):
    repo.commit({"a": numbered(20)})
    repo.git("checkout", "-qb", "side")
    repo.commit({"a": numbered(21)})
    repo.git("checkout", "-q", "main")
    repo.commit({"a": "top\n" + numbered(20)})
    repo.git("merge", "--no-commit", "side")
    repo.commit({"a": "top\n" + numbered(22)})
    assert_like_git(repo, ["show", "--remerge-diff"])


LONG_RUNNING_FILTER = """
import sys
def read():
    packets = []
    while (size := int(sys.stdin.buffer.read(4) or sys.exit(), 16)):
        packets.append(sys.stdin.buffer.read(size - 4))
    return packets
def send(*packets):
    sys.stdout.buffer.write(b"".join(b"%04x%s" % (len(p) + 4, p) for p in packets) + b"0000")
    sys.stdout.buffer.flush()
read(), send(b"git-filter-server\\n", b"version=2\\n")
read(), send(b"capability=clean\\n", b"capability=smudge\\n")
while read():
    content = read()
    send(b"status=success\\n"), send(*map(bytes.swapcase, content)), send()
"""


def test_a_long_running_filter_is_not_kept_waiting(repo):
    """As git-lfs does, it ends when its stdin closes, and git waits for that."""
    repo.write({".git/filter.py": LONG_RUNNING_FILTER, ".git/info/attributes": "* filter=f"})
    repo.git("config", "filter.f.process", "python .git/filter.py")
    repo.commit({"a": "one\n", "b": "two\n"})
    assert_like_git(repo.write({"a": "three\n", "b": "four\n"}), ["diff"])


def test_format_patch_takes_no_colour_from_config(changed):
    done = changed.driven("-c", "color.ui=always", "format-patch", "--ext-diff", "--stdout", "-1")
    assert b"+new 1" in done.stdout and b"\x1b[" not in done.stdout


def test_gits_exit_code_is_flagged_where_it_can_be_wrong(changed):
    assert b"exit code can be wrong" in changed.driven("diff", "-w", "--exit-code").stderr
    assert b"lcsdiff" not in changed.driven("diff", "--exit-code").stderr
    assert changed.driven("diff", "-w", "--quiet").stdout == b""


def test_a_replaced_blob(repo):
    repo.commit({"a": "one\n", "b": "stand-in\n"})
    repo.git("replace", repo.rev(":a"), repo.rev(":b"))
    assert_like_git(repo.write({"a": "two\n"}), ["diff"])


def test_short_ids_grow_until_they_are_unique(repo):
    repo.commit({f"f{n}": f"{n}\n" for n in range(500)})
    repo.git("gc", "-q")
    repo.commit({f"f{n}": f"new {n}\n" for n in range(500)})
    words = ("--abbrev=4", "HEAD~", "HEAD")
    expected = repo.git("diff", *words)
    assert any(len(line) > len("index 1234..1234 100644") for line in expected.split(b"\n")[1::7])
    assert repo.git("lcsdiff", *words) == expected


def test_no_index_outside_any_repository(folder):
    folder.write({"a": "1\n", "c": "2\n"})
    assert_like_git(folder, ["diff", "--no-index", "a", str(folder.path / "c")])
