"""Under LCSDIFF_ALLOW, a part that is too large gets the trailer, which frees its push as well."""

from lcsdiff.git.history.waivers import ONLY_COLONS, TRAILER, reason_in, waiver_in
from lcsdiff.git.process import run_git
from lcsdiff.split.planner import Plan
from lcsdiff.split.work import Part
from lcsdiff.text import from_os, to_os


def with_waivers(plan: Plan, allow: str) -> Plan:
    """A commit that gains one is no longer kept, but made again. A merge is always kept."""
    if not (reason := reason_of(plan := plan._replace(allow=allow))):
        return plan
    splits = [
        split._replace(parts=[_waived(part, reason) for part in split.parts])
        if split.work
        else split
        for split in plan.splits
    ]
    return plan._replace(splits=splits)


def reason_of(plan: Plan) -> str:
    return reason_in(plan.allow) if plan.allows_waivers else ""


def is_stopped(part: Part, plan: Plan) -> bool:
    """Whether the check would refuse it as a commit."""
    return not part.verdict.ok and not (plan.allows_waivers and waiver_in(to_os(part.message)))


def _waived(part: Part, reason: str) -> Part:
    if part.verdict.ok or waiver_in(message := to_os(part.message)):
        return part
    words = "interpret-trailers", "--no-divider", f"--trailer={TRAILER}: {reason}"
    return part._replace(
        message=from_os(run_git(*ONLY_COLONS, *words, feed=message + b"\n")).strip()
    )
