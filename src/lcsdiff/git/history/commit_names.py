"""Turn a name that a user gave into one commit, or say how to get it."""

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.config import read_config
from lcsdiff.git.process import git_words
from lcsdiff.regexes import compiled_later

RANGE = compiled_later(r"([^:]*?)\.\.\.?([^:]*)")


def resolve(name: str) -> str:
    if commit := find_commit(name):
        return commit
    if ends := RANGE.fullmatch(name):
        start, end = (end or "HEAD" for end in ends.groups())
        raise LcsdiffError(
            f"{name} is a range, not a commit; write --from-ref {start} --to-ref {end}"
        )
    raise LcsdiffError(f"no commit called {name}; {how_to_fetch(name)}")


def find_commit(name: str) -> str | None:
    found = [name]
    # In two steps, since a name such as `:/text` would swallow the suffix.
    for suffix in "", "^{commit}":
        found = git_words(
            "rev-parse", "-q", "--verify", "--end-of-options", found[0] + suffix, may_miss=True
        )
        if len(found) != 1 or found[0].startswith("^"):  # git prints a range even as it fails
            return None
    return found[0]


def resolve_trusted(name: str) -> str:
    """Git prefers a tag to a branch of the same name, and anyone may be able to push a tag."""
    commit = resolve(name)
    refs = (f"refs/{kind}{name}" for kind in ("", "tags/", "heads/", "remotes/"))
    rivals = git_words("for-each-ref", "--format=%(refname)", *(wanted := list(refs)))
    if len(rivals := [ref for ref in rivals if ref in wanted]) > 1:
        raise LcsdiffError(f"{name} is ambiguous; write {' or '.join(rivals)}")
    return commit


def how_to_fetch(name: str = "") -> str:
    """A clone of one branch does not get the others by --unshallow alone."""
    remotes = read_config().remotes()
    if known := next((r for r in remotes if name and find_commit(f"{r}/{name}")), None):
        return f"did you mean {known}/{name}?"
    remote = next((r for r in remotes if name.startswith(f"{r}/")), [*remotes, "origin"][0])
    everything = f"{remote} '+refs/heads/*:refs/remotes/{remote}/*'"
    if is_shallow():
        return (
            f"this clone is shallow: run git fetch --unshallow {everything} "
            "(on GitHub Actions, set fetch-depth: 0)"
        )
    return "check the name" + f", or run git fetch {everything}" * bool(remotes)


def is_shallow() -> bool:
    return git_words("rev-parse", "--is-shallow-repository") == ["true"]
