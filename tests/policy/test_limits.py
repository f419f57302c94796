import json
import shutil

import pytest
from checking import broken, error, report
from sandbox import numbered


@pytest.fixture
def staged(repo):
    """+12 -3 in two files; the larger has +10 -3."""
    repo.commit({"src/a": numbered(3, "old")})
    return repo.stage({"src/a": numbered(10), "tests/b": numbered(2)})


@pytest.mark.parametrize(
    ("measure", "count"),
    {
        "added": 12,
        "removed": 3,
        "changed": 15,
        "files": 2,
        "file-added": 10,
        "file-removed": 3,
        "file-changed": 13,
    }.items(),
)
def test_at_a_limit_passes_and_one_over_fails(staged, measure, count):
    assert report(staged, f"--max-{measure}={count}")["ok"]
    [found] = report(staged, f"--max-{measure}", str(count - 1))["violations"]
    assert (found["count"], found["limit"]) == (count, count - 1)
    assert found["message"].endswith(f"max-{measure} = {count - 1} (set on the command line)")
    warned = report(staged, f"--warn-{measure}={count - 1}")
    assert warned["ok"] and len(warned["warnings"]) == 1


@pytest.mark.parametrize(
    ("lines", "ok", "warnings"), [(400, True, 0), (401, True, 1), (1000, True, 1), (1001, False, 0)]
)
def test_the_defaults(repo, lines, ok, warnings):
    result = report(repo.stage({"a": numbered(lines)}))
    assert (result["ok"], len(result["warnings"])) == (ok, warnings)
    assert report(repo, "--max-changed=none")["ok"]


def test_where_the_policy_comes_from(staged):
    def origin(*flags):
        return report(staged.at("src"), *flags)["violations"][0]["origin"]

    staged.write({"pyproject.toml": "[project]\nname = 'x'\n[tool.lcsdiff]\nmax_changed = 1\n"})
    assert origin() == "in pyproject.toml"
    staged.write({".lcsdiff.toml": "max-changed = 2\n", "other.toml": "max-changed = 3\n"})
    assert origin() == "in .lcsdiff.toml"
    assert origin("--config=../other.toml") == "in ../other.toml"
    shutil.copy(staged.path / "pyproject.toml", staged.path / "src/copy")
    assert origin("--config=copy") == "in copy"
    assert origin("--max-changed=4") == "on the command line"
    assert "missing.toml: No such file" in error(staged, "--config=missing.toml")


def test_a_flag_can_switch_off_what_the_file_switched_on(staged):
    staged.commit({".lcsdiff.toml": "ignore-deleted-files = true\nmax-removed = 0\n"})
    assert report(staged.stage({"src/a": None}))["ok"]
    assert not report(staged, "--no-ignore-deleted-files")["ok"]


def test_rules(staged):
    policy = """
        max-file-changed = 1
        [[rules]]
        paths = ["*"]
        max-file-changed = 5
        [[rules]]
        paths = ["src/"]
        max-file-changed = "none"
        [[rules]]
        name = "tests"
        paths = ["tests/**"]
        max-changed = 1
    """
    assert broken(staged.write({".lcsdiff.toml": policy})) == [("max-changed", "tests")]
    assert broken(staged, "--max-file-changed=12")[1:] == [("max-file-changed", "src/a")]
    assert broken(staged.write({".lcsdiff.toml": 'exclude = ["b"]\n' + policy})) == []


