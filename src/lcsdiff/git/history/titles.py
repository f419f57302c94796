"""What to call the change that a `git diff` command line names."""

from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.process import GitError, git_line, git_words


def title_of(call: GitCall) -> str:
    """The subject of its commit, if it is just one."""
    try:
        named = [
            word for word in call.before_paths() if git_words("rev-parse", "--revs-only", word)
        ]
        revisions = git_words("rev-parse", "--revs-only", *named) if named else []
        if len(revisions) < 2:
            what = "Staged changes" if call.has("--cached", "--staged") else "Changes"
            return f"{what} since {named[0]}" if named else f"{what} in the work tree"
        if not any(each.startswith("^") for each in revisions):
            revisions[0] = f"^{revisions[0]}"
        if git_line("rev-list", "--count", "--first-parent", *revisions, "--") == "1":
            return git_line("log", "-1", "--no-show-signature", "--format=%s", *revisions, "--")
    except GitError:  # trees or blobs
        named = call.before_paths()
    return " ".join(named)
