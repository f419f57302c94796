"""Hold our output against git's own."""


def assert_like_git(repo, words, env=None):
    """`words` is a git command line; our two ways to run it must match git's."""
    at = next(i for i, word in enumerate(words) if word in ("diff", "log", "show", "diff-tree"))
    before, command, after = words[:at], words[at], words[at + 1 :]
    expected = repo.run("git", *before, command, "--no-ext-diff", *after, env=env).stdout
    assert expected
    runs = [repo.driven(*before, command, "--ext-diff", *after, env=env)]
    if command == "diff":
        runs.append(repo.run("git", *before, "lcsdiff", *after, env=env))
    for done in runs:
        assert done.stdout.split(b"\n") == expected.split(b"\n")
        assert b"lcsdiff" not in done.stderr