@pytest.mark.parametrize("name", [".lcsdiff.toml", "pyproject.toml"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_a_policy_as_people_save_it(staged, name, encoding):
    staged.write({name: "# é\r\n[tool.lcsdiff]\r\nmax-changed = 14".encode(encoding)})
    assert broken(staged) == [("max-changed", None)]


@pytest.mark.parametrize(
    ("policy", "cause"),
    [
        ("max_chnaged = 10", "unknown key max_chnaged; did you mean max-changed?"),
        ("max-changed = -1", "max-changed must be a whole number"),
        ("max-changed = true", "max-changed must be a whole number"),
        ('max-changed = "10"', "max-changed must be a whole number"),
        ("max-files = 1\nmax_files = 2", "max-files is set twice"),
        ('exclude = "*.snap"', "exclude must be a list"),
        ('exclude = ["!"]', "exclude must be a list of gitignore patterns"),
        ("ignore-moved = 1", "ignore-moved must be true or false"),
        ("[[rules]]\nmax-changed = 1", "rule 1: needs paths"),
        ('[[rules]]\npath = ["a"]', "did you mean paths?"),
        ('[[rules]]\nexclude = ["a"]', "move it above the rules"),
        ("[rules]", "[[rules]]"),
        ("max-changed = none", 'write "none" in quotes'),
        ("max-changed 10", "not valid TOML"),
        (b"\n# caf\xe9", "line 2 is not UTF-8"),
        ("max-changed = 1".encode("utf-16-le"), "UTF-16 with no BOM"),
    ],
)
def test_a_bad_policy_names_the_file_and_the_cause(staged, policy, cause):
    line = error(staged.write({".lcsdiff.toml": policy}))
    assert line.startswith("lcsdiff: .lcsdiff.toml") and cause in line


def test_a_pass_is_short_and_a_failure_says_what_to_do(staged):
    assert staged.run("lcsdiff", "check").stdout.decode().splitlines() == [
        "  +10  -3  src/a",
        "   +2  -0  tests/b",
        "lcsdiff: ok, 15 changed lines (+12 -3) in 2 files",
    ]
    staged.stage({f"many/{n}": "1\n" for n in range(40)} | {"z": numbered(20)})
    assert len(staged.run("lcsdiff", "check").stdout.splitlines()) == 12
    assert len(staged.run("lcsdiff", "check", "--verbose").stdout.splitlines()) == 44
    text = staged.run("lcsdiff", "check", "--max-files=1", "--max-added=1").stdout.decode()
    assert text.split()[:4] == ["+20", "-0", "+" * 20, "z"]
    assert text.count("error: ") == 2 and "LCSDIFF_ALLOW" in text


def test_a_reason_lets_a_check_pass_but_not_an_error(staged):
    env = {"LCSDIFF_ALLOW": "vendor import"}
    done = staged.run("lcsdiff", "check", "--max-changed=1", env=env)
    assert done.returncode == 0 and b"Reason: vendor import" in done.stdout
    assert not report(staged, "--max-changed=1", env={"LCSDIFF_ALLOW": " "})["ok"]
    assert staged.run("lcsdiff", "check", "--from-ref=nowhere", env=env).returncode == 2


def test_names_stay_text_in_every_report(repo):
    name = "<b>|`x`[a](b)\n::error::%0A,@team\x1b\udcff"
    repo.stage({name: "1\n"})

    def output(form):
        return repo.run("lcsdiff", "check", "--max-file-added=0", "--format", form).stdout.decode()

    assert "\x1b" not in output("text") and "\n::" not in output("text")
    row = output("markdown").splitlines()[-1]
    assert row.count("|") == 6 and not set(row.replace("<code>", "").replace("</code>", "")) & set(
        "<`[@"
    )
    annotation, _ = output("github").splitlines()
    assert annotation.startswith("::error title=lcsdiff,file=") and "%250A%2C" in annotation
    assert "path_base64" in json.loads(output("json"))["files"][0]


def test_limits_in_bytes(repo):
    large = numbered(200_000)
    repo.commit(
        {"grows": large, "shrinks": large, "old.bin": b"\0" * 2_000_000, "gone.bin": b"\0a"}
    )
    files = {"grows": large + "12345\n", "shrinks": large[7:], "gone.bin": None, "old.bin": None}
    files |= {"moved.bin": b"\0" * 2_000_000, "yarn.lock": "x" * 2_000_000}
    result = report(repo.stage(files | {"line": "x" * 5_000_000, "new.bin": b"\0b" * 750_000}))
    assert result["ok"] and [(found["path"], found["count"]) for found in result["warnings"]] == [
        ("line", 5_000_000),
        ("new.bin", 1_500_000),
    ]
    assert broken(repo, "--max-file-bytes=1.5MB") == [("max-file-bytes", "line")]
    assert [path for _, path in broken(repo, "--max-file-bytes=5")] == ["grows", "line", "new.bin"]
    assert ("max-file-bytes", "grows") not in broken(repo, "--max-file-bytes=6")
    policy = 'max-file-bytes = "500KB"\n[[rules]]\npaths = ["*.bin"]\nmax-file-bytes = "2 MiB"'
    [found] = report(repo.write({".lcsdiff.toml": policy}))["violations"]
    assert "in line, over max-file-bytes = 500KB" in found["message"]
    assert "such as 500KB" in error(repo, "--max-file-bytes=big")
    assert 'write "2MB" in quotes' in error(repo.write({".lcsdiff.toml": "max-file-bytes = 2MB"}))


@pytest.mark.parametrize("word", ["0", "false", "No", "off", "none", "None.", "null", '""', "-"])
def test_a_waiver_that_is_switched_off_is_none(staged, word):
    assert not report(staged, "--max-changed=1", env={"LCSDIFF_ALLOW": word})["ok"]


def test_a_policy_can_refuse_waivers(staged):
    staged.stage({".lcsdiff.toml": "max-changed = 1\nwaivers = false\n"})
    done = staged.run("lcsdiff", "check", env={"LCSDIFF_ALLOW": "please"})
    assert done.returncode == 1 and b"waivers = false" in done.stdout
    assert b"LCSDIFF_ALLOW" not in done.stdout


def test_github_annotations_are_short_and_name_the_real_path(repo):
    repo.stage({f"{'deep/' * 90}{n}/yarn.lock": "1\n" for n in range(200)} | {'a"b': "1\n"})
    done = repo.run("lcsdiff", "check", "--format=github", "--max-file-added=0")
    annotation, notice = done.stdout.decode().splitlines()
    assert ',file=a"b::' in annotation and len(notice) < 4096


def test_reports_for_github_stay_within_its_limits(repo):
    repo.commit()
    for number in range(11):
        repo.commit({f"w{number}": "1\n"}, f"waived\n\nLcsdiff-Allow: reason {number}")
    repo.commit({f"{'@' * 30}{number}": "1\n" for number in range(700)})

    def output(form):
        flags = "--from-ref=HEAD~12", "--each-commit", "--max-file-added=0", f"--format={form}"
        return repo.run("lcsdiff", "check", *flags).stdout.decode()

    page = output("markdown")
    assert 60_000 < len(page) < 65_536 and page.startswith("### Change size: too large")
    assert "more lines" in page and "reason 10" in page and "Split the change" in page
    lines = output("github").splitlines()
    assert [line.split()[0] for line in lines] == ["::notice"] * 10 + ["::error"] * 10 + [
        "::warning"
    ]
    assert (
        "::too large, 1 of 12" in lines[0] and "reason 10" in lines[9] and "691 more" in lines[-2]
    )


@pytest.mark.parametrize("path", ["./tests/", "./tests/b", "tests/.", "tests//b", "./tests/*"])
def test_a_pattern_written_as_in_a_shell_applies(staged, path):
    rule = f'[[rules]]\nname = "it"\npaths = ["{path}"]\nmax-added = 1'
    assert broken(staged.write({".lcsdiff.toml": rule})) == [("max-added", "it")]
    assert report(staged, f"--exclude={path}")["totals"]["files"] == 1
    assert report(staged, "--exclude=.", f"--exclude=!{path}")["totals"]["changed"] == 2


@pytest.mark.parametrize("path", ["../src", "src\\lib", "*.{js,ts}", " src", "src\xa0", "^src/"])
def test_a_pattern_that_cannot_be_what_was_meant_is_named(staged, path):
    found, *_ = report(staged.stage({".lcsdiff.toml": f"exclude = ['{path}']"}))["warnings"]
    assert "may match nothing" in found["message"] and path.strip()[-3:] in found["message"]


@pytest.mark.parametrize(
    ("name", "text", "named"),
    [
        (".lcsdiff.toml", "\nmax-changed =\xa05", "line 2 has U+00A0 NO-BREAK SPACE"),
        (".lcsdiff.toml", "max\u2011changed = 5", "NON-BREAKING HYPHEN"),
        (".lcsdiff.toml", 'exclude = ["gen/\u201d]\n', "RIGHT DOUBLE QUOTATION MARK"),
        ("pyproject.toml", "[tool.\u200blcsdiff]\nmax-changed = 5", "ZERO WIDTH SPACE"),
    ],
)
def test_a_pasted_character_is_named(staged, name, text, named):
    assert named in error(staged.write({name: text}))


def test_a_pyproject_in_toml_1_1(staged):
    text = '[project]\ndependencies = ["lcsdiff[x]==1"]\nurls = {\n  a = "b",\n}\n'
    assert report(staged.write({"pyproject.toml": text}))["ok"]
    assert report(staged.write({"pyproject.toml": text + "not even TOML"}))["ok"]
    staged.write({"pyproject.toml": text + "[tool.lcsdiff]\nmax-changed = 1\n"})
    assert broken(staged) == [("max-changed", None)]
