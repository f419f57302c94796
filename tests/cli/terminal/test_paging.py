"""Every way in pages and looks alike, and assumes little of less or the terminal."""

import shutil
import time

import pytest
from sandbox import INSTALL, numbered
from terminal import Session, on_terminal, uncolored

needs_less = pytest.mark.skipif(not shutil.which("less"), reason="less is not installed")
TRUE_COLOR = {"COLORTERM": "truecolor"}


@pytest.fixture
def edited(repo):
    repo.commit({"f.py": numbered(60)})
    repo.run(*INSTALL, "--pager")
    return repo.write({"f.py": numbered(60).replace("line", "row"), "old/f.py": numbered(60)})


def paged(repo, line, env=None, pager="sed s/^/paged:/"):
    return on_terminal(repo, "env", "-u", "GIT_PAGER", f"PAGER={pager}", *line.split(), env=env)


@pytest.mark.parametrize("form", [None, "side-by-side"])
def test_every_way_in_has_one_look_and_one_pager(edited, form):
    edited.git("config", "core.pager", "delta")
    if form:
        edited.git("config", "lcsdiff.format", form)
    lines = "git diff", "git lcsdiff", "git lcsdiff --histogram", "lcsdiff old/f.py f.py"
    seen = [paged(edited, line) for line in lines]
    assert all(each.startswith("paged:") and "▌" in each for each in seen)
    assert len({each.partition("\n")[2] for each in seen}) == 1
    assert "paged:" not in paged(edited, "lcsdiff --no-paging old/f.py f.py")


@pytest.mark.parametrize("line", ["git diff", "git lcsdiff", "git log -p"])
def test_color_pager_false(edited, line):
    edited.git("config", "color.pager", "false")
    assert "\x1b" not in (seen := paged(edited, line)) and "▌" in seen


def test_our_context_is_followed_unless_git_is_given_one(repo):
    repo.commit({"f": numbered(30)})
    repo.commit({"f": numbered(30).replace("line 15", "other")})
    repo.git("config", "lcsdiff.context", "6")
    env = {"GIT_PAGER": "lcsdiff pager --no-paging"}
    counts = (on_terminal(repo, "git", "show", *more, env=env).count("│") for more in ([], ["-U3"]))
    assert list(counts) == [14, 8]


@needs_less
def test_less_lets_colours_and_solid_tints_through(edited):
    env = TRUE_COLOR | {"LESS": "-F --ignore-case", "STY": "screen"}
    with Session(edited, "git", "diff", env=env) as session:
        before = session.wait_for(r"(?s).*?\x1b\[48;2;[\d;]+m\x1b\[K")[0]
    assert "ESC" not in before and "\x1b]11" not in before


@pytest.mark.parametrize(
    ("version", "has_links"), [("less 551 (POSIX)", False), ("less 590", True), ("", False)]
)
def test_an_old_less_gets_no_links(edited, version, has_links):
    edited.write({"../less": f'#!/bin/sh\n[ "$1" = -V ] && echo "{version}" || cat\n'})
    (less := edited.path.parent / "less").chmod(0o755)
    seen = paged(edited, "git diff", {"TERM": "xterm-kitty"}, pager=less)
    assert ("\x1b]8;;" in seen) == has_links and "▌" in seen


@needs_less
@pytest.mark.parametrize("end", ["\a", "\x1b\\"])
def test_a_late_answer_is_not_taken_for_keys(edited, end):
    with Session(edited, "git", "diff", env=TRUE_COLOR) as session:
        session.wait_for(r"\x1b\]11;\?")
        session.wait_for("▌")
        session.type(f"\x1b]11;rgb:ffff/1c1c/dddd{end}\x1b[?62;4c")
        time.sleep(0.1)
        seen = session.type("=").wait_for(r"(?s).*lines (\d+)-")
        assert seen[1] == "1" and "line 30" not in uncolored(seen[0])
        assert session.type("q").process.wait(60) == 0
