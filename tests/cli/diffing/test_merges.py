"""Conflicts and merge commits, through the pager."""

import random
import re

import pytest
from sandbox import INSTALL, numbered
from terminal import emphasised, on_terminal, uncolored

BASE = f"def total(items):\n    return sum(items)\n{numbered(12)}rate = 1\n"
OURS = BASE.replace("sum(items)", "round(sum(items))").replace("rate = 1", "rate = 2")
THEIRS = BASE.replace("sum(items)", "sum(items, start)").replace("rate = 1\n", "")


def merging(repo, base=BASE, ours=OURS, theirs=THEIRS, name="f.py", style="merge"):
    repo.commit({"other": "x\n"} | ({name: base} if base else {}))
    repo.git("checkout", "-qb", "side")
    repo.commit({name: theirs})
    repo.git("checkout", "-q", "main")
    repo.commit({name: ours})
    repo.run("git", "-c", f"merge.conflictStyle={style}", "merge", "side")
    return repo


def paged(repo, *words, options=("--format=pretty",)):
    done = repo.run("lcsdiff", "pager", *options, input=repo.git(*words))
    assert (done.returncode, done.stderr) == (0, b"")
    return done.stdout.decode()


def stories(seen):
    """For each side of each conflict, its signs and lines."""
    sides = re.findall(r"[┏┣].*\n((?:.*│.*\n)*)", uncolored(seen))
    return [[sign + text for sign, text in re.findall(r"│(.)  (.*)", side)] for side in sides]


@pytest.mark.parametrize("style", ["merge", "diff3"])
def test_a_conflict_shows_what_each_side_did_to_the_base(repo, style):
    seen = paged(merging(repo, style=style), "diff", "--color")
    assert stories(seen) == [
        ["-    return sum(items)", "+    return round(sum(items))"],
        ["-    return sum(items)", "+    return sum(items, start)"],
        ["-rate = 1", "+rate = 2"],
        ["-rate = 1"],
    ]
    assert "2 conflicts" in seen and "ours (HEAD)" in seen and "theirs (side)" in seen
    assert {"round", ", start"} <= set(emphasised(seen)) and "<<<<" not in seen


@pytest.mark.parametrize("style", ["merge", "diff3"])
def test_every_line_between_markers_is_shown_with_its_own_number(folder, style):
    rng = random.Random(style)

    def edited(lines, mark):
        choices = (
            [[x]] * 5 + [[], [x, f"{mark} {n}"], [f"both {n}"], [""]] for n, x in enumerate(lines)
        )
        return [line for each in choices for line in rng.choice(each)]

    base = [f"line {n}" for n in range(300)]
    texts = ["\n".join(x) + "\n" for x in (base, edited(base, "ours"), edited(base, "theirs"))]
    repo = merging(folder.init(), *texts, style=style)
    seen, file = paged(repo, "diff"), (repo.path / "f.py").read_text()
    rows = {int(n): text for n, text in re.findall(r"(\d+) │[ +]. (.*)", seen)}
    assert all(file.split("\n")[number - 1] == text for number, text in rows.items())
    marked = re.findall(r"(?s)<{7}.*?\n(.*?)(?:\|{7}.*?)?={7}\n(.*?)>{7}", file)
    assert len(marked) > 10 and f"{len(marked)} conflicts" in seen
    for side in 0, 1:
        told = [row for story in stories(seen)[side::2] for row in story]
        later = iter(row[1:] for row in told if row[0] != "-")
        assert all(line in later for both in marked for line in both[side].splitlines())
        assert not {row[1:] for row in told if row[0] == "-"} & set(texts[side + 1].split("\n"))


def test_what_both_sides_made_alike_is_not_shown_as_deleted(repo):
    same = numbered(5, "same")
    merging(repo, "a\nx=1\ny=1\nz\n", f"a\nx=2\ny=2\n{same}o\nz\n", f"a\nx=2\ny=3\n{same}t\nz\n")
    seen, added = paged(repo, "diff"), [f"+{line}" for line in same.splitlines()]
    assert stories(seen) == [
        ["-x=1", "-y=1", "+x=2", y, *added, end] for y, end in (("+y=2", "+o"), ("+y=3", "+t"))
    ]
    assert "markers at lines 3-7, 13-17" in seen


def test_a_last_line_with_no_newline(repo):
    rows = re.findall("│(.*)", paged(merging(repo, "a\nb", "a\nO", "a\nT"), "diff"))
    assert [row.removesuffix(" (no newline)") for row in rows] == [
        "   a",
        "-  b",
        "+  O",
        "-  b",
        "+  T",
    ]


def test_an_edit_between_the_markers_shows(repo):
    file = merging(repo, style="diff3").path / "f.py"
    repo.write({file: file.read_text().replace("round(", "floor(").replace("rate = 1", "rate = 9")})
    seen = paged(repo, "diff")
    assert "+    return floor(sum(items))" in stories(seen)[0] and "++ rate = 9" in seen
    assert re.search(r"edited away\n.*│-  +return round.*\n.*┗", seen)
    assert "ours (HEAD), edited here" in seen and "theirs (side), against" in seen


