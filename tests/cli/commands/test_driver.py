import json
import random
import shutil
import sys

import pytest
import unidiff
from sandbox import numbered
from sequences import lines, random_pair
from systems import script_of
from terminal import on_terminal, uncolored

DRIVER = {"GIT_EXTERNAL_DIFF": "lcsdiff-driver"}


@pytest.fixture
def edited(repo):
    repo.commit({"a": numbered(20), "b": "one\n"})
    return repo.write({"a": numbered(20).replace("line 9", "nine"), "b": "two\n"})


@pytest.mark.parametrize("options", ["", "--tidy", "-U0", "--algorithm table", "--work-limit 0"])
def test_git_apply_and_patch_reproduce_the_new_tree(repo, options):
    rng = random.Random(options)
    pairs = [random_pair(rng, 80) for _ in range(30)]
    shapes = ["", "}", "  ", "x\r", "\\ No newline at end of file", "-- a", "@@"]

    def files(side):
        texts = (lines(shapes[n] if n < len(shapes) else n for n in pair[side]) for pair in pairs)
        return {f"f{n}": text[: -rng.randrange(2) or None] for n, text in enumerate(texts)}

    old, new = repo.commit(files(0)), repo.commit(files(1))
    patch = repo.driven("diff", old, new, options=options).stdout
    for command in ["git", "apply", "--unidiff-zero"], ["patch", "-p1", "--binary"]:
        repo.git("checkout", "-qf", old)
        assert repo.run(*command, input=patch).returncode == 0
        assert repo.stage().git("write-tree").strip().decode() == repo.rev(f"{new}^{{tree}}")


def test_a_saved_patch_restores_the_work_tree(edited):
    edited.commit({"blob": b"\0" + random.Random(0).randbytes(200_000)}, "binary")
    data = (edited.path / "blob").read_bytes()
    edited.write({"b": "three", "blob": data[:70_000] + b"edit" + data[70_100:]})
    patch = edited.driven("diff", "--binary").stdout
    assert len(patch) < 2000
    edited.git("apply", "-R", input=patch)
    assert edited.git("status", "--porcelain") == b""


def test_unidiff_reads_the_patch(edited):
    patch = unidiff.PatchSet(edited.driven("diff").stdout.decode())
    assert [(file.path, file.added, file.removed) for file in patch] == [("a", 1, 1), ("b", 1, 1)]


@pytest.mark.parametrize("command", ["lcsdiff-driver", "lcsdiff", "lcsdiff --algorithm bits"])
def test_each_way_of_naming_a_driver(edited, command):
    expected = edited.git("diff", "-U1")
    edited.git("config", "lcsdiff.context", "1")
    assert edited.git("diff", env={"GIT_EXTERNAL_DIFF": command}) == expected
    assert edited.git("-c", f"diff.external={command}", "diff") == expected
    edited.write({".git/info/attributes": "* diff=ours"})
    assert edited.git("-c", f"diff.ours.command={command}", "diff") == expected


def test_eight_arguments(folder):
    folder.write({"a": "x\n", "b": "x\n"})
    sides = ["a", "0" * 40, "100644", "b", "0" * 40, "100755"]
    done = folder.run("lcsdiff-driver", "a", *sides, "b")
    assert done.stdout == b"diff --git a/a b/b\nold mode 100644\nnew mode 100755\n"


def test_flags_win_over_config_and_gits_line_over_both(edited):
    edited.git("config", "lcsdiff.unified", "1")
    assert edited.driven("diff", options="-U2").stdout == edited.git("diff", "-U2")
    assert edited.driven("diff", "-U4", options="-U2").stdout == edited.git("diff", "-U4")


def test_an_alias_is_seen_expanded(edited):
    assert edited.driven("-c", "alias.d=diff -U1", "d").stdout == edited.git("diff", "-U1")


@pytest.mark.parametrize("env", [{}, {"LCSDIFF_NO_WORKER": "1"}])
def test_an_option_that_cannot_shape_json_gets_one_note(edited, env):
    done = edited.driven("diff", "--histogram", options="--format json", env=env)
    assert len([json.loads(line) for line in done.stdout.splitlines()]) == 2
    assert done.stderr == b"lcsdiff: --histogram has no effect on --format json\n"


def test_what_git_draws_stays_text_on_a_terminal(edited):
    edited.write({"b": "\x1b]0;title\x07\n"})
    for command in "diff", "lcsdiff":
        for option in "--histogram", "--color-words":
            seen = on_terminal(edited, "git", command, option, env=DRIVER)
            assert "^[]0;title^G" in seen and "\x1b[32m" in seen


def git_of_version(repo, version, script=""):
    """An environment in which git gives that version."""
    text = f'[ "$1" = version ] && exec echo git version {version}\n{script}\n'
    return repo.shim("git", f'{text}exec {shutil.which("git")} "$@"')


def test_mistakes_in_config_are_named(edited):
    done = edited.driven("-c", "lcsdiff.algoritm=bits", "diff")
    assert (
        done.stderr
        == b"lcsdiff: unknown git config key lcsdiff.algoritm; did you mean algorithm?\n"
    )
    done = edited.driven("-c", "lcsdiff.algorithm=best", "diff")
    assert done.stderr.startswith(b"lcsdiff: git config lcsdiff.algorithm must be one of auto,")


