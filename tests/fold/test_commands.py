"""The fold in each view and in the check, which must agree."""

import json
import re

import pytest
from checking import charged, report, warnings
from sandbox import INSTALL, needs_posix
from splitting import function, module, plan
from terminal import on_terminal, uncolored

from lcsdiff.fold.reading import MAX_FILE_BYTES

KEPT, MOVED = function("kept", 9), function("total", 12)
SUMMARY = """\
▌ 41 of 48 changed lines folded
  fetch_user → load_user  9 places in 9 files
    left as it was        m3.py:3
    changed otherwise     z.py:1
  layout only             2 lines in rate.py
  moved 12 lines          cart.py:1 → totals.py:1  def total():
"""


@pytest.fixture
def staged(repo):
    uses = {f"m{n}.py": f"a = fetch_user({n})\n" for n in range(9)}
    uses["m3.py"] += "b = 1\nc = fetch_user\n"
    old = {"cart.py": MOVED + KEPT, "rate.py": "f('a',0.1)\ng('b')\n", "z.py": "fetch_user(9)\n"}
    repo.commit(uses | old)
    new = {"cart.py": KEPT, "totals.py": MOVED, "rate.py": 'f("a", 0.01)\ng("b")\n'}
    renamed = {path: text.replace("fetch_user(", "load_user(") for path, text in uses.items()}
    return repo.stage(renamed | new | {"z.py": "get(9)\n"})


def changed_rows(text):
    return re.findall(r"(?m)^[ \d]+[│║]([-+] .*?)(?:   moved.*)?$", text)


def folded(repo, *words):
    return repo.git("lcsdiff", "--cached", "--fold", *words).decode()


def test_the_summary_and_then_only_what_is_new(staged):
    text = folded(staged)
    assert text.startswith(SUMMARY + "\n")
    assert re.findall(r"(?m)^▌ (\S+\.py)", text) == ["m0.py", "rate.py", "totals.py", "z.py"]
    assert len(changed_rows(text)) == 7 == charged(staged, "--fold")
    assert '≈ g("b")' in text


def test_side_by_side(staged):
    text = folded(staged, "--format=side-by-side")
    assert text.startswith(SUMMARY) and "m1.py" not in text and re.search(r"0\.1\).*0\.01\)", text)


def test_only_the_edit_is_marked_beside_layout(staged):
    text = staged.git("lcsdiff", "--cached", "--fold", "--color", "--no-syntax", "rate.py").decode()
    assert re.findall(r"\x1b\[7m([^\x1b]*)", text) == ["0.1", "0.01"]


def test_json_and_the_checks_report(staged):
    files = list(map(json.loads, folded(staged, "--format=json").splitlines()))
    folds = [
        x["fold"] for f in files for h in f["hunks"] for x in h["lines"] if x["type"] != "context"
    ]
    result = report(staged, "--fold")
    assert folds.count(None) == result["totals"]["changed"] and result["totals"]["files"] == 4
    assert result["folded"] == {
        **{kind: folds.count(kind) for kind in ("layout", "repeat", "move")},
        "repeats": [{"edit": "fetch_user → load_user", "places": 9}],
    }
    for form in "text", "markdown", "github":
        assert (
            b"folded: 41 lines"
            in staged.run("lcsdiff", "check", "--fold", f"--format={form}").stdout
        )


def test_a_patch_is_never_folded(staged):
    patch = staged.git("diff", "--cached")
    done = staged.run("git", "lcsdiff", "--cached", "--fold", "--format=unified")
    assert done.stdout == patch and b"no effect" in done.stderr
    staged.git("config", "lcsdiff.fold", "true")
    assert staged.git("lcsdiff", "--cached") == patch == staged.driven("diff", "--cached").stdout
    assert staged.run("lcsdiff", "pager", input=patch).stdout == patch
    kept = staged.run("lcsdiff", "pager", "--fold", "--keep-lines", input=patch)
    assert kept.stdout == patch


@pytest.mark.parametrize(
    "command",
    ["show", "log -p -1", "diff HEAD~", "-c lcsdiff.format=pretty diff HEAD~", "lcsdiff HEAD~"],
)
def test_gits_own_commands_fold_by_a_setting(staged, command):
    staged.commit()
    staged.run(*INSTALL, "--pager")
    staged.git("config", "lcsdiff.fold", "true")
    text = uncolored(
        on_terminal(staged, "env", "-u", "GIT_PAGER", "git", *command.split(), env={"PAGER": "cat"})
    )
    assert SUMMARY in text.replace("\r", "") and "m1.py" not in text


def test_no_fold_undoes_the_setting(staged):
    staged.git("config", "lcsdiff.fold", "true")
    words = "git", "lcsdiff", "--cached", "--no-fold"
    assert "m1.py" in on_terminal(staged, *words, env={"PAGER": "cat"})


def test_two_files_and_a_patch_from_elsewhere(folder):
    folder.write({"a.py": "f('a')\n", "b.py": 'f("a")\n'})
    done = folder.run("lcsdiff", "--fold", "a.py", "b.py")
    assert done.returncode == 1 and b"2 of 2 changed lines folded" in done.stdout
    assert b"2 of 2" in folder.run("lcsdiff", "--fold", "a.py", "-", input=b'f("a")\n').stdout
    # An excerpt may be inside a string.
    patch = b"--- a.py\n+++ a.py\n@@ -5 +5 @@\n-f('a')\n+f(\"a\")\n"
    assert (
        len(changed_rows(folder.run("lcsdiff", "pager", "--fold", input=patch).stdout.decode()))
        == 2
    )


