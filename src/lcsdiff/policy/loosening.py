"""Put into words what a change gains by changing the rules that it is judged by."""

from collections.abc import Iterator

from lcsdiff.policy.rules import Policy, spelled
from lcsdiff.policy.verdict import Verdict
from lcsdiff.text import plural, shown_name


def loosened(before: Policy, after: Policy) -> Iterator[str]:
    for key, (old, _) in before.limits.items():
        new = after.limits[key].value if key in after.limits else None
        if key.startswith("max-") and old is not None and (new is None or new > old):
            yield f"raises {key} from {spelled(key, old)} to {spelled(key, new)}"
    if more := [line for line in after.exclude if line not in before.exclude and line[:1] != "!"]:
        yield f"excludes {more[0]}" + f" and {len(more) - 1} more" * (len(more) > 1)
    for switch in sorted(before.switches ^ after.switches):
        if switch.startswith("count-") == (switch in before.switches):
            yield f"turns {switch} {'off' if switch in before.switches else 'on'}"


def freed(before: Verdict, after: Verdict) -> Iterator[str]:
    sizes = {file.pair.path: file.size for file in after.files}
    gains = [(file.size - sizes[file.pair.path], file.pair.path) for file in before.files]
    if gains := sorted(((lines, path) for lines, path in gains if lines > 0), reverse=True):
        more = f" and {plural(len(gains) - 1, 'more file')}" * (len(gains) > 1)
        total = plural(sum(lines for lines, _ in gains), "line")
        yield f"frees {total} in {shown_name(gains[0][1])}{more}"
    still = {(found.key, found.path, found.rule) for found in after.violations}
    for found in before.violations:
        if (found.key, found.path, found.rule) not in still:
            yield f"lets through what was {found.message}"
            return
