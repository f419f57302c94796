"""The commands, flags and fields that came with the second release. Take nothing out."""

import json

import pytest
from checking import attempt, report
from sandbox import PROJECT, numbered
from splitting import function

PATCH = b"--- a/f.py\n+++ b/f.py\n@@ -1 +1 @@\n-import old, caf\xe9\n+import new, caf\xe9\n"
LOOKS = "--format=pretty --color"


@pytest.fixture
def staged(repo):
    repo.commit({"old": "1\n"})
    return repo.stage({f"{name}.py": function(name, 10) for name in ("one", "two")})


def output(repo, line, **options):
    done = repo.run(*line.split(), env={"COLORTERM": "truecolor"}, **options)
    assert done.returncode < 2, done.stderr
    return done.stdout


@pytest.mark.parametrize(
    ("flag", "base"),
    [
        *((flag, "") for flag in ("--format=pretty", "--format=side-by-side", "--color")),
        *((flag, LOOKS) for flag in ("--no-syntax", "--theme=light", "--links=always")),
        *((flag, LOOKS) for flag in ("--highlight=none", "--width=20", "--keep-lines")),
        ("--syntax", f"{LOOKS} --no-syntax"),
        ("--no-color", LOOKS),
    ],
)
def test_the_pagers_flags(repo, flag, base):
    before, after = (
        output(repo, f"lcsdiff pager {base} {more}", input=PATCH) for more in ("", flag)
    )
    assert before != after


def test_flags_that_change_nothing_here_are_still_taken(staged):
    engine = "--algorithm=myers --work-limit=none"
    pager = (
        f"lcsdiff pager --paging --no-paging --moved --no-moved --tidy --encoding=latin-1 {engine}"
    )
    assert output(staged, pager, input=PATCH) == PATCH
    listing = (
        "git lcsdiff --cached --staged --no-renames --merge-base HEAD -D --irreversible-delete"
    )
    for line in listing, f"{listing} --histogram --patience":
        assert output(staged, line) == staged.git("diff", "--cached")
    measures = "changed added removed files file-changed file-added file-removed file-bytes"
    limits = [f"--{level}-{each}=none" for level in ("max", "warn") for each in measures.split()]
    switches = """ignore-blank-lines ignore-all-space ignore-moved ignore-deleted-files waivers
        count-lock-files count-generated count-vendored count-binary count-renames""".split()
    flags = " ".join([*limits, *(f"--{no}{each}" for each in switches for no in ("", "no-"))])
    more = (
        f"-w -v --verbose --exclude=x --config={PROJECT}/tests/released/v2/policy.toml --no-color"
    )
    for command in "check", "split":
        assert b"20 changed lines" in output(staged, f"lcsdiff {command} {flags} {more} {engine}")


def test_the_flags_of_gnu_diff(folder):
    folder.write({"a/f": "1\n", "b/f": "2\n", "b/new": "3\n", "b/x.o": "4\n", "b/y.o": "5\n"})
    for flags in (
        "-N -r -u -p -x x.o",
        "--new-file --recursive --patch --show-c-function --exclude=x.o",
    ):
        seen = output(folder, f"lcsdiff {flags} a b")
        assert b"+3" in seen and b"+5" in seen and b"+4" not in seen
    assert output(folder, "lcsdiff -L one --label two a/f b/f").startswith(b"--- one\n+++ two\n")


def test_split(staged):
    plan = json.loads(
        output(staged, "lcsdiff split --max-changed=15 --format=json --output=../out")
    )
    assert plan["ok"] and len(list(staged.path.parent.glob("out/*.patch"))) == 2
    assert set(plan["parts"][0]) >= {"subject", "ok", "files", "totals", "violations", "warnings"}
    statuses = {
        "--format=text": 0,
        "--max-changed=5": 1,
        "--edit": 2,
        "--max-changed=15 --commit": 1,
        "--max-changed=15 --commit --edit --no-edit -s --signoff --no-verify": 0,
    }
    staged.hook("pre-commit", "false")
    for flags, status in statuses.items():
        assert staged.run("lcsdiff", "split", *flags.split()).returncode == status


def test_init_install_and_completions(staged):
    printed = output(staged, "lcsdiff init --print --history=5")
    assert (
        output(staged, "lcsdiff init") and (staged.path / ".lcsdiff.toml").read_bytes() == printed
    )
    assert b"wrote the hook" in output(staged, "lcsdiff install --hook-only")
    assert b"set pager.log" in output(staged, "lcsdiff install --pager")
    assert b"unset pager.log" in output(staged, "lcsdiff uninstall --pager")
    for shell in "bash", "zsh", "fish":
        assert b"each-commit" in output(staged, f"lcsdiff completions {shell}")


def test_each_commit_its_trailer_and_their_fields(repo):
    repo.commit({".lcsdiff.toml": "max-changed = 5\n"})
    waived = repo.commit({"a": numbered(9)}, "large\n\nLcsdiff-Allow: why")
    large = repo.commit({".lcsdiff.toml": "", "b": numbered(9, "b")})
    result = report(repo, "--from-ref=HEAD~2", "--policy-ref=HEAD~2", "--each-commit")
    assert result["waived"][0].items() >= {"id": waived, "title": "large", "reason": "why"}.items()
    assert (result["ref"], result["checked"], result["suggested_exclude"]) == (None, True, None)
    assert result["violations"][0]["commit"] == large
    fields = "id title ok files totals violations warnings allowed"
    assert set(result["commits"][0]) >= set(fields.split())


@pytest.mark.parametrize("line", ["--pre-receive", "--pre-receive --each-commit --format=json"])
def test_a_servers_hook(repo, line):
    repo.at("../server").init("--bare").hook("pre-receive", f"exec lcsdiff check {line}")
    for lines, passes in (1000, True), (2001, False):
        repo.commit({"a": numbered(lines)})
        passed, said = attempt(repo, "push", "../server", "main")
        assert passed == passes and "refs/heads/main" in said
