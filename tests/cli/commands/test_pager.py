import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from sandbox import INSTALL, numbered
from terminal import Session, emphasised, on_terminal, uncolored

FUNCTION = "def helper(value):\n    total = value * 2\n    return total\n"
# Git's patience diff keeps the one unique line, and so is far longer than need be.
OLD, NEW = "x\n" * 9 + "unique\n", "unique\n" + "x\n" * 9
needs_less = pytest.mark.skipif(not shutil.which("less"), reason="less is not installed")


def paged(repo, data, *options):
    done = repo.run("lcsdiff", "pager", *options, input=data)
    assert (done.returncode, done.stderr) == (0, b"")
    return done.stdout


@pytest.fixture
def history(repo):
    repo.commit({"a.py": FUNCTION + numbered(20), "b.py": "b\n", "word": "ok = FALSE\n"})
    message = "move\n\ndiff --git a/m b/m\n--- a/m\n+++ b/m\n@@ -1 +1 @@\n-a b\n+a c\n"
    repo.commit({"a.py": numbered(20), "b.py": "b\n" + FUNCTION, "word": "ok = TRUE\n"}, message)
    repo.git("notes", "add", "-m", "a note")
    return repo


INNER = "diff --git a/m b/m\n--- a/m\n+++ b/m\n@@ -1,2 +1,2 @@\n kept\n-old\n+new\n"


@pytest.fixture
def with_a_patch(repo):
    """The last commit adds a patch, and edits the line after another."""
    repo.commit({"edited.patch": f"{INNER}end\n"})
    repo.commit(
        {"fix.patch": INNER, "list": "+ a\n", "edited.patch": f"{INNER}END\n"}, f"x\n\n{INNER}"
    )
    repo.git("tag", "blob", "HEAD:fix.patch")
    return repo


@pytest.mark.parametrize(
    "line",
    [
        *("show HEAD:fix.patch", "show :fix.patch", "show HEAD@{0}:./fix.patch", "show blob"),
        *("-p cat-file -p blob", "log --format=%B"),
        *("show --color-words", "show -U9 --word-diff --no-color", "-c alias.s=show s blob"),
    ],
)
def test_a_files_content_is_never_drawn_as_a_patch(with_a_patch, line):
    def shown(pager):
        return on_terminal(with_a_patch, "git", *line.split(), env={"GIT_PAGER": pager})

    assert shown("lcsdiff pager --no-paging") == shown("cat -")


@pytest.mark.parametrize("option", ["--color-words", "--word-diff", "--word-diff=color"])
def test_nor_is_it_in_a_word_diff_that_is_piped_in(with_a_patch, option):
    theirs = with_a_patch.git("show", "-U9", "--format=", option, "--", "*.patch")
    assert paged(with_a_patch, theirs, "--format=pretty") == theirs


@pytest.mark.parametrize("name", ["HEAD@{2100-01-01 10:00}", ":/x", "HEAD -- a:b list"])
def test_other_colons_name_no_file(with_a_patch, name):
    words = name.split() if "--" in name else [name]
    env = {"GIT_PAGER": "lcsdiff pager --no-paging"}
    assert "▌" in on_terminal(with_a_patch, "git", "show", *words, env=env)


@pytest.mark.parametrize("form", ["pretty", "side-by-side", "html"])
def test_a_mode_is_shown_wherever_the_lines_would_mislead(repo, form):
    repo.commit({"moved": Path("here"), "gone": Path("there")})
    repo.write(
        {"moved": Path("away"), "gone": None, "link": Path("/etc/x"), "run": "x\n", "plain": "y\n"}
    )
    (repo.path / "run").chmod(0o755)
    views = [repo.stage().run("git", "lcsdiff", "--cached", f"--format={form}").stdout]
    if form != "html":
        views.append(paged(repo, repo.git("diff", "--cached"), f"--format={form}"))
    for view in views:
        assert view.count(b"symlink, mode 120000") == 3
        assert view.count(b"executable, mode 100755") == 1 and b"100644" not in view


@pytest.mark.parametrize("hashes", ["sha1", "sha256"])
@pytest.mark.parametrize("line", ["diff", "diff -R", "diff -U1", "diff -U0 --no-prefix", "show"])
def test_a_longer_diff_becomes_ours(folder, hashes, line):
    repo = folder.init(f"--object-format={hashes}")
    repo.commit({"f": numbered(9) + OLD + numbered(9, "end")})
    repo.write({"f": numbered(9) + NEW + numbered(9, "end")})
    if line == "show":
        repo.commit()
    theirs = repo.git(*line.split(), "--patience")
    ours = paged(repo, theirs)
    assert ours == repo.driven(*line.split(), "--ext-diff").stdout != theirs
    colored = paged(repo, repo.git(*line.split(), "--patience", "--color"))
    assert uncolored(colored.decode()) == ours.decode()