def test_what_is_not_a_line_is_never_hidden(repo):
    needs_posix("an executable bit")
    repo.commit({"a.py": "f('a')\n", "b.py": "f('b')\n"})
    repo.write({"a.py": 'f("a")\n', "b.py": 'f("b")\n'.encode("utf-16"), "c.bin": b"\0"})
    (repo.path / "a.py").chmod(0o755)
    text = folded(repo.stage())
    assert "100755" in text and "UTF-16" in text and "c.bin" in text


def test_an_exception_to_a_new_argument(repo):
    repo.commit({"a.py": "".join(f"x{n} = connect(host{n})\n" for n in range(8))})
    calls = (f"x{n} = connect(host{n}{', ctx' * (n != 5)})\n" for n in range(8))
    assert re.search(r"left as it was +a.py:6\n", folded(repo.stage({"a.py": "".join(calls)})))


def test_a_name_that_was_left_in_another_case(repo):
    old = "".join(f"x{n} = Atom({n})\n" for n in range(6)) + "y = 1\nATOM_SIZE = 2\n"
    repo.commit({"a.py": old})
    assert re.search(
        r"left as it was +a.py:8\n", folded(repo.stage({"a.py": old.replace("Atom", "Node")}))
    )


def test_the_summary_stays_text(repo):
    name = "\x1b]0;x\x07.other"
    repo.commit({name: "".join(f"{n} one\n" for n in range(6))})
    text = folded(repo.stage({name: "".join(f"{n} \x1b[2Jtwo\u202e\n" for n in range(6))}))
    assert "6 places" in text and not set(text) & set("\x1b\x07\u202e")


def test_every_mode_of_the_check(staged):
    assert charged(staged) == 48
    commit = staged.commit()
    base = staged.rev("HEAD~")
    assert charged(staged, "--fold", "--from-ref=HEAD~") == 7
    assert charged(staged, "--fold", "--from-ref=HEAD~", "--each-commit") == 7
    pushed = f"refs/heads/main {commit} refs/heads/main {base}\n".encode()
    assert report(staged, "--fold", "--pre-push", input=pushed)["totals"]["changed"] == 7
    history = staged.run("lcsdiff", "check", "--fold", "--history=1", "--max-changed=7")
    assert b"stopped 0 of 1" in history.stdout and b"fold = true" in history.stdout


def test_the_policy_and_the_stop(staged):
    said = staged.run("lcsdiff", "check", "--max-changed=10").stdout.decode()
    assert "it is 7 changed lines" in said and "git lcsdiff --fold --cached" in said
    assert "--fold" not in staged.run("lcsdiff", "check", "--max-changed=6").stdout.decode()
    parts = plan(staged, "--fold", "--max-changed=10")  # the repeat, the layout and the rest
    assert len(parts) == 3 and sum(part["totals"]["changed"] for part in parts) <= 10
    staged.write({".lcsdiff.toml": "fold = true\n"})
    assert (charged(staged), charged(staged, "--no-fold")) == (7, 48)


def test_a_merge_is_charged_only_for_its_own_new_lines(repo):
    repo.commit({"a.py": "f('a')\n", "b.py": "x = 1\n"})
    repo.git("switch", "-qc", "side")
    repo.commit({"b.py": "x = 1\n" + KEPT})
    repo.git("switch", "-q", "main")
    repo.commit({"c.py": "y = 1\n"})
    repo.git("merge", "--no-commit", "side")
    repo.stage({"a.py": 'f("a")\n', "b.py": "x = 2\n" + KEPT})
    assert (charged(repo), charged(repo, "--fold")) == (4, 2)


def test_nothing_folds_out_of_a_file_that_nobody_reads(repo):
    uses = "".join(f"one({n})\n" for n in range(9))
    repo.commit({"a/made.py": module(KEPT, MOVED, uses), "b.py": "one()\n"})
    repo.stage({"a/made.py": module(KEPT, uses.replace("one", "two")), "b.py": f"two()\n{MOVED}"})
    assert charged(repo, "--fold", "--exclude=a/") == 2 + 12


def test_other_switches_still_lower_the_charge(staged):
    staged.stage({"new.py": "a = 1\n\n\nb = 2\n"})
    assert charged(staged, "--fold") - charged(staged, "--fold", "--ignore-blank-lines") == 2


@pytest.mark.parametrize(
    ("path", "size", "cause"), [("a.py", MAX_FILE_BYTES, "4 MiB"), ("a.js", 1 << 20, "1 MiB")]
)
def test_past_a_limit_lines_stay_and_it_says_so(repo, path, size, cause):
    padding = f"x = '{'x' * size}'\n" + "y\n" * 9
    repo.commit({path: padding + "f('a')\n"})
    repo.stage({path: padding + 'f("a")\n'})
    assert charged(repo, "--fold") == 2 and cause in warnings(repo, "--fold")
    done = repo.run("git", "lcsdiff", "--cached", "--fold")
    assert cause in done.stderr.decode() and len(changed_rows(done.stdout.decode())) == 2


def test_linguist_language(repo):
    repo.commit({".gitattributes": "*.in linguist-language=Python\n", "a.in": "f('a')\n"})
    repo.stage({"a.in": 'f("a")\n'})
    assert charged(repo, "--fold") == 0 and not changed_rows(folded(repo))
