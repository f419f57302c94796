"""What programs were written against. Add to these lists with each release; take nothing out.

They are spelled out, not read from the option table, so that an edit there cannot pass unseen.
"""

import inspect
import json
import random

import pytest
import yaml
from checking import charged, report
from sandbox import PROJECT, Repo, isolated_env, numbered
from terminal import on_terminal

import lcsdiff

BLOCK = numbered(4, "a block of code")
NOISE = ["".join(f"{n}\n" for n in random.Random(seed).choices(range(9), k=900)) for seed in (1, 2)]
FILES = {
    "code": (
        "a b\nc\nd\n" + numbered(9) + "x\n}\nthe colour\n" + numbered(9, "more") + BLOCK + "z\n",
        "a  b\nc \nd\r\n" + numbered(9) + "y\n}\nthe color\n" + BLOCK + numbered(9, "more") + "z\n",
    ),
    "blank": ("a\nb\n", "a\n\nb\n"),
    "binary": ("\0a\n", "\0b\n"),
    "latin": (b"caf\xe9\n", b"th\xe9\n"),
    "sub/noise": NOISE,
    "converted": ("a\n", "b\n"),
}
# Each changes the output from that of the options after the bar.
DIFF_FLAGS = """
    -U1; -U 1; --unified=1; --unified 1; --inter-hunk-context=9; -w; --ignore-all-space; -b;
    --ignore-space-change; --ignore-space-at-eol; --ignore-cr-at-eol; --ignore-blank-lines; --color;
    --color=always; --color=never | --color; --color=auto | --color; --no-color | --color;
    --no-color-moved | --color; --color-moved=no | --color; --no-moved | --color;
    --color-moved | --color --no-color-moved; --moved | --color --no-moved; -a; --text; --binary;
    --no-textconv; --textconv | --no-textconv; --full-index; --abbrev=12; --abbrev | --abbrev=12;
    --no-prefix; --default-prefix | --no-prefix; --src-prefix=x/; --dst-prefix x/; -R;
    --reverse-sides; --relative=sub; --no-relative | --relative=sub; --format=listing;
    --format=numbered; --format=side-by-side; --format=json; --format=html;
    --format=unified | --format=json; --highlight=char | --color; --highlight=none | --color;
    --highlight=word | --color --highlight=none; --width=50 | --format=side-by-side; --tidy;
    --no-tidy | --tidy; --encoding=latin-1; --work-limit=0; --work-limit=none | --work-limit=0;
    --stat; --stat=40 | --stat; --numstat; --shortstat; -z | --numstat; --null | --numstat;
    -p | --stat; -u | --stat; --patch | --stat; -s; --no-patch; -q; --quiet
"""
SECOND_DIFF_FLAGS = """
    --format=pretty; --theme=light | --format=pretty --color;
    --links=always | --format=pretty --color;
    --theme=dark | --format=pretty --color --theme=light; -I ^$; --ignore-matching-lines=^$;
    -W | -U0; --function-context | -U0;
    --word-diff; --word-diff=porcelain; --word-diff-regex=.; --color-words;
    --color-words=.; --ws-error-highlight=none | --color; --line-prefix=>; --name-only;
    --output-indicator-new=>; --output-indicator-old=<; --output-indicator-context=.;
    --diff-filter=A; --output=../output
"""
CONFIG_KEYS = """
    unified=1; context=1; interHunkContext=9; inter-hunk-context=9; ignoreAllSpace; text; binary;
    ignoreSpaceChange; ignoreSpaceAtEol; ignoreCrAtEol; ignoreBlankLines; color=never; color=false;
    textconv=false; fullIndex; abbrev=12; noPrefix; srcPrefix=x/; dstPrefix=x/; format=numbered;
    highlight=char; moved=false; tidy; encoding=latin-1; workLimit=0;
    defaultPrefix | diff.noprefix; wordDiff=plain;
    functionContext | lcsdiff.context=0; format=pretty;
    width=50 | lcsdiff.format=side-by-side
"""


def rows(text):
    return [row.strip() for row in text.split(";")]


@pytest.fixture(scope="module")
def changed(tmp_path_factory):
    top = tmp_path_factory.mktemp("released")
    repo = Repo(top / "work", isolated_env(top / "home")).init()
    repo.commit({name: old for name, (old, _) in FILES.items()})
    repo.git("config", "diff.upper.textconv", "tr a-z A-Z <")
    repo.write({".git/info/attributes": "converted diff=upper"})
    return repo.stage({name: new for name, (_, new) in FILES.items()})