@pytest.mark.parametrize("line", ["-w", "-W", "-I unique", "--textconv", "--inter-hunk-context=99"])
def test_what_is_not_the_plain_diff_keeps_gits_lines(repo, line):
    text = f"a b\n{numbered(30, ' code')}{OLD}ok = FALSE\n"
    repo.commit({"f": text, ".gitattributes": "f diff=c\n"})
    repo.git("config", "diff.c.textconv", "tr x y <")
    repo.write({"f": text.replace("a b", "a  b").replace(OLD, NEW).replace("FALSE", "TRUE")})
    words = ("diff", "--patience", "--no-textconv", *line.split())
    theirs = repo.git(*words)
    if line != "-I unique":
        assert paged(repo, theirs) == theirs
    assert "TRUE" in emphasised(paged(repo, repo.git(*words, "--color")).decode())


def test_marks_and_moves_between_files_in_gits_own_colours(history):
    theirs = history.git("-c", "color.diff.new=blue", "log", "-p", "--color")
    ours = paged(history, theirs).decode()
    assert uncolored(ours) == uncolored(theirs.decode())
    assert emphasised(ours) == ["FALSE", "TRUE"] and "\x1b[34m\x1b[7mTRUE" in ours
    assert ours.count("\x1b[1;35m-") == ours.count("\x1b[1;36m+") == 3


@pytest.mark.parametrize("color", ["--color", "--no-color"])
@pytest.mark.parametrize(
    "line",
    [
        "log --stat",
        "log -p --word-diff",
        "log -p --word-diff=porcelain",
        "log -p --color-words",
        "log -p --output-indicator-new=>",
        "log -p --format=%B -1 main^ -- b.py",
        "annotate word",
    ],
)
def test_everything_else_passes_through(history, line, color):
    history.git("checkout", "-qb", "side", "HEAD~")
    history.commit({"word": "- ok = MAYBE\n"})
    history.git("checkout", "-q", "main")
    history.run("git", "merge", "side")
    history.commit({"word": "ok = BOTH\n"})
    theirs = history.git(*line.split()[:1], *[color] * line.startswith("log"), *line.split()[1:])
    if "%B" in line and color == "--color":  # the patch after the message is drawn
        assert paged(history, theirs).startswith(theirs.partition(b"\x1b")[0])
    else:
        assert paged(history, theirs) == theirs


def test_what_our_driver_painted_is_left_alone(history):
    theirs = history.driven("show", "--ext-diff", "--color").stdout
    assert paged(history, theirs, "--format=side-by-side") == theirs


@pytest.mark.parametrize(
    "data", [b"", b"\n", b"\0\xff\x1b", b"--- a\n+++ b\n@@ -1,9 +1,9 @@\n-x\n+"]
)
def test_any_bytes_and_cut_off_input(folder, data):
    assert paged(folder, data) == paged(folder, data, "--color") == data


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_patch_from_elsewhere_gets_marks(folder, ending):
    folder.write({"a": numbered(50) + "ok = FALSE\n", "b": numbered(50) + "ok = TRUE\n"})
    patch = folder.run("diff", "-u", "a", "b").stdout.replace(b"\n", ending.encode())
    for data in patch, patch.removesuffix(ending.encode()):
        assert "TRUE" in emphasised(paged(folder, data, "--color").decode())
        assert paged(folder, data) == data
    row = paged(folder, patch, "--format=side-by-side").decode().splitlines()[-2]
    assert row.split() == "51 - ok = FALSE │ 51 + ok = TRUE".split()


@pytest.mark.parametrize("zone", ["UTC", "WEST8"])
def test_gnu_diffs_missing_files_are_added_or_deleted(folder, zone):
    folder.write({"a/gone": "1\n", "a/kept": "2\n", "b/kept": "3\n", "b/new": "4\n"})
    os.utime(folder.path / "a/kept", (0, 0))
    patch = folder.run("diff", "-ruN", "a", "b", env={"TZ": zone}).stdout
    banners = re.findall(r"▌ (\w+)  (\w+)", paged(folder, patch, "--format=pretty").decode())
    assert banners == [("gone", "deleted"), ("kept", "modified"), ("new", "added")]
    assert paged(folder, patch) == patch