@pytest.mark.parametrize("command", ["diff", "lcsdiff"])
@pytest.mark.parametrize(
    ("config", "env", "colored"),
    [
        ("color.ui=auto", {}, True),
        ("color.ui=auto", {"GIT_PAGER": "cat -u"}, True),
        ("color.pager=false", {"GIT_PAGER": "cat -u"}, False),
        ("color.ui=false", {}, False),
        ("color.diff=never", {}, False),
        ("color.ui=auto", {"NO_COLOR": "1"}, False),
        ("color.ui=auto", {"TERM": "dumb"}, False),
    ],
)
def test_colour_on_a_terminal_and_under_the_pager(edited, command, config, env, colored):
    seen = on_terminal(edited, "git", "-c", config, command, env=DRIVER | env)
    assert ("\x1b[31m" in seen) == colored
    assert uncolored(seen) == edited.git("diff").decode()


def test_a_view_in_config_is_only_for_people(edited):
    edited.git("config", "lcsdiff.format", "side-by-side")
    assert edited.driven("diff").stdout == edited.git("diff")
    seen = uncolored(on_terminal(edited, "git", "diff", env=DRIVER, columns=61)).splitlines()
    assert {line.index("│") for line in seen if "│" in line} == {30}


def test_the_driver_points_to_git_lcsdiff_for_a_page(edited):
    done = edited.driven("diff", options="--format html")
    assert done.stderr.count(b"git lcsdiff --format html") == 1


def test_stdin_that_git_loses_is_named(edited):
    done = edited.driven("diff", "--no-index", "-", "b", input=b"x\n")
    assert b"use lcsdiff OLD NEW" in done.stderr and not done.stdout


def test_blobs_are_read_through_pygit2(edited):
    trace = edited.path.parent / "trace"
    edited.driven("diff", env={"GIT_TRACE": str(trace)})
    edited.stage().run("lcsdiff", "check", env={"GIT_TRACE": str(trace)})
    assert "check-attr" in trace.read_text() and "cat-file" not in trace.read_text()


def test_two_files_need_no_pygit2_and_no_view(edited):
    loaded = edited.run(
        sys.executable, "-Ximporttime", script_of("lcsdiff"), "a", "b"
    ).stderr.decode()
    assert "lcsdiff.views.formats.patch" in loaded
    assert not any(name in loaded for name in ("pygit2", "pygments", "wcwidth", "tomli"))


def test_the_work_limit_is_reported(repo):
    rng = random.Random(0)
    repo.commit({"a": lines(rng.choices(range(9), k=2000))})
    repo.write({"a": lines(rng.choices(range(9), k=2000))})
    done = repo.driven("-c", "lcsdiff.workLimit=100", "diff", options="--format json")
    assert json.loads(done.stdout)["exact"] is False
    assert done.stderr.count(b"\n") == 1 and b"may not be the shortest" in done.stderr


HEADINGS = {
    "python": ("    async def wanted(self):", "        if x:"),
    "ruby": ("  def wanted", "    puts 1"),
    "rust": ("    pub(crate) async fn wanted<T>(x: T) {", "    mod other;"),
    "golang": ("func (s *S) wanted() {", "label:"),
    "java": ("  public static List<T> wanted(int a) {", "    return new Thing(a,"),
    "csharp": ("    internal sealed class Wanted : Base", "        else if (x)"),
    "kotlin": ("    private suspend fun wanted() {", "        val x = 1"),
    "cpp": ("int Box::wanted(void)", "public:"),
    "php": ("    public static function wanted()", "$x = 1;"),
    "bash": ("  wanted() {", "echo hi"),
    "markdown": ("## Wanted", "Plain text"),
    "css": (".wanted a {", "  color: red;"),
    "perl": ("sub wanted {", "my $x;"),
    "elixir": ("  defp wanted(x) do", "    default = 1"),
    "tex": ("\\subsection*{Wanted}", "Text"),
    "html": ("  <h2>Wanted</h2>", "<p>"),
    "fortran": ("  pure subroutine wanted(x)", "  end subroutine other"),
    "fortran 77": ("      subroutine wanted", "* subroutine in a comment"),
    "bash compact": ("function wanted {", "  function other{"),
    "csharp property": ("    public Dictionary<int, string> Wanted", "        Call(1, Other(),"),
    "css rule": ("@media wanted {", "    from {"),
    "java sealed": ("  public non-sealed class Wanted {", "    int x;"),
    "scheme": ("(eval-when (:wanted)", "  (lambda (x)"),
    "java continued": ("  void wanted() {", "      && b.c().equals(d)) {"),
    "csharp continued": ("    int Wanted(int c)", "    public int X { get; set; }"),
    "swift": ("    @available(macOS 9, *) private init?(wanted: Int) {", "        let a = init0"),
    "swift subscript": ("    subscript<T>(wanted: T) -> T {", "        return self.init()"),
}


def test_gits_language_names_find_the_enclosing_definition(repo):
    files = {name: f"{good}\n{bad}\n{bad}\n  1\n" for name, (good, bad) in HEADINGS.items()}
    repo.commit(
        files | {".gitattributes": "".join(f'"{name}" diff={name.split()[0]}\n' for name in files)}
    )
    repo.write({name: text.replace("  1\n", "  2\n") for name, text in files.items()})
    records = map(
        json.loads, repo.driven("diff", "-U0", options="--format json").stdout.splitlines()
    )
    found = {record["path"]: record["hunks"][0]["heading"] for record in records}
    assert found == {name: good.strip() for name, (good, _) in HEADINGS.items()}
