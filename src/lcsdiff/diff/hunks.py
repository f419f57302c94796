"""Group changes into hunks, by the same distances as git."""

from collections.abc import Callable

from lcsdiff.model import Change, Hunk


def hunks_of(changes: list[Change], old_count: int, context: int, between: int) -> list[Hunk]:
    """Changes share a hunk when their contexts touch, or have at most `between` lines between."""
    return _with_context(_groups(changes, 2 * context + between), old_count, context)


def hunks_ignoring(
    changes: list[Change],
    old_count: int,
    context: int,
    between: int,
    ignorable: Callable[[Change], bool],
) -> list[Hunk]:
    """An ignorable change is shown only where it lies in a hunk that is shown anyway."""
    reach = 2 * context + between
    groups: list[list[Change]] = []
    passed: list[Change] = []  # ignorable changes since the last group
    for cluster in _groups(changes, context - 1):
        if all(map(ignorable, cluster)):
            passed += cluster
            continue
        first = cluster[0]
        added_between = sum(change.new_end - change.new_start for change in passed)
        if groups and first.old_start - groups[-1][-1].old_end + added_between <= reach:
            groups[-1] += passed + cluster
        else:
            groups.append(cluster)
        passed = []
    return _with_context(groups, old_count, context)


def _groups(changes: list[Change], reach: int) -> list[list[Change]]:
    groups: list[list[Change]] = []
    end = -reach - 2
    for change in changes:
        if change.old_start - end <= reach:
            groups[-1].append(change)
        else:
            groups.append([change])
        end = change.old_end
    return groups


def _with_context(groups: list[list[Change]], old_count: int, context: int) -> list[Hunk]:
    hunks = []
    for group in groups:
        old_start, _, new_start, _ = group[0]
        _, old_end, _, new_end = group[-1]
        before, after = min(context, old_start), min(context, old_count - old_end)
        ranges = old_start - before, old_end + after, new_start - before, new_end + after
        hunks.append(Hunk(*ranges, tuple(group)))
    return hunks
