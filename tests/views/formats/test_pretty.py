"""The view for people: its layout, its colours on every terminal, and its links."""

import re

import pytest
from sandbox import numbered
from terminal import Session, emphasised, on_terminal, uncolored
from wcwidth import wcswidth

TRUE_COLOR = {"COLORTERM": "truecolor"}
HELPER = "def helper(value):\n    total = value * factor\n    report(total)\n    return total\n"
CART = "class Cart:\n    def total(self):\n" + numbered(9, "        step =")


@pytest.fixture
def pretty(folder):
    def run(old, new, *options, env=None, name="f.py"):
        folder.write({f"old/{name}": old, f"new/{name}": new})
        done = folder.run("lcsdiff", "--format=pretty", *options, "old", "new", env=env)
        assert (done.returncode, done.stderr) == (1, b"")
        return done.stdout.decode()

    return run


def painted(seen):
    """Each stretch of text, with the ink and the ground in force, as 0xRRGGBB or None."""
    colors = {38: None, 48: None}
    for codes, text in re.findall(r"\x1b\[([\d;]*)m|\x1b\[K|([^\x1b]+)", seen):
        if text:
            yield text, colors[38], colors[48]
        elif match := re.fullmatch(r"([34]8);2;(\d+);(\d+);(\d+)", codes):
            colors[int(match[1])] = int.from_bytes(map(int, match.groups()[1:]))
        elif not codes:
            colors = {38: None, 48: None}


def luminance(color):
    linear = [((part / 255 + 0.055) / 1.055) ** 2.4 for part in color.to_bytes(3)]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05


def test_the_layout_needs_no_colour(pretty):
    rows = pretty(CART, CART.replace("= 7", "= 70"), "-U1", "--width=44").splitlines()
    assert rows == [
        "▌ f.py  modified +1 -1 ━━━━━━━━━━━━━━━━━━━━",
        "┄┄┄┄┄┄┄┄┼┄ class Cart › def total(self) ┄┄┄",
        "  9   9 │          step = 6",
        " 10     │-         step = 7",
        "     10 │+         step = 70",
        " 11  11 │          step = 8",
        "",
    ]


def test_a_function_that_has_ended_is_not_named(pretty):
    old = HELPER + "\n" + numbered(9, "top =")
    assert "helper" not in pretty(old, old + "more = 1\n")


@pytest.mark.parametrize("width", [30, 47])
def test_long_lines_wrap_and_lose_nothing(pretty, width):
    line = "\tcall(" + "你好, word, " * 9 + "x" * 70 + ")"
    rows = uncolored(pretty("", line + "\n", f"--width={width}", "--color")).splitlines()[1:-1]
    assert max(map(wcswidth, rows)) <= width and all("↪" in row for row in rows[1:])
    assert "".join(row[11:] for row in rows).replace(" ", "") == "".join(line.split())


@pytest.mark.parametrize(("theme", "paper"), [("dark", 0x1E1E1E), ("light", 0xFFFFFF)])
def test_all_code_has_the_contrast_to_be_read(pretty, theme, paper):
    code = 'def make(x):  # a remark\n    return call("text", 12, None)\n'
    edited = code.replace("make", "made").replace("remark", "note").replace("12", "13")
    old, new = HELPER + CART + code, CART + edited + HELPER.replace("factor", "scale")
    seen = pretty(old, new, "--color", f"--theme={theme}", env=TRUE_COLOR)
    pairs = {(ink, ground or paper) for text, ink, ground in painted(seen) if ink and ground}
    assert len(pairs) > 15
    for pair in pairs:
        darker, lighter = sorted(map(luminance, pair))
        assert lighter / darker >= 3.5, list(map(hex, pair))


@pytest.mark.parametrize(
    ("env", "used", "unused"),
    [
        (TRUE_COLOR, "48;2;", ";5;"),
        ({"TERM": "xterm-256color"}, "48;5;", "8;2;"),
        ({"TERM": "xterm"}, "\x1b[7m", "8;"),
    ],
)
def test_only_the_colours_that_the_terminal_has(pretty, env, used, unused):
    seen = pretty("total = old\n", "total = new\n", "--color", env=env)
    assert used in seen and unused not in seen


