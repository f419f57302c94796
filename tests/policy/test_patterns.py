"""Git is the oracle for patterns and for attributes."""

import random

import pytest
from checking import charged, exempt
from sandbox import numbered

from lcsdiff.policy.patterns import matches

PIECES = (
    r"a b ab * * ** / / /**/ ? [ab] [!a] [^b] [a-c] [c-a] []] [[:alpha:]] [ \* \a é . -".split()
)
NAMES = ["a", "b", "ab", "c", "ba", "*", "]", "é", "a.b", "-", "[", "a b"]


def random_pattern(rng):
    while True:
        pattern = "".join(rng.choices(PIECES, k=rng.randint(1, 4)))
        # Before 2.52, git took the stars of a**/b to cross folders.
        if not any(name.strip("*") and name.endswith("**") for name in pattern.split("/")):
            return pattern


def random_paths(rng):
    return sorted({"/".join(rng.choices(NAMES, k=rng.randint(1, 4))) for _ in range(150)})


def test_patterns_mean_what_they_mean_to_git(repo):
    rng, found = random.Random(0), 0
    for _ in range(250):
        lines, paths = (random_pattern(rng), random_pattern(rng)), random_paths(rng)
        repo.write({".gitignore": "\n".join(lines)})
        done = repo.run("git", "check-ignore", "-z", "--stdin", input="\0".join(paths).encode())
        ours = [path for path in paths if matches(lines, path.encode())]
        assert ours == done.stdout.decode().split("\0")[:-1], lines
        found += len(ours)
    assert found > 1000


@pytest.mark.parametrize(
    ("lines", "kept"),
    [
        (("src/**/",), "a.py gen/keep.py gen/x src/a.py"),
        (("gen/", "!gen/keep.py"), "a.py gen/keep.py src/a.py src/sub/b.py"),
        (("!keep.py", "gen/"), "a.py src/a.py src/sub/b.py"),
        (("*.py", "!src/"), "gen/x"),
        (("*", "!*/", "!x"), "gen/x"),
        (("/*", "!/src", "# src", ""), "src/a.py src/sub/b.py"),
    ],
)
def test_folders_and_negation(lines, kept):
    paths = "a.py gen/keep.py gen/x src/a.py src/sub/b.py".split()
    assert [path for path in paths if not matches(lines, path.encode())] == kept.split()


def test_stars_do_not_backtrack(repo):
    repo.stage({"a" * 60: numbered(3), "a/" * 60 + "x": numbered(4, "x")})
    assert charged(repo, "--exclude", "*a" * 25 + "*b", "--exclude", "**/a/" * 25 + "b") == 7


def test_attributes_mean_what_they_mean_to_git(repo):
    rng, found = random.Random(1), 0
    states = [
        "G",
        "G",
        "-G",
        "!G",
        "G=true",
        "G=false",
        "G -G",
        "macro",
        "-macro",
        "macro !G",
        "G é",
    ]
    paths = [f"{folder}{name}" for folder in ("", "d/", "d/e/") for name in NAMES]
    repo.stage({path: path for path in paths})
    for _ in range(15):
        for folder in "", "d/":
            patterns = [rng.choice([random_pattern(rng), '"a b"', "e/*", "*"]) for _ in range(4)]
            lines = ["[attr]macro G", *(f" {p}\t{rng.choice(states)}\r" for p in patterns)]
            text = "\n".join(lines).replace("G", "linguist-generated")
            repo.stage({f"{folder}.gitattributes": text})
        answer = repo.git("check-attr", "-z", "linguist-generated", "--", *paths).decode()
        values = dict(zip(paths, answer.split("\0")[2::3], strict=True))
        ours = {path for path, reason in exempt(repo).items() if reason}
        assert ours == {path for path in paths if values[path] in ("set", "true")}
        found += len(ours)
    assert found > 50