@pytest.mark.parametrize("row", rows(DIFF_FLAGS) + rows(SECOND_DIFF_FLAGS))
def test_diff_flags(changed, row):
    flag, _, base = (part.split() for part in row.partition("|"))
    env = {"COLORTERM": "truecolor"}
    before, after = (
        changed.run("git", "lcsdiff", "HEAD", *base, *more, env=env) for more in ([], flag)
    )
    assert after.returncode < 2 and after.stdout != before.stdout


def test_the_driver_and_two_files_take_them_too(changed):
    drawing = rows(DIFF_FLAGS.partition("--stat;")[0])
    flags = [word for row in drawing if "relative" not in row for word in row.split("|")[0].split()]
    done = changed.driven("diff", "HEAD", options=" ".join(flags))
    assert done.stdout and not done.stderr
    flags = [word for row in rows(DIFF_FLAGS) for word in row.split("|")[0].split()]
    done = changed.run("lcsdiff", *flags, "--exit-code", "code", "blank")
    assert (done.returncode, done.stderr) == (1, b"")


@pytest.mark.parametrize("name", ["auto", "table", "bits", "myers"])
def test_algorithms(changed, name):
    expected = changed.git("lcsdiff", "HEAD", "--numstat")
    key = f"lcsdiff.algorithm={name}"
    assert changed.git("-c", key, "lcsdiff", "HEAD", "--numstat", "--algorithm", name) == expected
    assert charged(changed, "--algorithm", name) == charged(changed)


@pytest.mark.parametrize("row", rows(CONFIG_KEYS))
def test_config_keys(changed, row):
    key, _, base = (part.strip() for part in row.partition("|"))
    git = ["git", "-c", base or "lcsdiff.tidy=false"]
    before = on_terminal(changed, *git, "lcsdiff", "HEAD")
    after = on_terminal(changed, *git, "-c", f"lcsdiff.{key}", "lcsdiff", "HEAD")
    assert after != before and "git config" not in after


def test_check_flags(changed):
    measures = "changed added removed files file-changed file-added file-removed".split()
    for level, findings in ("max", "violations"), ("warn", "warnings"):
        keys = {f"{level}-{measure}" for measure in measures}
        result = report(changed, "--max-changed=none", *(f"--{key}=0" for key in keys))
        assert {found["key"] for found in result[findings]} >= keys
    switches = """ignore-blank-lines ignore-all-space ignore-moved ignore-deleted-files
        count-lock-files count-generated count-vendored count-binary count-renames""".split()
    on, off = ([f"--{no}{switch}" for switch in switches] for no in ("", "no-"))
    usual = charged(changed)
    assert charged(changed, *on) != usual == charged(changed, *on, *off)
    assert charged(changed, "-w") < usual < charged(changed, "--work-limit=0")
    assert charged(changed, "--exclude", "sub/", "--exclude=code") == 5
    assert report(changed, "--config", PROJECT / "tests/released/v1/policy.toml")["violations"]
    for flags, text in {
        "--format=text -v --verbose --no-color": b"lcsdiff: ",
        "--color": b"\x1b[32m",
        "--format=markdown": b"### Change size",
        "--format=github": b"::notice title=lcsdiff::",
        "--history=1 --to-ref=HEAD": b"max-changed = ",
    }.items():
        assert text in changed.run("lcsdiff", "check", *flags.split()).stdout


def test_ranges_pushes_and_their_variables(repo):
    base, tip = repo.commit({"a": "1\n"}), repo.commit({"a": "1\n2\n3\n"})
    assert charged(repo, "--from-ref", base, "--to-ref", tip) == 2
    for names, lines in [
        ({"FROM_REF": base, "TO_REF": tip}, 2),
        ({"FROM_REF": base, "TO_REF": tip, "REMOTE_NAME": "origin"}, 2),
        ({"LOCAL_BRANCH": "main", "REMOTE_NAME": "origin"}, 3),
    ]:
        assert charged(repo, env={f"PRE_COMMIT_{name}": v for name, v in names.items()}) == lines
    listing = f"refs/heads/main {tip} refs/heads/main {base}\n".encode()
    assert b"(+2 -0)" in repo.run("lcsdiff", "check", "--pre-push", input=listing).stdout


def test_variables(changed):
    assert report(changed, "--max-files=0", env={"LCSDIFF_ALLOW": "why"})["allowed"] == "why"
    assert b"pure Python" in changed.run("lcsdiff", "--version", env={"LCSDIFF_PURE": "1"}).stdout
    assert "\x1b" not in on_terminal(changed, "git", "lcsdiff", "HEAD", env={"NO_COLOR": "1"})
    narrow = changed.git("lcsdiff", "HEAD", "--stat", env={"COLUMNS": "40"})
    assert narrow == changed.git("lcsdiff", "HEAD", "--stat=40")
    alone = changed.driven("diff", "HEAD", env={"LCSDIFF_NO_WORKER": "1"})
    assert alone.stdout == changed.git("lcsdiff", "HEAD")