@pytest.mark.parametrize("view", ["pretty", "side-by-side"])
def test_syntax_colours_can_be_switched_off(pretty, view):
    def inks(*options):
        seen = pretty("", "return value\n", "--color", f"--format={view}", *options, env=TRUE_COLOR)
        return {ink for text, ink, _ in painted(seen) if re.search("return|value", text)}

    assert len(inks()) == 2 and len(inks("--no-syntax")) == 1


@pytest.mark.parametrize(
    ("name", "opener", "closer"),
    [
        ("f.py", 'text = """', '"""'),
        ("f.c", "/*", "*/"),
        ("f.js", "text = `", "`"),
        ("f.sh", "cat <<END", "END"),
    ],
)
def test_a_hunk_that_starts_inside_a_string_or_comment(pretty, name, opener, closer):
    old = f"{opener}\n{numbered(20)}if inside\n{closer}\nif outside\n"
    seen = pretty(old, old.replace("inside", "inside it"), "--color", name=name, env=TRUE_COLOR)
    ink_of = {text.strip(): ink for text, ink, _ in painted(seen)}
    assert ink_of["if inside"] == ink_of["line 19"] != ink_of["if"]


def test_a_move_says_where_its_other_end_is_and_what_changed(repo):
    repo.commit({"a.py": HELPER + numbered(5), "b.py": CART})
    method = "".join("    " + line for line in HELPER.splitlines(True)).replace("factor", "scale")
    repo.write({"a.py": numbered(5), "b.py": CART + method})
    seen = repo.git("lcsdiff", "--format=pretty", "--color").decode()
    assert "4 lines moved to b.py:12" in seen and "4 lines moved from a.py:1" in seen
    assert re.findall(r"\x1b\[7m(\w+)", seen) == ["factor", "scale"]
    assert b"4 lines moved from a.py:1" in repo.git("lcsdiff", "--format=html")


def test_a_block_that_is_added_twice_is_moved_once_and_then_copied(pretty):
    seen = pretty(HELPER + numbered(20), numbered(10) + HELPER + numbered(10, start=10) + HELPER)
    assert re.findall(r"4 lines (\w+ \w+)", seen) == ["moved to", "moved from", "copied from"]


def test_links_only_where_they_work_and_a_name_cannot_end_one(repo):
    name = "a b\x1b\\\x07.py"
    repo.commit({name: "x\n"})
    command = "git", "lcsdiff", "--format=pretty"
    seen = on_terminal(repo.write({name: "y\n"}), *command, env={"TERM": "xterm-kitty"})
    urls = re.findall(r"\x1b]8;;file://[^/]*([^\x1b]+)", seen)
    assert urls == [f"{repo.path}/a%20b%1B%5C%07.py{end}" for end in ("", "#1")]
    assert "\x1b]8" not in on_terminal(repo, *command)
    assert b"\x1b]8" not in repo.git(*command[1:], "--color", env={"TERM": "xterm-kitty"})


@pytest.mark.parametrize(
    ("answer", "env", "is_light"),
    [
        ("\x1b]11;rgb:ffff/ffff/dddd\x1b\\", {}, True),
        ("\x1b]11;rgb:1c1c/1c1c/1c1c\x07", {"COLORFGBG": "0;15"}, False),
        ("", {"COLORFGBG": "0;15"}, True),
        ("", {}, False),
    ],
)
def test_the_terminal_is_asked_whether_it_is_light(folder, answer, env, is_light):
    folder.write({"a": "1\n", "b": "2\n"})
    env = env | TRUE_COLOR | {"SSH_CONNECTION": "far"}  # more time, for a busy machine
    with Session(folder, "lcsdiff", "--format=pretty", "a", "b", env=env) as session:
        session.wait_for(r"\x1b\]11;\?")
        red = session.type(answer + "\x1b[?62c").wait_for(r"\x1b\[48;2;(\d+);")[1]
    assert (int(red) > 128) == is_light


def test_a_dumb_terminal_is_not_asked(folder):
    folder.write({"a": "1\n", "b": "2\n"})
    command = "lcsdiff", "--format=pretty", "--color", "--no-paging", "a", "b"
    with Session(folder, *command, env=TRUE_COLOR | {"TERM": "dumb"}) as session:
        assert "\x1b]11" not in session.wait_for(r"(?s).*\x1b\[48;2;")[0]


