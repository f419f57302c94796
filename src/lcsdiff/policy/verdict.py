"""Hold the counts against the limits."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from lcsdiff.git.history.commits import Commit
from lcsdiff.policy.counts import FileCount
from lcsdiff.policy.patterns import matches
from lcsdiff.policy.rules import (
    BYTE_MEASURES,
    FILE_MEASURES,
    MEASURES,
    TOTAL_MEASURES,
    Limit,
    Policy,
    spelled,
)
from lcsdiff.text import by_reason, one_line, plural, shown_name


class Finding(NamedTuple):
    """A limit that was passed or, with only a message, something else that a user should know."""

    message: str
    key: str | None = None
    size: int | None = None
    limit: Limit | None = None
    path: bytes | None = None
    rule: str | None = None
    commit: str | None = None


class Verdict(NamedTuple):
    files: Sequence[FileCount]
    totals: Mapping[str, int]
    violations: Sequence[Finding]
    warnings: Sequence[Finding]
    allowed: str = ""  # the reason for passing in spite of the violations
    checked: bool = True  # False when there was no change to look at
    notes: Sequence[Finding] = ()  # warnings about the check itself, not about any one commit
    commit: Commit | None = None  # for one of the parts
    parts: Sequence["Verdict"] | None = None  # where each commit is judged by itself
    waived: Sequence["Verdict"] = ()  # of the commits that a trailer frees
    ref: str = ""  # that was pushed
    exclude: Sequence[str] = ()  # a value for the policy's `exclude` under which it would pass
    advice: Sequence[str] = ()  # the ways out of a failure

    @property
    def ok(self) -> bool:
        return not self.violations or bool(self.allowed)


def combined(parts: Sequence[Verdict]) -> Verdict:
    def named(part: Verdict, findings: Sequence[Finding]) -> Iterator[Finding]:
        assert part.commit
        for finding in findings:
            message = f"{label(part.commit)}: {finding.message}"
            yield finding._replace(message=message, commit=part.commit.oid)

    files = [file for part in parts for file in part.files]
    return Verdict(
        files,
        totals_of([file for file in files if not file.exempt]),
        [found for part in parts if not part.ok for found in named(part, part.violations)],
        [found for part in parts for found in named(part, part.warnings)],
        parts=parts,
        waived=[part for part in parts if part.allowed],
    )


def label(commit: Commit) -> str:
    return f"{commit.oid[:10]} {one_line(commit.title[:72])}"


def judge(files: Sequence[FileCount], policy: Policy) -> Verdict:
    charged = [file for file in files if not file.exempt]
    totals = totals_of(charged)
    findings = list(_exceeded(totals, policy.limits, TOTAL_MEASURES))
    for rule in policy.rules:
        group = totals_of([file for file in charged if matches(rule.paths, file.pair.path)])
        findings += _exceeded(group, rule.limits, TOTAL_MEASURES, rule=rule.name)
    for file in sorted(charged, key=lambda file: -file.size):
        path = file.pair.path
        findings += _exceeded(totals_of([file]), policy.limits_for(path), FILE_MEASURES, path=path)
        if not file.charged.exact:
            cause = file.remark or "past the work limit"
            findings.append(
                Finding(f"{shown_name(path)}: {cause}, so its count may be too high", path=path)
            )
    for file in files:
        path = file.pair.path
        if file.added_bytes:
            size = {"bytes": file.added_bytes}
            findings += _exceeded(size, policy.limits_for(path), BYTE_MEASURES, path=path)
        if file.doubt:
            findings.append(Finding(f"{shown_name(path)}: {file.doubt}", path=path))
    findings += map(Finding, by_reason((f.pair.path, f.folded.failure) for f in files if f.folded))
    violations = [finding for finding in findings if (finding.key or "").startswith("max-")]
    warnings = [finding for finding in findings if not (finding.key or "").startswith("max-")]
    return Verdict(files, totals, violations, warnings)


def totals_of(files: Sequence[FileCount]) -> dict[str, int]:
    added = sum(file.charged.added for file in files)
    removed = sum(file.charged.removed for file in files)
    named = sum(not file.is_folded_away for file in files)
    return {"added": added, "removed": removed, "changed": added + removed, "files": named}


def _exceeded(
    totals: Mapping[str, int],
    limits: Mapping[str, Limit],
    measures: Iterable[str],
    *,
    path: bytes | None = None,
    rule: str | None = None,
) -> Iterator[Finding]:
    for measure in measures:
        count = totals[measure.removeprefix("file-")]
        for key in f"max-{measure}", f"warn-{measure}":
            limit = limits.get(key)
            if limit and limit.value is not None and count > limit.value:
                where = f" in {shown_name(path)}" if path else f" in {rule}" if rule else ""
                message = (
                    f"{plural(count, MEASURES[measure])}{where}, "
                    f"over {key} = {spelled(key, limit.value)} (set {limit.origin})"
                )
                yield Finding(one_line(message), key, count, limit, path, rule)
                break  # a failure needs no warning beside it