@pytest.mark.parametrize(
    ("status", "lines"),
    {
        0: """lcsdiff code code; git lcsdiff HEAD; lcsdiff check --max-changed=none; lcsdiff -h;
            lcsdiff --help; lcsdiff --version; lcsdiff-driver --version; lcsdiff check -h;
            lcsdiff check --history=1 --max-files=0; lcsdiff uninstall --global --hook""",
        1: """lcsdiff code blank; git lcsdiff HEAD --exit-code; git lcsdiff HEAD --quiet;
            lcsdiff check --max-files=0""",
        2: """lcsdiff code missing; git lcsdiff missing; lcsdiff check --from-ref=missing;
            lcsdiff install --global --hook --force""",
    }.items(),
    ids=lambda value: str(value)[:7],
)
def test_exit_codes(changed, status, lines):
    assert {line: changed.run(*line.split()).returncode for line in rows(lines)} == dict.fromkeys(
        rows(lines), status
    )


def assert_fields(record, names):
    assert set(record) >= set(names.split())


def test_json_fields_of_a_diff(changed):
    record = json.loads(changed.git("lcsdiff", "HEAD", "--format=json", "--", "latin"))
    assert_fields(
        record,
        """path old_path status old_mode new_mode binary encoding_change added removed modified
        moved similarity exact hunks""",
    )
    [hunk] = record["hunks"]
    assert_fields(hunk, "old_start old_count new_start new_count heading lines")
    assert_fields(hunk["lines"][0], "type old new text text_base64 ending mark spans")


def test_json_fields_of_a_check(changed):
    result = report(changed, "--max-files=0", "--warn-added=0")
    assert_fields(result, "ok files totals violations warnings allowed")
    assert_fields(result["files"][0], "path old_path status added removed charged exempt exact")
    assert_fields(result["totals"], "added removed changed files")
    for finding in result["violations"][0], result["warnings"][0]:
        assert_fields(finding, "message key count limit origin path rule")
    history = json.loads(changed.run("lcsdiff", "check", "--history=1", "--format=json").stdout)
    assert_fields(history, "commits histogram percentiles suggested")
    assert_fields(history["commits"][0], "id title added removed changed files violations")
    assert_fields(history["histogram"][0], "from to commits")
    assert_fields(history["percentiles"], "50 75 90 95 99 100")


def test_hook_ids():
    hooks = yaml.safe_load((PROJECT / ".pre-commit-hooks.yaml").read_text("utf-8"))
    stages = {hook["id"]: set(hook["stages"]) for hook in hooks}
    assert stages["lcsdiff-check"] >= {"pre-commit", "pre-merge-commit", "manual"}
    assert stages["lcsdiff-check-push"] >= {"pre-push"}


def test_the_python_api():
    assert lcsdiff.lcs(a="ABD", b="BCD", algorithm="auto") == ["B", "D"]
    result = lcsdiff.compare(old="a\n", new=b"b\n", context=0, algorithm="bits", work_limit=None)
    defaults = inspect.signature(lcsdiff.compare).parameters
    assert [defaults[name].default for name in ("context", "work_limit")] == [3, 4_000_000_000]
    ranges = {"old_start": 0, "old_end": 1, "new_start": 0, "new_end": 1}
    assert isinstance(result, lcsdiff.Comparison)
    assert (result.added, result.removed, result.similarity, result.exact) == (1, 1, 0.0, True)
    assert result.changes == (lcsdiff.Change(**ranges),)
    assert result.hunks == (lcsdiff.Hunk(**ranges, changes=result.changes),)
    assert result.script[0] == lcsdiff.Step(action="delete", **ranges | {"new_end": 0})
    assert issubclass(lcsdiff.LcsdiffError, Exception) and lcsdiff.__version__


@pytest.mark.parametrize("name", ["split", "init", "pager", "completions"])
def test_a_newer_command_does_not_take_over_a_file_name(folder, name):
    folder.write({name: "1\n", "other": "2\n", "bash": "2\n"})
    for words in ["other"], ["-U0", "other"], ["bash", "--format", "unified"], ["-"]:
        done = folder.run("lcsdiff", name, *words, input=b"2\n")
        assert done.returncode == 1 and done.stdout.endswith(b"-1\n+2\n")
