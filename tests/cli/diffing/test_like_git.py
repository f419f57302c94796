"""Git is the oracle: the driver and `git lcsdiff` must print what `git diff --no-ext-diff` does."""

import os
import random
import re
import shlex
from pathlib import Path

import pytest
from oracle import assert_like_git
from sandbox import IS_WINDOWS, Repo, isolated_env, needs_posix, numbered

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
if IS_WINDOWS:  # it forbids links and some names, and each file costs a start of Python
    _KEPT = r"edited.py|sub/.*|added|deleted|becomes c.*|spaces|blank|(new )?binary|script|mov.*|-x"
    FILES = {name: sides for name, sides in FILES.items() if re.fullmatch(_KEPT, name)}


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
        "diff -W",
        "diff -W -U0 --ignore-blank-lines",
        "diff -I nine -I 'step [0-9]$'",
        "diff -D",
        "diff '--line-prefix=| ' --binary",
        "diff --output-indicator-new=> --output-indicator-old '<' --output-indicator-context=.",
        "-c diff.suppressBlankEmpty=true diff --output-indicator-context=. -U9",
        "-c diff.suppressBlankEmpty -c lcsdiff.highlight=none diff --color -U9 -- edited.py",
        "diff --word-diff",
        "diff --word-diff=porcelain",
        "diff --word-diff --line-prefix=x -- edited.py",
        "diff --word-diff --word-diff=none",
        "diff --word-diff-regex=[a-z]+ -- edited.py sub",
        "diff --color-words -- edited.py sub spaces blank deleted added",
        "diff --color --word-diff=plain -- edited.py spaces",
        "-c diff.context=+5 diff",
        "-c diff.context=0x2 -c diff.noprefix=1k diff --inter-hunk-context=+9",
        "-c diff.color.old=blue diff --color -- deleted",
        "-c diff.default.xfuncname=step.1 diff",
        "diff --histogram",
        "diff --patience -R HEAD~",
        "diff --anchored=x -w --stat -p",
        "diff --diff-algorithm histogram HEAD^!",
        "-c diff.algorithm=patience -c diff.mnemonicPrefix diff -U1 --word-diff",
        "-C sub diff -B --relative -- deep",
        "diff --no-indent-heuristic --no-prefix '--line-prefix=> ' --cached",
        "diff --color --color-moved=zebra --color-moved-ws=ignore-all-space --no-renames HEAD~",
        "diff --no-index --histogram edited.py added",
        "diff --submodule",
        "log -p --histogram --format=%s%n%n -12",
        "log -p --graph --color",
        "show --patience --oneline",
        "show --histogram HEAD HEAD:added HEAD^{tree} HEAD~",
        "log -p --patience --pretty=raw --log-size",
        "log -p --quiet -p",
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


def test_a_log_that_git_draws_needs_no_worker(repo):
    """Each call must find its own change among those of the same file."""
    for text, *mode in "1-", "2-", "2+", "2-", [None], "2-":
        repo.stage({"f": text})
        if mode:
            repo.git("update-index", f"--chmod={mode[0]}x", "f")
        repo.git("commit", "-qm", "a change")
    assert_like_git(repo, ["log", "-p", "--histogram"], env={"LCSDIFF_NO_WORKER": "1"})


def test_a_merge_done_again(repo):
    repo.commit({"a": numbered(20), "kept": "1\n"})
    repo.git("checkout", "-qb", "side")
    repo.commit({"a": numbered(21), "kept": None})
    repo.git("checkout", "-q", "main")
    repo.commit({"a": "top\n" + numbered(20), "kept": "edited\n"})
    repo.run("git", "merge", "--no-commit", "side")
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
    assert_like_git(folder, ["diff", "--no-index", "a", (folder.path / "c").as_posix()])


