"""The trailer that lets a commit through the check, and what counts as its reason."""

from lcsdiff.git.process import run_git
from lcsdiff.text import from_os

TRAILER = "Lcsdiff-Allow"
ONLY_COLONS = ("-c", "trailer.separators=:")  # nobody's config may change what a trailer is

# What a person or a template writes to switch a waiver off, or to leave it unset.
_NO_REASONS = frozenset("0 false f no n off none null nil undefined n/a na disabled".split())
_MARKS = " \t!\"#'()*,-./:;<=>?[]_`{}~"


def reason_in(waiver: str) -> str:
    """Each line is one trailer's."""
    lines = (line.strip() for line in waiver.splitlines())
    return " ".join(line for line in lines if line.strip(_MARKS).lower() not in {"", *_NO_REASONS})


def waiver_in(message: bytes) -> str:
    """Its reason; also from above a line of `---`, where an older git's --trailer puts it."""
    if TRAILER.lower().encode() not in message.lower():
        return ""
    for ending in "--no-divider", "--divider":
        parsed = run_git(*ONLY_COLONS, "interpret-trailers", "--parse", ending, feed=message)
        trailers = (line.partition(":") for line in from_os(parsed).split("\n"))
        values = [value for key, _, value in trailers if key.lower() == TRAILER.lower()]
        if reason := reason_in("\n".join(values)):
            return reason
    return ""