def test_an_underline_is_no_marker(repo):
    merging(repo, "a\nx\nb\n", "a\nInstall\n=======\nb\n", "a\ny\nb\n", name="f.rst")
    assert stories(paged(repo, "diff")) == [["-x", "+Install", "+======="], ["-x", "+y"]]


@pytest.mark.parametrize("line", ["diff", "diff --no-prefix", "diff -U0", "diff -c"])
def test_from_a_folder_with_crlf_and_no_base(repo, line):
    merging(repo, "", "same\r\nours\r\n", "same\r\ntheirs\r\n", name="sub/é f")
    assert stories(paged(repo.at("sub"), *line.split())) == [["+ours"], ["+theirs"]]


def test_a_patch_of_another_time_keeps_its_markers(repo):
    patch = merging(repo).git("diff")
    repo.git("merge", "--abort")
    seen = repo.run("lcsdiff", "pager", "--format=pretty", input=patch).stdout.decode()
    assert "++ <<<<<<< HEAD" in seen and "unmerged" in seen


def test_git_lcsdiff_shows_a_conflict_as_the_pager_does(repo):
    merging(repo).run(*INSTALL, "--pager")
    start = "env", "-u", "GIT_PAGER", "PAGER=cat -", "git"
    seen = on_terminal(repo, *start, "lcsdiff")
    assert seen == on_terminal(repo, *start, "diff") and len(stories(seen)) == 4


@pytest.fixture
def merged(repo):
    merging(repo).commit({"f.py": OURS.replace("(items))", "(items, start))")})
    return repo


def test_a_merge_commit_is_painted_with_a_sign_for_each_parent(merged):
    seen = paged(merged, "show", "--color", "--format=")
    rows = re.findall(r"│([-+ ]{2}) +return (.*)", uncolored(seen))
    assert rows == [
        ("- ", "round(sum(items))"),
        (" -", "sum(items, start)"),
        ("++", "round(sum(items, start))"),
    ]
    assert "round" in emphasised(seen)


def test_as_a_patch_it_keeps_its_lines(merged):
    theirs = merged.git("show").decode()
    assert paged(merged, "show", options=()) == theirs
    colored = paged(merged, "show", options=["--color"])
    assert uncolored(colored) == theirs and "round(" in emphasised(colored)


def test_git_may_count_lines_that_it_does_not_print(repo):
    base = numbered(20, start=1)
    merging(
        repo,
        base,
        base.replace("line 10", "O"),
        base.replace("line 10", "T").replace("line 6\n", ""),
    )
    assert stories(paged(repo, "diff")) == [["-line 10", "+O"], ["-line 10", "+T"]]
    repo.commit({"f.py": base.replace("line 10", "both").replace("line 6\n", "")})
    seen = paged(repo, "show")
    assert re.search(r" 10 +│-  O\n", seen) and not re.search(r"\d +\d+ │ +line 7", seen)


def test_three_parents(repo):
    repo.commit({"f": "a\n"})
    root, parents = repo.git("rev-parse", "HEAD").strip(), []
    for text in "xyz":
        repo.git("checkout", "-q", root)
        repo.commit({"f": f"{text}\n"})
        parents += "-p", repo.git("rev-parse", "HEAD").strip()
    tree = repo.stage({"f": "all\n"}).git("write-tree").strip()
    merge = repo.git("commit-tree", "-m", "m", *parents, tree).strip()
    assert re.findall("│(.*)", paged(repo, "show", merge)) == ["-   x", " -  y", "  - z", "+++ all"]


def test_a_merge_done_again_says_what_conflicted(merged):
    if (done := merged.run("git", "show", "--remerge-diff")).returncode:
        pytest.skip("this git has no --remerge-diff")
    seen = merged.run("lcsdiff", "pager", "--format=pretty", input=done.stdout).stdout.decode()
    assert re.search(r"▌ f.py .*CONFLICT \(content\)", seen) and "│- <<<<<<<" in seen


@pytest.mark.parametrize("form", ["--format=medium", "--oneline", "--stat"])
@pytest.mark.parametrize("color", ["--color", "--no-color"])
def test_a_graph_stays_and_has_the_same_view(merged, form, color):
    merged.git("checkout", "-qb", "tip", "side~")
    merged.commit(
        {"c": " * remark\n"}, "x\n\n* a point\n\ndiff --git a/m b/m\nnew file mode 100644\n"
    )
    words = "log", "-p", "--cc", "--all", "--topo-order", form, color
    flat, graph = (uncolored(paged(merged, *words, *more)) for more in ([], ["--graph"]))
    ours = r"(?m)^([| ]*?)((?:▌|[ \d]{7} │).*?) ?━*$"
    assert [row for _, row in re.findall(ours, graph)] == [row for _, row in re.findall(ours, flat)]
    assert "| | ▌ f.py" in graph and "▌ m" not in graph
    plain = merged.git(*words, "--graph").decode()
    assert uncolored(paged(merged, *words, "--graph", options=())) == uncolored(plain)
    narrow = uncolored(paged(merged, *words, "--graph", options=["--format=pretty", "--width=30"]))
    assert max(len(row) for row in narrow.split("\n") if re.search("[▌│┄]", row)) <= 30
