"""Blame, grep, range-diff, reflog and `add -p`, through the pager."""

import re

import pytest
from sandbox import INSTALL, numbered
from terminal import Session, on_terminal, uncolored

CODE = "import os\n\n\ndef total(items):\n\treturn sum(items)  # naïve\n"
TINTS = {"COLORTERM": "truecolor", "TERM": "dumb-but-colored", "COLORFGBG": "15;0"}
KEYWORD = "\x1b[38;2;255;155;148m"


@pytest.fixture
def shown(repo):
    repo.commit({"sub/a b.py": CODE, "sub/run": "#!/bin/sh\nif true; then :; fi\n"})
    repo.commit({"sub/a b.py": CODE.replace("os", "sys")})
    repo.run(*INSTALL, "--pager")
    repo.git("config", "lcsdiff.links", "always")

    def run(*words, folder="."):
        start = "env", "-u", "GIT_PAGER", "PAGER=cat", "git"
        return on_terminal(repo.at(folder), *start, *words, env=TINTS)

    return run


def text_of(seen):
    return uncolored(re.sub(r"\x1b]8;;[^\x1b]*\x1b\\|\x1b\[K", "", seen))


def links_in(seen):
    return re.findall(r"\x1b]8;;file://[^/]*([^\x1b]+)", seen)


@pytest.mark.parametrize(
    "options", ["", "-n", "-s", "-e -l", "--date=relative", "--color-lines", "-f", "-b"]
)
def test_blame_gives_a_commit_once_for_its_lines(repo, shown, options):
    seen = shown("blame", *options.split(), "a b.py", folder="sub")
    rows = [row.split(" │ ") for row in text_of(seen).splitlines()]
    assert [code for _, code in rows] == CODE.replace("os", "sys").expandtabs(4).splitlines()
    assert len({len(details) for details, _ in rows}) == 1
    head = repo.git("rev-parse", "--short", "HEAD").decode().strip()
    assert rows[0][0].startswith(head) and set(rows[2][0].split()) == {"│", "3"}
    assert KEYWORD + "def" in seen and links_in(seen)[3] == f"{repo.path}/sub/a%20b.py#4"


def test_blame_names_the_file_that_lines_came_from(repo, shown):
    repo.git("mv", "sub/run", "go")
    repo.commit()
    seen = shown("blame", "go")
    assert seen.count("in sub/run") == 1 and KEYWORD + "if" in seen


@pytest.mark.parametrize(
    "line", ["blame --porcelain sub/run", "blame -c sub/run", "grep -z if", "grep nothing"]
)
def test_what_is_for_programs_passes_through(repo, shown, line):
    assert shown(*line.split()) == shown("--no-pager", *line.split())


@pytest.mark.parametrize(
    "line",
    [
        *("grep items", "grep -n -C1 items", "grep -n --column --heading --break items"),
        *(
            "grep -n --full-name -p items HEAD",
            "-c color.grep.match=blue -c color.grep.filename=normal grep -n items",
        ),
    ],
)
def test_grep_keeps_its_lines_and_gets_colours_and_links(repo, shown, line):
    seen = shown(*line.split(), folder="sub")
    assert text_of(seen) == uncolored(shown("--no-pager", *line.split(), folder="sub"))
    assert (
        KEYWORD + "def" in seen
        and len(re.findall(r"\x1b\[1m\x1b\[48;[^a-z]*m[^a-z]*m?items", seen)) == 2
    )
    assert links_in(seen)[-1] == f"{repo.path}/sub/a%20b.py" + "#5" * ("-n" in line)


@pytest.mark.parametrize(
    "line",
    ["grep -n hidden", "blame x", "range-diff --creation-factor=999 HEAD~2..HEAD~ HEAD~..HEAD"],
)
def test_a_files_own_escapes_are_spelled_out(repo, shown, line):
    repo.commit({"x": "a \x1b[8mhidden\x1b[m \x1b]0;title\x07\n"})
    seen = shown(*line.split())
    assert (
        "a ^[[8mhidden^[[m ^[]0;title^G" in text_of(seen)
        and "\x1b[8m" not in seen
        and "\a" not in seen
    )


def test_they_are_known_when_piped_in(repo, shown):
    for words in ("blame", "-f", "sub/a b.py"), ("grep", "--color", "-n", "def"):
        done = repo.run(
            "lcsdiff", "pager", "--format=pretty", "--color", input=repo.git(*words), env=TINTS
        )
        assert KEYWORD + "def" in done.stdout.decode()
        assert repo.run("lcsdiff", "pager", input=repo.git(*words)).stdout == repo.git(*words)


def test_range_diff_marks_what_changed_in_a_patch(repo, shown):
    for branch, value in ("one", "first"), ("two", "second"):
        repo.git("checkout", "-qb", branch, "main")
        repo.commit({"n.py": f"{numbered(20, 'x =')}return {value} + other\n"}, "add")
    seen = shown("range-diff", "main", "one", "two")
    assert text_of(seen) == uncolored(shown("--no-pager", "range-diff", "main", "one", "two"))
    assert re.findall(r"\x1b\[1m\x1b\[48;[^a-z]*m[^a-z]*m(\w+)", seen) == ["first", "second"]
    assert KEYWORD + "return" in seen


def test_the_reflog(shown):
    assert "▌ sub/a b.py" in text_of(shown("reflog", "-p"))


def test_add_patch_is_tinted_and_stages_what_it_shows(repo, shown):
    edited = (
        "\ufeff" + CODE.replace("import os", "import re").replace("sum(", "max(") + "last\r\nend"
    )
    repo.write({"sub/a b.py": edited})
    theirs = repo.git("diff", "--no-ext-diff", "--color")
    ours = repo.run("lcsdiff", "pager", "--keep-lines", input=theirs, env=TINTS).stdout.decode()
    assert text_of(ours) == uncolored(theirs.decode()) and KEYWORD + "return" in ours
    with Session(repo, "git", "add", "-p", env=TINTS | {"SSH_CONNECTION": "far"}) as session:
        session.wait_for(r"\x1b\]11;\?")
        session.type("\x1b]11;rgb:ffff/ffff/ffff\a\x1b[?62c").wait_for(r"\x1b\[48;2;255;")
        session.wait_for("Stage this hunk")
        session.type("s\n").wait_for("Stage this hunk")
        session.type("y\n").wait_for("Stage this hunk")
        assert session.type("q\n").process.wait(60) == 0
    assert repo.git("show", ":sub/a b.py").decode() == "\ufeff" + CODE.replace("os", "re")
    repo.git("config", "lcsdiff.format", "unified")
    assert (
        b"48;2;" not in repo.run("lcsdiff", "pager", "--keep-lines", input=theirs, env=TINTS).stdout
    )


def test_install_leaves_someones_own_pager_for_these(repo):
    repo.git("config", "pager.grep", "false")
    before = (repo.path / ".git/config").read_text()
    assert b"left pager.grep = false" in repo.run(*INSTALL, "--pager").stdout
    assert b"(was false)" in repo.run(*INSTALL, "--pager", "--force").stdout
    repo.run("lcsdiff", "uninstall")
    assert (repo.path / ".git/config").read_text() == before


def test_grep_can_still_open_files_in_a_pager(repo, shown):
    with Session(repo, "git", "grep", "-O", "true", env={"PAGER": "sed s/^/paged:/"}) as session:
        session.wait_for("paged:if true")
