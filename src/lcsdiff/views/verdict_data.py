"""A verdict for programs: as JSON, Markdown or GitHub annotations."""

import json
import re
from collections.abc import Callable, Iterator

from lcsdiff.policy.counts import FileCount
from lcsdiff.policy.verdict import Finding, Verdict, label, reason_in
from lcsdiff.text import json_text, shown
from lcsdiff.views.verdict import aside, largest, name_of, summary, waivers

_FILES_IN_MARKDOWN = 100
_FILES_IN_NOTICE = 10
_ANNOTATION_CHARACTERS = 4000  # GitHub's runner cuts one off at 4,096


def json_report(verdict: Verdict) -> Iterator[str]:
    fields = _verdict_fields(verdict)
    fields["waived"] = [
        {
            "id": commit.oid,
            **_text("title", commit.title),
            **_text("reason", reason_in(commit.waiver)),
        }
        for commit in verdict.waived
    ]
    fields |= {"ref": verdict.ref or None, "checked": verdict.checked}
    fields["suggested_exclude"] = verdict.exclude or None
    if verdict.parts is not None:
        fields["commits"] = [
            {"id": part.commit.oid, **_text("title", part.commit.title), **_verdict_fields(part)}
            for part in verdict.parts
            if part.commit
        ]
    yield json.dumps(fields)


def markdown_report(verdict: Verdict) -> Iterator[str]:
    yield f"### Change size: {_markdown(summary(verdict))}\n"
    for kind, findings in ("Error", verdict.violations), ("Warning", _warnings(verdict)):
        yield from (f"- **{kind}:** {_markdown(finding.message)}" for finding in findings)
    yield from (f"- {_markdown(line)}" for line in waivers(verdict))
    if not verdict.ok:
        yield from (f"\n{_markdown(line)}" for line in verdict.advice)
    if verdict.parts is None:
        yield from _markdown_table(verdict)
    for part in verdict.parts or ():
        if part.commit and not part.ok:
            yield f"\n#### {_markdown(label(part.commit))}"
            yield from _markdown_table(part)


def github_report(verdict: Verdict) -> Iterator[str]:
    failure = "warning" if verdict.allowed else "error"
    for level, findings in (failure, verdict.violations), ("warning", _warnings(verdict)):
        for finding in findings:
            place = f",file={_workflow(shown(finding.path), '%:,')}" if finding.path else ""
            yield _annotation(level, [finding.message], place)
    yield from (_annotation("notice", [line]) for line in waivers(verdict))
    listed, rest = largest([file for file in verdict.files if file.exempt], _FILES_IN_NOTICE)
    exempt = (f"{name_of(file)}: {aside(file)}" for file in listed)
    advice = () if verdict.ok else verdict.advice
    yield _annotation("notice", [summary(verdict), *advice, *exempt, *rest])


REPORTS: dict[str, Callable[[Verdict], Iterator[str]]] = {
    "json": json_report,
    "markdown": markdown_report,
    "github": github_report,
}


def _warnings(verdict: Verdict) -> list[Finding]:
    return [*verdict.warnings, *verdict.notes]


def _markdown_table(verdict: Verdict) -> Iterator[str]:
    listed, rest = largest(verdict.files, _FILES_IN_MARKDOWN)
    if listed:
        yield "\n| File | Added | Removed | Charged | Note |\n|---|--:|--:|--:|---|"
    for file in listed:
        name = f"<code>{_markdown(name_of(file))}</code>"
        yield f"| {name} | {file.raw.added} | {file.raw.removed} | {file.size} | {aside(file)} |"
    yield from (f"\n{line}" for line in rest)


def _annotation(level: str, lines: list[str], place: str = "") -> str:
    message = "\n".join(lines)
    while len(_workflow(message)) > _ANNOTATION_CHARACTERS:
        message = message[: len(message) * 3 // 4] + "..."
    return f"::{level} title=lcsdiff{place}::{_workflow(message)}"


def counted_fields(verdict: Verdict) -> dict[str, object]:
    return {
        "ok": verdict.ok,
        "files": [_file_fields(file) for file in verdict.files],
        "totals": verdict.totals,
        "violations": [_finding_fields(finding) for finding in verdict.violations],
        "warnings": [_finding_fields(finding) for finding in _warnings(verdict)],
    }


def _verdict_fields(verdict: Verdict) -> dict[str, object]:
    return counted_fields(verdict) | {"allowed": verdict.allowed or None}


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


def _markdown(text: str) -> str:
    """As character references, marks cannot open a tag, a link or emphasis, or end a cell."""
    marks = r"[^\w ./,()=+:-]|:(?! )|(?<=www)\.|(?<![^\W_])_|_(?![^\W_])"
    return re.sub(marks, lambda match: f"&#{ord(match[0])};", text)


def _workflow(text: str, special: str = "%") -> str:
    return re.sub(f"[\r\n{special}]", lambda match: f"%{ord(match[0]):02X}", text)