@pytest.mark.parametrize("view", ["pretty", "side-by-side"])
@pytest.mark.parametrize(
    ("old", "new", "note", "highlighted"),
    [
        ("    ", "\t", "", []),
        ("        commit", "    commit", ", with edits", [" " * 8, " " * 4]),
        ("    verify(work)\n", "", ", with edits", []),
    ],
    ids=["re-indented", "out of its block", "a line dropped"],
)
def test_a_move_hides_no_change_of_logic(pretty, view, old, new, note, highlighted):
    block = (
        "def save(work):\n    prepare_everything(work)\n    verify(work)\n    if work.is_ready:\n"
    )
    block += "        announce(work)\n        commit(work)\n"
    sides = block + numbered(20), numbered(20) + block.replace(old, new)
    seen = pretty(*sides, f"--format={view}", "--color")
    assert re.findall(r"moved from line 1(, with edits)?", seen) == [note] and "║+" in uncolored(
        seen
    )
    assert re.findall(r"\x1b\[7m( +)", seen) == highlighted


def test_a_version_that_another_package_had_is_no_move(pretty):
    lock = 'name = "a"\nversion = "{}"\n\nname = "b"\nversion = "{}"\n'
    assert "moved" not in pretty(lock.format("3.1", "3.0"), lock.format("3.2", "3.1"))


def test_a_heading_names_the_type_that_is_implemented(pretty):
    code = "impl<M: Match> Core<M> {\n    fn new() {\n" + numbered(9, "        step")
    assert " impl Core › fn new() " in pretty(code, code + "        more\n", name="f.rs")


def inks_in(seen):
    return {text.strip(): ink for text, ink, _ in painted(seen)}


@pytest.mark.parametrize(
    ("name", "opener", "closer"),
    [
        ("f.rs", "let c = '\"'; let a = \"", '";'),
        ("f.rs", 'let a = r#"say "', '"#;'),
        ("f.cpp", 'auto a = R"(', ')";'),
    ],
)
def test_a_hunk_that_starts_inside_a_string_of_the_usual_kind(pretty, name, opener, closer):
    old = f"{opener}\n{numbered(20)}if inside\n{closer}\nif outside\n"
    ink_of = inks_in(
        pretty(old, old.replace("inside", "inside it"), "--color", name=name, env=TRUE_COLOR)
    )
    assert ink_of["if inside"] == ink_of["line 19"] != ink_of["if"] != ink_of["outside"]


def test_code_in_markdown_is_coloured_as_its_language(pretty):
    old = f"```python\n{numbered(20, 'x =')}return 1  # remark\n```\nreturn of prose\n# Title\n"
    ink_of = inks_in(
        pretty(old, old.replace("n 1", "n 2"), "--color", "-U4", name="f.md", env=TRUE_COLOR)
    )
    assert len({ink_of[text] for text in ("return", "# remark", "return of prose", "# Title")}) == 4


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("f.py", ["    if inside", '    """']),
        ("f.py", ["def f():", '    """', "    if inside", '    """']),
        ("f.c", [" * if inside", " */"]),
    ],
)
def test_with_no_blobs_a_hunk_tells_what_it_starts_in(folder, name, lines):
    count = len(lines) + 1
    body = "".join(f" {line}\n" for line in lines)
    patch = f"--- {name}\n+++ {name}\n@@ -9,{count} +9,{count} @@\n{body}-if old\n+if new\n"
    done = folder.run(
        "lcsdiff", "pager", "--format=pretty", "--color", input=patch.encode(), env=TRUE_COLOR
    )
    ink_of = inks_in(done.stdout.decode())
    assert ink_of["if"] != ink_of["new"] and any("if inside" in text for text in ink_of)


def test_a_value_in_typescript_is_no_keyword(pretty):
    seen = pretty(
        "", "let a: string = { value: ref.current }\n", "--color", name="f.ts", env=TRUE_COLOR
    )
    ink_of = inks_in(seen)
    assert ink_of["let"] == ink_of["string"] != ink_of["= { value: ref.current }"]


def test_without_the_gutter_a_line_is_just_its_code(pretty):
    line = "\tcall(" + "word, " * 30 + ")"
    seen = pretty("a\n", f"a\n{line}\n", "--no-gutter", "--color", "--width=40", env=TRUE_COLOR)
    assert uncolored(seen).replace("\x1b[K", "").splitlines()[1:3] == ["a", line]
    assert pretty("a\n", "b\n", "--no-gutter").splitlines()[1:3] == ["-a", "+b"]


