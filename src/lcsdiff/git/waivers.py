"""The trailer that lets a commit through the check, and what counts as its reason."""

from lcsdiff.git.process import git_version, run_git
from lcsdiff.text import from_os

TRAILER = "Lcsdiff-Allow"
ONLY_COLONS = ("-c", "trailer.separators=:")  # nobody's config may change what a trailer is

_TRAILER_OPTION_SINCE = (2, 32)
# What a person or a template writes to switch a waiver off, or to leave it unset.
_NO_REASONS = frozenset("0 false f no n off none null nil undefined n/a na disabled".split())
_MARKS = " \t!\"#'()*,-./:;<=>?[]_`{}~"


def reason_in(waiver: str) -> str:
    """Each line is one trailer's."""
    lines = (line.strip() for line in waiver.splitlines())
    return " ".join(line for line in lines if line.strip(_MARKS).lower() not in {"", *_NO_REASONS})


def waiver_in(message: bytes) -> str:
    """As it will be read once it is a commit's."""
    parsed = from_os(
        run_git(*ONLY_COLONS, "interpret-trailers", "--parse", "--no-divider", feed=message)
    )
    trailers = (line.partition(":") for line in parsed.split("\n"))
    return "\n".join(value for key, _, value in trailers if key.lower() == TRAILER.lower())


def options_that_waive() -> str:
    """For `git commit`, as this git takes them."""
    how = "--trailer" if git_version() >= _TRAILER_OPTION_SINCE else '-m "subject" -m'
    return f'{how} "{TRAILER}: why"'
