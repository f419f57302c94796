"""A proposed policy, as a commented file, and what it would have done."""

from collections.abc import Iterator

from lcsdiff.policy.history import PASSING_PERCENT
from lcsdiff.policy.proposal import ENOUGH_COMMITS, Proposal
from lcsdiff.text import one_line, plural, toml_string


def policy_text(proposal: Proposal) -> Iterator[str]:
    yield "# How large a change may be. `lcsdiff check` enforces it; `lcsdiff check --history 500`"
    yield "# shows what it would have stopped."
    if proposal.commits < ENOUGH_COMMITS:
        yield "\n# The default limits: the history is too short to suggest others."
    else:
        commits = plural(proposal.commits, "commit")
        yield f"\n# Lines added and removed. At least {PASSING_PERCENT}% of {commits} pass."
    yield from (f"{key} = {value}" for key, value in proposal.limits.items())
    yield "\n# Charge only what is new: the lines that `git lcsdiff --fold` shows."
    yield "fold = true"
    yield "\n# What nobody reviews line by line. Lock files and binary files are free anyway."
    if not proposal.exclusions:
        yield "exclude = []"
        return
    yield "exclude = ["
    for exclusion in proposal.exclusions:
        yield f"    # {exclusion.kind}: {one_line(exclusion.evidence)}"
        yield f"    {toml_string(exclusion.pattern)},"
    yield "]"


def effect(proposal: Proposal) -> Iterator[str]:
    yield f"Of the last {plural(proposal.commits, 'commit')}, the check would have stopped:"
    rows = [(proposal.stopped_by_defaults, "before, with no policy")]
    if proposal.exclusions:
        rows.append((proposal.stopped_with_exclusions, "with these exclusions alone"))
    rows.append(
        (proposal.stopped, f"after, with fold and max-changed = {proposal.limits['max-changed']}")
    )
    yield from (f"{count:>6}  {when}" for count, when in rows)