def test_the_answer_to_an_algorithm_of_gits_is_gits(repo):
    old = "a\nb\nc\n" + "x\n" * 9 + "unique\n"
    repo.commit({"f": old, "g": old, "rewritten": numbered(99, "old")})
    repo.write({"f": "unique\n" + old[:-7], "g": "x\n" * 9 + old[:6], "rewritten": numbered(99)})
    ours = repo.driven("diff").stdout
    for option in "--patience", "--histogram", "--anchored=unique", "-B":
        assert repo.git("diff", option) != ours
        assert_like_git(repo, ["diff", option])
        assert_like_git(repo, ["diff", option], env={"LCSDIFF_NO_WORKER": "1"})
        assert repo.git("lcsdiff", "--stat", option) == repo.git("diff", "--stat", option)
    assert repo.driven("diff", "--patience", "--minimal").stdout == ours
    repo.git("config", "diff.algorithm", "patience")
    assert repo.driven("diff").stdout == ours
    repo.git("config", "lcsdiff.context", "1")
    assert repo.driven("diff", "--histogram").stdout == repo.git("diff", "--histogram", "-U1")
    repo.git("stash")
    done = repo.driven("stash", "show", "-p", "--ext-diff", "--histogram", "-U2")
    assert (done.stdout, done.stderr) == (repo.git("stash", "show", "--histogram", "-U2"), b"")


def test_a_pair_that_git_will_not_print_again_is_ours(changed):
    done = changed.driven(
        "diff-tree", "--stdin", "-p", "--ext-diff", "-B", input=changed.git("rev-parse", "HEAD")
    )
    assert b"+new 1" in done.stdout and b"-B had no effect" in done.stderr


@pytest.mark.parametrize("line", ["diff --submodule", "-c diff.submodule=diff diff HEAD~"])
def test_submodules_as_git_describes_them(repo, line):
    inner = repo.at("inner").init()
    inner.commit({"file": "1\n"})
    repo.commit({"a": "1\n", "z": "1\n"})
    repo.commit()
    inner.commit({"file": "2\n", "more": "3\n"})
    inner.write({"file": "dirty\n"})
    assert_like_git(repo.write({"a": "2\n", "z": "Submodule inner\n"}), line.split())


@pytest.mark.parametrize(
    "line", ["--name-status", "--raw -p", "--stat=60,20", "--summary --numstat", "-s -p --patience"]
)
def test_git_lcsdiff_leaves_other_outputs_to_git(changed, line):
    assert changed.git("lcsdiff", *line.split()) == changed.git("diff", *line.split())


def test_mails_that_git_draws(changed):
    words = "format-patch", "--stdout", "--histogram", "--root", "-2"
    assert changed.driven(*words, "--ext-diff").stdout == changed.git(*words)


def test_output_to_a_file(changed, tmp_path):
    assert changed.git("lcsdiff", f"--output={tmp_path}/patch") == b""
    assert (tmp_path / "patch").read_bytes() == changed.git("diff")


def made_up_code(rng):
    """Two versions of a file. No line stands twice, so the shortest diff is unique."""
    old, new = "", ""
    for n in range(rng.randrange(60)):
        start = rng.choices(["def", "  code", "  # note", "\t"], [2, 6, 3, 0])[0]
        line = f"{start} {n}\n" if rng.random() < 0.85 else " " * n + "\n"
        luck = rng.random()
        old += line * (not 0.05 < luck < 0.1)
        new += line if luck > 0.05 else rng.choice(["", f"{start} {n} edited\n"])
    return old, new + rng.choice(["", "", "  more\n", "def appended\n"])


@pytest.mark.parametrize(
    "options", ["-W", "-W -U0", "-W -U1 -I note", "-I note -I ^def", "-I e -U1"]
)
def test_whole_functions_and_ignored_lines(repo, options):
    rng = random.Random(options)
    files = {f"f{n}": made_up_code(rng) for n in range(60)}
    repo.commit({name: old for name, (old, _) in files.items()})
    repo.write({name: new for name, (_, new) in files.items()})
    assert_like_git(repo, ["diff", *options.split()])


@pytest.mark.parametrize(
    "options",
    [
        "--word-diff",
        "--word-diff=porcelain",
        "--color-words",
        "--color-words=w[0-9]+|w[0-9]+é|[^[:space:]]x",
        "--word-diff=porcelain --color --word-diff-regex=[[:alnum:]]+",
    ],
)
def test_word_diffs(repo, options):
    if "alnum" in options:
        needs_posix("a git to which é is a letter")
    rng, files = random.Random(options), {}
    for name in range(40):
        old = new = ""
        for n in range(rng.randrange(1, 40)):
            word, gap = f"w{n}" + rng.choice(["", "é"]), rng.choice([" ", " ", "  ", "\t", "\n"])
            luck = rng.random()
            old += (word + gap) * (luck > 0.1)
            new += f"w{n + 100}{gap}" if luck > 0.9 else (word + gap) * (luck < 0.8)
        files[f"f{name}"] = old, new
    repo.commit({name: old for name, (old, _) in files.items()})
    repo.write({name: new for name, (_, new) in files.items()})
    assert_like_git(repo, ["diff", *options.split()])