@pytest.mark.parametrize("line", ["show", "show -w", "show -R", "show --no-color"])
@pytest.mark.parametrize("option", ["--color", "--keep-lines --color"])
def test_controls_in_content_are_shown_never_obeyed(repo, line, option):
    hostile = "\x1b[8mhidden\x1b[m \x1b]0;title\x07"
    repo.commit({"a": f"head {hostile}\n1\n2\n3\n{hostile}\nx  y\n"})
    repo.commit({"a": f"head {hostile}\n1\n2\n3\n{hostile}\nx y\n{hostile}\n", "b": f"{hostile}\n"})
    theirs = repo.git("show", "--color", *line.split()[1:])
    ours = paged(repo, theirs, *option.split()).decode()
    assert ours.count("^[[8mhidden^[[m ^[]0;title^G") >= 3
    assert "\x1b[8m" not in ours and "\x07" not in ours


def test_wide_text_is_shown_to_people(repo):
    repo.commit({"a": "one\n".encode("utf-16")})
    repo.commit({"a": "two\n".encode("utf-16")})
    assert b"+two" not in paged(repo, repo.git("show"))
    assert "+two" in uncolored(paged(repo, repo.git("show", "--color")).decode())


def test_keep_lines_keeps_every_line_and_its_text(history):
    history.commit({"f": OLD, "crlf": "\ufeffa b\r\nx\r\nc d\r\n"})
    history.write({"f": NEW, "crlf": "\ufeffa c\r\nx\r\nc e\n", "word": "ok = NO"})
    theirs = history.git("diff", "--patience", "--color")
    ours = paged(history, theirs, "--keep-lines", "--format=side-by-side").decode()
    assert uncolored(ours) == uncolored(theirs.decode()) and "NO" in emphasised(ours)


def test_a_patch_as_powershell_saves_it(history):
    saved = history.git("show").decode().replace("\n", "\r\n")
    clean, wide = (
        history.run("lcsdiff", "pager", "--format=pretty", input=saved.encode(encoding)).stdout
        for encoding in ("utf-8", "utf-16")
    )
    assert wide == clean and "▌".encode() in clean


def test_it_streams_and_a_closed_pipe_is_silent(history):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(
        ["lcsdiff", "pager"], cwd=history.path, env=history.env, **pipes
    ) as pager:
        commit = history.git("show")
        pager.stdin.write(commit)
        pager.stdin.flush()
        assert pager.stdout.read(len(commit)) == commit
        pager.stdout.close()
        pager.stdin.write(commit)
        pager.stdin.close()
        assert pager.stderr.read() == b""


@pytest.mark.parametrize(
    ("env", "core", "seen"),
    [
        ({"PAGER": "sed s/^/one:/"}, "lcsdiff pager", "one:"),
        ({"PAGER": "sed s/^/one:/"}, "sed s/^/two:/", "two:"),
        ({"PAGER": "sed s/^/one:/"}, "delta --dark", "one:"),
        ({"PAGER": "echo $LESS; cat"}, "lcsdiff pager", "FRX"),
    ],
)
def test_it_starts_the_users_pager_and_never_itself(history, env, core, seen):
    history.git("config", "core.pager", core)
    history.git("config", "pager.show", "lcsdiff pager")
    shown = on_terminal(history, "env", "-u", "GIT_PAGER", "git", "show", env=env)
    assert shown.startswith(seen) and "TRUE" in shown


@needs_less
def test_a_script_that_starts_it_again_ends(history):
    history.write({"../mine": "#!/bin/sh\nexec lcsdiff pager\n"}).git(
        "config", "core.pager", "../mine"
    )
    (history.path / "../mine").chmod(0o755)
    with Session(history, "git", "show", "-s") as session:
        session.wait_for("a note")
        assert session.process.wait(60) == 0


def test_gits_options_for_colour_and_algorithm_hold(repo):
    repo.commit({"f": OLD})
    repo.commit({"f": NEW})
    env = {"GIT_PAGER": "lcsdiff pager --no-paging --format unified"}
    seen = on_terminal(repo, "git", "show", "--no-color", "--patience", env=env)
    assert seen == repo.git("show", "--patience", "--decorate").decode()


def test_no_color_holds_though_git_ignores_it(repo):
    repo.commit({"f": OLD})
    repo.commit({"f": NEW})
    env = {"GIT_PAGER": "lcsdiff pager --no-paging", "NO_COLOR": "1"}
    assert "\x1b" not in on_terminal(repo, "git", "show", env=env).partition("▌")[2] != ""


