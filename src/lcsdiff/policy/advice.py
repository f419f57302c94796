"""What to tell someone whose change is stopped: why, where that is not plain, and the ways out."""

import os
from collections.abc import Iterator

from lcsdiff.git.caller.commit_command import committing, stages_for_itself
from lcsdiff.git.history.commits import mentioning_waivers
from lcsdiff.git.history.revisions import Subject
from lcsdiff.git.history.waivers import TRAILER, reason_in
from lcsdiff.policy import attributes
from lcsdiff.policy.inspection import Terms
from lcsdiff.policy.patterns import matches
from lcsdiff.policy.proposal import excluding, unread_in
from lcsdiff.policy.sources import USUAL_PATHS
from lcsdiff.policy.verdict import Finding, Verdict, judge
from lcsdiff.policy.ways_out import way_out
from lcsdiff.text import one_line, plural, shown_name, toml_string

_SPLIT = "Split the change into smaller ones"
_SPLIT_STAGED = "lcsdiff split shows a plan of smaller commits, and --commit makes them"
_SHRINK = "Take the file out of each commit that holds it (Git LFS can keep it), or exclude it"


def with_advice(
    verdict: Verdict, subject: Subject, terms: Terms, *, allow: str, message: bytes
) -> Verdict:
    """`message` is that of the commit which is being made, if any."""
    waive = way_out(verdict, subject) if terms.policy.allows_waivers else ""
    only_bytes = all(found.key == "max-file-bytes" for found in verdict.violations)
    first = (_SHRINK if only_bytes else _how_to_split(subject)) + ("," if waive else ".")
    notes = [
        *_on_waivers(subject, terms, allow, message),
        *_on_counting(verdict, subject, terms),
    ]
    verdict = verdict._replace(
        advice=[first, *filter(None, [waive])], notes=[*verdict.notes, *map(Finding, notes)]
    )
    return _with_remedy(verdict, terms)


def on_folding(folded: Verdict, subject: Subject, terms: Terms) -> Iterator[str]:
    """`folded` is the verdict on the same change, had the policy said to fold."""
    if folded.ok:
        place = "the policy, landed first" if terms.trusted else "the policy"
        size = plural(folded.totals["changed"], "changed line")
        ends = [oid[:10] for oid in (*subject.bases[:1], subject.commit) if oid]
        words = " ".join(ends) if subject.commit else "HEAD" if stages_for_itself() else "--cached"
        yield f"Without its layout, repeats and moves it is {size}, so it would pass with --fold,"
        yield f"or with fold = true in {place}. To see those lines: git lcsdiff --fold {words}"


def _how_to_split(subject: Subject) -> str:
    if subject.commit and subject.commits:
        commits = f"{oldest[0][:10]}..HEAD" if (oldest := subject.commits[0].parents) else "HEAD"
        return f"{_SPLIT} (on its branch, lcsdiff split {commits} shows a plan)"
    if subject.commit or len(subject.bases) > 1:
        return _SPLIT
    steps = ["git add"] if stages_for_itself() else []
    if committing().amends:
        steps.append("git reset --soft HEAD~" if subject.bases else "git update-ref -d HEAD")
    first = f"after {' and '.join(steps)}, " if steps else ""
    return f"Split it: {first}{_SPLIT_STAGED}"


def _on_waivers(subject: Subject, terms: Terms, allow: str, message: bytes) -> Iterator[str]:
    if not terms.policy.allows_waivers:
        if reason_in(allow) or any(commit.waiver for commit in subject.commits):
            yield "the policy has waivers = false, so the reason that was given does not count"
        return
    if allow.strip():
        yield one_line(f"LCSDIFF_ALLOW={allow} is no reason, so it frees nothing")
    naming = [oid[:10] for oid in mentioning_waivers(c for c in subject.commits if not c.waiver)]
    naming += ["the message"] * (TRAILER.lower().encode() in message.lower())
    for which in naming[:1]:
        yield (
            f"{which} names {TRAILER}, but not as a trailer with a reason: "
            "put it in a last paragraph that holds only trailers"
        )


def _on_counting(verdict: Verdict, subject: Subject, terms: Terms) -> Iterator[str]:
    if verdict.parts is None and subject.adds_up:
        yield "these commits have no one start, so each is counted, and this is their sum"
    paths = (file.pair.path for file in verdict.files if terms.trusted and not file.exempt)
    rules = [p for p in paths if p == USUAL_PATHS[0] or os.path.basename(p) == attributes.FILE_NAME]
    if rules:
        yield f"the edit to {shown_name(rules[0])} does not count until it has landed, by itself"


def _with_remedy(verdict: Verdict, terms: Terms) -> Verdict:
    """When files that nobody reads are the cause, give the line that frees them."""
    policy = terms.policy
    stopped = [part.files for part in verdict.parts or [verdict] if not part.ok]
    found = unread_in(stopped, terms.result)
    patterns = tuple(exclusion.pattern for exclusion in found)
    cleared = [files for files in stopped if judge(excluding(patterns, files), policy).ok]
    if not cleared:
        return verdict
    freed = [file for files in cleared for file in files if matches(patterns, file.pair.path)]
    kinds = " or ".join(dict.fromkeys(exclusion.kind for exclusion in found))
    subject = "it" if len(cleared) == len(stopped) else plural(len(cleared), "commit")
    place = "the policy, and land that first, by itself" if terms.trusted else "the policy"
    action = "make this the exclude line of" if policy.exclude else "add this to"
    exclude = (*policy.exclude, *patterns)
    advice = [
        f"What stops {subject} is {plural(sum(file.size for file in freed), 'line')} in files that "
        f"nobody seems to review ({kinds}). If so, {action} {place}:",
        f"  exclude = [{', '.join(map(toml_string, exclude))}]",
    ]
    return verdict._replace(exclude=exclude, advice=[*advice, *verdict.advice])
