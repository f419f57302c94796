"""A verdict as text, JSON, Markdown or GitHub annotations."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from lcsdiff.policy.counting import FileCount
from lcsdiff.policy.verdict import Finding, Verdict
from lcsdiff.text import json_text, one_line, plural, shown_name
from lcsdiff.views.stat import bar
from lcsdiff.views.style import Palette

_FILES_ON_PASS = 10
_FILES_ON_FAILURE = 20
_FILES_IN_MARKDOWN = 100
_BAR_WIDTH = 20
_NEXT_STEPS = (
    "Split the change into smaller ones (git restore --staged, git add -p, git rebase -i),",
    'or let this one through with a reason: put LCSDIFF_ALLOW="why" before the command.',
)


def text_report(verdict: Verdict, palette: Palette, *, every_file: bool) -> Iterator[str]:
    most_files = _FILES_ON_FAILURE if verdict.violations else _FILES_ON_PASS
    listed, rest = _largest(verdict.files, len(verdict.files) if every_file else most_files)
    digits = len(str(max((max(file.raw[:2]) for file in listed), default=0))) + 1
    largest = max((file.size for file in listed), default=0)
    for file in listed:
        added = palette.paint(palette.new, f"{f'+{file.raw.added}':>{digits}}")
        removed = palette.paint(palette.old, f"{f'-{file.raw.removed}':>{digits}}")
        drawn = ""
        if verdict.violations:
            plus, minus = bar(*file.charged[:2], largest, _BAR_WIDTH)
            drawn = palette.paint(palette.new, plus) + palette.paint(palette.old, minus)
            drawn += " " * (min(largest, _BAR_WIDTH) - len(plus + minus) + 2)
        aside = palette.paint(palette.faint, f"  ({said})") if (said := _aside(file)) else ""
        yield f"  {added} {removed}  {drawn}{_name(file)}{aside}"
    yield from (f"  {line} (--verbose lists them)" for line in rest)
    for finding in verdict.violations:
        yield f"{palette.paint(palette.old, 'error:')} {finding.message}"
    for finding in verdict.warnings:
        yield f"{palette.paint(palette.meta, 'warning:')} {finding.message}"
    if verdict.checked:
        yield f"lcsdiff: {_summary(verdict)}"
    if not verdict.ok:
        yield from _NEXT_STEPS


def json_report(verdict: Verdict) -> Iterator[str]:
    import json

    yield json.dumps(
        {
            "ok": verdict.ok,
            "files": [_file_fields(file) for file in verdict.files],
            "totals": verdict.totals,
            "violations": [_finding_fields(finding) for finding in verdict.violations],
            "warnings": [_finding_fields(finding) for finding in verdict.warnings],
            "allowed": verdict.allowed or None,
        }
    )


def markdown_report(verdict: Verdict) -> Iterator[str]:
    yield f"### Change size: {_markdown(_summary(verdict))}\n"
    for label, findings in ("Error", verdict.violations), ("Warning", verdict.warnings):
        yield from (f"- **{label}:** {_markdown(finding.message)}" for finding in findings)
    listed, rest = _largest(verdict.files, _FILES_IN_MARKDOWN)
    if listed:
        yield "\n| File | Added | Removed | Charged | Note |\n|---|--:|--:|--:|---|"
    for file in listed:
        name = f"<code>{_markdown(_name(file))}</code>"
        yield f"| {name} | {file.raw.added} | {file.raw.removed} | {file.size} | {_aside(file)} |"
    yield from (f"\n{line}" for line in rest)


def github_report(verdict: Verdict) -> Iterator[str]:
    failure = "warning" if verdict.allowed else "error"
    for level, findings in (failure, verdict.violations), ("warning", verdict.warnings):
        for finding in findings:
            place = f",file={_workflow(shown_name(finding.path), '%:,')}" if finding.path else ""
            yield f"::{level} title=lcsdiff{place}::{_workflow(finding.message)}"
    exempt = "".join(f"\n{_name(file)}: {_aside(file)}" for file in verdict.files if file.exempt)
    yield f"::notice title=lcsdiff::{_workflow(_summary(verdict) + exempt)}"


FOR_PROGRAMS: dict[str, Callable[[Verdict], Iterator[str]]] = {
    "json": json_report,
    "markdown": markdown_report,
    "github": github_report,
}


def _largest(files: Sequence[FileCount], most: int) -> tuple[list[FileCount], list[str]]:
    """Up to `most` charged files, as many for each exemption, and a line on each remainder."""
    seen: Counter[str | None] = Counter()
    listed = []
    for file in sorted(files, key=lambda file: (bool(file.exempt), -file.size)):
        seen[file.exempt] += 1
        if seen[file.exempt] <= most:
            listed.append(file)
    rest = [
        f"and {plural(count - most, 'more file')}" + (f", exempt: {reason}" if reason else "")
        for reason, count in seen.items()
        if count > most
    ]
    return listed, rest


def _summary(verdict: Verdict) -> str:
    if not verdict.checked:
        return "nothing was checked"
    totals = verdict.totals
    size = (
        f"{plural(totals['changed'], 'changed line')} (+{totals['added']} -{totals['removed']}) "
        f"in {plural(totals['files'], 'file')}"
    )
    if verdict.violations and verdict.allowed:
        return f"allowed, {size}. Reason: {one_line(verdict.allowed)}"
    return f"{'ok' if verdict.ok else 'too large'}, {size}"


def _name(file: FileCount) -> str:
    name = shown_name(file.pair.path)
    return f"{shown_name(file.pair.old.path)} => {name}" if file.pair.relation else name


def _aside(file: FileCount) -> str:
    said = [file.remark] if file.remark else []
    if file.exempt:
        said.append(f"exempt: {file.exempt}")
    elif file.charged[:2] != file.raw[:2]:
        said.append(f"charged +{file.charged.added} -{file.charged.removed}")
    return "; ".join(said)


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
    }


def _markdown(text: str) -> str:
    """As character references, marks cannot open a tag, a link or emphasis, or end a cell."""
    marks = r"[^\w ./,()=+:-]|:(?! )|(?<=www)\.|(?<![^\W_])_|_(?![^\W_])"
    return re.sub(marks, lambda match: f"&#{ord(match[0])};", text)


def _workflow(text: str, special: str = "%") -> str:
    return re.sub(f"[\r\n{special}]", lambda match: f"%{ord(match[0]):02X}", text)
