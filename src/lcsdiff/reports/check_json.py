"""A verdict as JSON."""

import json

from lcsdiff.policy.counts import FileCount, folded_in
from lcsdiff.policy.verdict import Finding, Verdict
from lcsdiff.reports.check_text import waived_totals
from lcsdiff.text import json_text


def json_report(verdict: Verdict) -> str:
    fields = _verdict_fields(verdict)
    fields["waived"] = [
        {
            "id": part.commit.oid,
            **_text("title", part.commit.title),
            **_text("reason", part.allowed),
        }
        for part in verdict.waived
        if part.commit
    ]
    if totals := waived_totals(verdict):
        fields["waived_totals"] = totals
    fields |= {"ref": verdict.ref or None, "checked": verdict.checked}
    fields["suggested_exclude"] = verdict.exclude or None
    if verdict.parts is not None:
        fields["commits"] = [
            {"id": part.commit.oid, **_text("title", part.commit.title), **_verdict_fields(part)}
            for part in verdict.parts
            if part.commit
        ]
    return json.dumps(fields)


def counted_fields(verdict: Verdict) -> dict[str, object]:
    return {
        "ok": verdict.ok,
        "files": [_file_fields(file) for file in verdict.files],
        "totals": verdict.totals,
        "violations": [_finding_fields(finding) for finding in verdict.violations],
        "warnings": [_finding_fields(finding) for finding in (*verdict.warnings, *verdict.notes)],
    }


def _verdict_fields(verdict: Verdict) -> dict[str, object]:
    fields = counted_fields(verdict) | {"allowed": verdict.allowed or None}
    if folded := folded_in(verdict.files):
        repeats = [
            {"edit": said, "places": places} for said, places in folded.repeats.most_common()
        ]
        lines = {kind: folded.lines[kind] for kind in ("layout", "repeat", "move")}
        fields["folded"] = {**lines, "repeats": repeats}
    return fields


def _text(field: str, text: str) -> dict[str, str | None]:
    return json_text(field, text.encode(errors="surrogateescape"))


def _file_fields(file: FileCount) -> dict[str, object]:
    pair = file.pair
    return {
        **json_text("path", pair.path),
        **json_text("old_path", pair.old.path if pair.relation else None),
        "status": pair.status,
        "added": file.raw.added,
        "removed": file.raw.removed,
        "charged": file.size,
        "exempt": file.exempt,
        "exact": file.raw.exact and file.charged.exact,
    }


def _finding_fields(finding: Finding) -> dict[str, object]:
    return {
        "message": finding.message,
        "key": finding.key,
        "count": finding.size,
        "limit": finding.limit and finding.limit.value,
        "origin": finding.limit and finding.limit.origin,
        **json_text("path", finding.path),
        "rule": finding.rule,
        "commit": finding.commit,
    }
