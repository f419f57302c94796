"""When files that nobody reads are what stops a change, say so, and give the line that helps."""

from lcsdiff.policy.inspection import Terms
from lcsdiff.policy.patterns import matches
from lcsdiff.policy.proposal import excluding, unread_in
from lcsdiff.policy.verdict import Verdict, judge
from lcsdiff.text import plural, toml_string


def with_remedy(verdict: Verdict, terms: Terms) -> Verdict:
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
    place = "the policy of the main branch" if terms.trusted else "the policy"
    action = "make this the exclude line of" if policy.exclude else "add this to"
    exclude = (*policy.exclude, *patterns)
    advice = [
        f"What stops {subject} is {plural(sum(file.size for file in freed), 'line')} in files that "
        f"nobody seems to review ({kinds}). If so, {action} {place}:",
        f"  exclude = [{', '.join(map(toml_string, exclude))}]",
    ]
    return verdict._replace(exclude=exclude, advice=[*advice, *verdict.advice])