def test_any_style_of_pygments_is_a_theme(pretty, folder):
    for style, ink, is_light in ("monokai", 0x66D9EF, False), ("friendly", 0x007020, True):
        seen = pretty("", "return 1\n", "--color", f"--theme={style}", env=TRUE_COLOR)
        [(found, ground)] = [colors for text, *colors in painted(seen) if "return" in text]
        assert (found, luminance(ground) > 0.5) == (ink, is_light)
    seen = pretty("", "return 1\n", "--color", "--theme=monokai", env={"TERM": "xterm-256color"})
    assert "\x1b[38;5;81mreturn" in seen
    assert b"did you mean monokai?" in folder.run("lcsdiff", "--theme=monokay", "old", "new").stderr


@pytest.mark.parametrize("theme", ["dark", "light"])
def test_the_colorblind_palette_sets_orange_against_blue(pretty, theme):
    seen = pretty("gone\n", "12\n", "--color", "--colorblind", f"--theme={theme}", env=TRUE_COLOR)
    grounds = {text: ground.to_bytes(3) for text, _, ground in painted(seen) if ground}
    assert grounds["gone"][0] - grounds["gone"][2] > 30 < grounds["12"][2] - grounds["12"][0]
    assert not re.search(
        r"\[3[12]m", pretty("a\n", "b\n", "--color", "--colorblind", "--format=unified")
    )


def test_a_banner_fits_and_keeps_the_whole_name(pretty):
    name = "a/rather/long/path/to/some/module/of/the/project.py"
    rows = pretty(CART, CART + "        x\n", "--width=40", name=name).splitlines()
    assert max(map(wcswidth, rows)) <= 40 and name in "".join(rows).replace(" ", "")


@pytest.mark.parametrize(
    ("line", "name"),
    [
        *((f"git diff {option}", "sub/f") for option in ("--no-prefix", "--src-prefix=x/y/", "-R")),
        ("git diff --relative", "f"),
        ("git diff --no-index ../old/f f", "../old/f => f"),
        ("diff -ru ../old .", "f"),
        ("diff -u ../old/f f", "f"),
    ],
)
def test_a_link_opens_the_file_wherever_the_patch_is_from(repo, line, name):
    repo.commit({"sub/f": "a\n", "old/f": "a\n"})
    sub = repo.write({"sub/f": "b\n"}).at("sub")
    words = "pager", "--format=pretty", "--color", "--links=always"
    seen = sub.run("lcsdiff", *words, input=sub.run(*line.split()).stdout).stdout.decode()
    assert re.search(r"file://[^/]*([^\x1b]+)\x1b\\\x1b\[1m([^\x1b]+)", seen).groups() == (
        (sub.path / "f").as_uri().removeprefix("file://"),
        name,
    )


@pytest.mark.parametrize("option", ["--relative", "--src-prefix=old- --dst-prefix=newer-"])
def test_under_git_its_options_for_paths_are_known(repo, option):
    repo.commit({"sub/f": "a\n", "f": "a\n"})
    env = {"GIT_PAGER": "lcsdiff pager --no-paging --links=always"}
    seen = on_terminal(
        repo.write({"sub/f": "b\n"}).at("sub"), "git", "diff", *option.split(), env=env
    )
    assert f"{repo.path}/sub/f#1" in seen and "old-" not in seen


@pytest.mark.parametrize(
    ("old", "new", "marked"),
    [
        (
            "if (style == 0) {\n",
            "if (style == 0 || style == 2) {\n\tif (style == 2)\n\t\tlong_call_of_thing(a, b);\n",
            ["|| style == 2"],
        ),
        ('f("12", "24", NULL)\n', 'f("12", "24", "36", NULL)\n', ['"36",']),
        ("all: a.o b.o\n", "all: a.o b.o c.o\n", ["c.o"]),
    ],
)
def test_an_insertion_is_marked_as_it_was_typed(pretty, old, new, marked):
    assert emphasised(pretty(old, new, "--color", name="f.txt")) == marked


def test_markdown_is_headed_by_its_section(pretty):
    old = f"# One\n## Two\n```sh\n# remark\n```\n{numbered(9)}"
    assert "┄ ## Two ┄" in pretty(old, old + "more\n", name="f.md")


def test_tab_stops(pretty):
    assert "│+ a       b\n" in pretty("", "a\tb\n", "--tabs=8")
    assert "│+ é b\n" in pretty("", "é\tb\n", "--tabs=2")
