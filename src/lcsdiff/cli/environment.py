"""What is put right in the environment before any git is run."""

import os


def tidy_environment() -> None:
    # Our launcher hid this from Python. Filters and pagers are to see it as git's would.
    if "LCSDIFF_PYTHONPATH" in os.environ:
        os.environ["PYTHONPATH"] = os.environ.pop("LCSDIFF_PYTHONPATH")
    # The first would have `git config` read another file than git does; the rest take our pipes.
    for name in "GIT_CONFIG", "GIT_REDIRECT_STDIN", "GIT_REDIRECT_STDOUT", "GIT_REDIRECT_STDERR":
        os.environ.pop(name, None)
    os.environ["GIT_OPTIONAL_LOCKS"] = "0"  # or a submodule's index may be refreshed