def test_less_shows_our_rules_in_any_locale(repo):
    repo.commit({"f": OLD})
    with Session(repo, "sh", "-c", "git show | LC_ALL=C GIT_PAGER=less lcsdiff pager") as session:
        session.wait_for("━━━")


def test_a_stray_carriage_return_keeps_gits_mark(repo):
    repo.commit({"f": "a\n"})
    theirs = repo.write({"f": "a\nb\r\n"}).git("diff", "--color")
    assert b"\x1b[41m\r" in theirs and b"\x1b[41m\r" in paged(repo, theirs, "--keep-lines")


def test_install_renews_what_it_wrote_and_names_what_is_in_the_way(repo):
    said = repo.run(*INSTALL, "--pager", "--hook", env={"GIT_PAGER": "delta"}).stdout
    assert b"GIT_PAGER=delta comes before" in said
    files = [repo.path / ".git" / name for name in ("config", "hooks/pre-commit")]
    before = [file.read_text() for file in files]
    for file, text in zip(files, before, strict=True):
        file.write_text(text.replace("/lcsdiff ", "/gone/lcsdiff "))
    assert repo.run(*INSTALL).returncode == 0
    assert [file.read_text() for file in files] == before
    repo.run("lcsdiff", "uninstall")
    repo.write({".git/more": "[pager]\nshow = delta\n"}).git("config", "include.path", "more")
    assert b"pager.show is already set" in repo.run(*INSTALL, "--pager").stderr


def test_a_bad_setting_does_not_cost_the_log(history):
    history.git("config", "lcsdiff.highlight", "best")
    done = history.run("lcsdiff", "pager", input=history.git("show"))
    assert done.stdout == history.git("show") and b"lcsdiff.highlight" in done.stderr


@needs_less
@pytest.mark.parametrize("graph", ["", "--graph --oneline"])
def test_git_log_in_less_stops_at_commits_and_files_and_quits_in_silence(repo, graph):
    for n in range(3):
        repo.commit({f"{n}{name}": numbered(300, name) for name in ("first", "second")}, f"step{n}")
    repo.run(*INSTALL, "--pager")
    with Session(repo, "sh", "-c", f"git log -p {graph}; echo ended") as session:
        session.wait_for("2first")
        session.type("nn").wait_for("2second")
        session.type("n").wait_for("step1")
        session.type("N").wait_for("2second")
        after = session.type("q").wait_for(r"(?s)(.*)ended")[1]
    assert not re.search("lcsdiff|fatal|Traceback", after)


def test_install_reaches_stash_show_and_add_patch(history):
    assert history.run(*INSTALL, "--pager").returncode == 0
    history.write({"word": "ok = STASHED\n"})
    with Session(history, "git", "add", "-p") as session:
        session.wait_for(r"\x1b\[7mSTASHED")
        session.wait_for("Stage this hunk")
        session.type("y\n")
        assert session.process.wait(60) == 0
    assert b"STASHED" in history.git("show", ":word")
    history.git("stash")
    line = "env -u GIT_PAGER PAGER='sed s/^/paged:/' git stash show -p"
    seen = on_terminal(history, *shlex.split(line))
    assert seen.startswith("paged:") and "STASHED" not in uncolored(seen).replace("= STASHED", "")
    assert "= STASHED" not in seen


@pytest.mark.parametrize("key", ["pager.log", "core.pager", "interactive.diffFilter"])
def test_someone_elses_pager_needs_force_and_comes_back(repo, key):
    repo.git("config", key, "delta")
    before = (repo.path / ".git/config").read_text()
    assert repo.run(*INSTALL, "--pager").returncode == 2
    assert repo.run(*INSTALL, "--pager", "--force", "--driver").returncode == 0
    repo.run("lcsdiff", "uninstall", "--pager")
    assert b"lcsdiff-driver" in repo.git("config", "-l") and b" pager" not in repo.git(
        "config", "-l"
    )
    repo.run(*INSTALL, "--pager", "--force")
    repo.run("lcsdiff", "uninstall")
    assert (repo.path / ".git/config").read_text() == before


def test_text_that_passes_through_cannot_hide_itself(repo):
    repo.commit({"f": "a \x1b[8mhidden\x1b[m b\bc \x1b[38;5;8mgrey\n"})
    seen = on_terminal(
        repo, "git", "show", "HEAD:f", env={"GIT_PAGER": "lcsdiff pager --no-paging"}
    )
    assert seen == "a ^[[8mhidden\x1b[m b^Hc \x1b[38;5;8mgrey\n"