def test_what_a_word_is(repo):
    repo.commit(dict.fromkeys(["a.py", "b.mine", "c"], "f(x+=one)**two\n"))
    repo.write(dict.fromkeys(["a.py", "b.mine", "c"], "f(x-=uno)//two\n"))
    repo.write({".git/info/attributes": "*.py diff=python\n*.mine diff=mine\n"})
    repo.git("config", "diff.mine.wordRegex", "[^()]+")
    for line in "diff --word-diff", "-c diff.wordRegex=[a-z]+ diff --word-diff":
        assert_like_git(repo, line.split())


@pytest.mark.parametrize(
    ("config", "attribute", "kinds"),
    [
        ("", "", "default"),
        ("", "", "all"),
        ("", "whitespace", "old,context"),
        ("", "-whitespace", "new"),
        ("-trail,indent,tabwidth=3", "", "none,old,new"),
        ("-blank-at-eof", "whitespace=tab-in-indent,-space", "all"),
        ("tab-in-indent,-blank-at-eol", "", "new"),
    ],
)
def test_whitespace_errors(repo, config, attribute, kinds):
    rng = random.Random(kinds + config)

    def line(n):
        start, end = ("".join(rng.choices(" \t", [3, 1], k=rng.choice([0, 0, 2, 9]))) for _ in "ab")
        return f"{start}line {n}{end}\n"

    old, new = ({f"f{n}": [line(i) for i in range(12)] for n in range(20)} for _ in "ab")
    repo.commit({name: "".join(lines[:9]) + rng.choice(["", "\n"]) for name, lines in old.items()})
    for name, lines in old.items():
        tail = rng.choice(["", "\t\t\t\n", " \n  \n"])
        repo.write({name: "".join(lines[:2] + lines[5:9] + new[name][9:]) + tail})
    repo.write({".git/info/attributes": f"* {attribute}"})
    settings = f"core.whitespace={config}", "lcsdiff.highlight=none", "lcsdiff.moved=false"
    words = [word for setting in settings for word in ("-c", setting)]
    assert_like_git(repo, [*words, "diff", "--color", f"--ws-error-highlight={kinds}"])


def test_a_clean_filter_sees_the_repository(repo):
    """Like those that encrypt, it keeps its output the same while the text is."""
    stable = 'text=$(cat); old=$(git cat-file blob HEAD:%f); [ "${old#* }" = "$text" ]'
    repo.git("config", "filter.f.clean", f'{stable} && echo "$old" || echo "$$ $text"')
    repo.commit({".git/info/attributes": "* filter=f", "a": "secret\n"})
    os.utime(repo.path / "a", (9, 9))
    assert repo.git("lcsdiff") == b""
    assert repo.driven("-c", "diff.autoRefreshIndex=false", "diff").stdout == b""


def test_no_index_from_a_subfolder_converts_the_files_named(repo):
    """As git calls a driver since 2.51.1: it stays in the subfolder."""
    repo.commit({"a": "top\n", "b": "top\n", "sub/a": "one\n", "sub/b": "two\n"})
    repo.write({".git/info/attributes": "* diff=up"}).git("config", "diff.up.textconv", "rev")
    sides = [word for name in "ab" for word in (name, "0" * 40, "100644")]
    done = repo.at("sub").run("lcsdiff-driver", "a", *sides, "b", env={"GIT_PREFIX": "sub/"})
    assert done.stdout.endswith(b"-eno\n+owt\n")


def test_variables_that_would_mislead_our_own_calls_of_git(repo):
    inner = repo.at("inner").init()
    inner.commit({"file": "1\n"})
    repo.commit({"a": numbered(9)})
    inner.write({"file": "2\n"})
    repo.write({"a": numbered(10), "../other": ""}).git("config", "diff.context", "1")
    env = {"GIT_CONFIG": "../other", "GIT_LITERAL_PATHSPECS": "1", "GIT_PRINT_SHA1_ELLIPSIS": "yes"}
    assert_like_git(repo, ["diff"], env=env)
