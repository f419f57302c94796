"""Verdicts as Markdown or as workflow annotations, within what GitHub shows."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate

from lcsdiff.policy.verdict import Verdict, label
from lcsdiff.reports.check_text import aside, folds, largest, name_of, summary, waivers
from lcsdiff.text import shown

_FILES_IN_MARKDOWN = 100
_FILES_IN_NOTICE = 10
_MARKDOWN_BYTES = 65_000  # a comment takes 65,536 characters
_SUMMARY_CHARACTERS = 1000  # a reason can be of any length
_ANNOTATIONS_OF_A_KIND = 10  # it drops the others in silence
_ANNOTATION_CHARACTERS = 4000  # its runner cuts one off at 4,096
_CUT = "\n... and {} more lines; --format json has all"


def markdown(verdicts: Sequence[Verdict]) -> Iterator[str]:
    """Where there is too much, short sections stay whole and long ones share the rest."""
    sections = [section for verdict in verdicts for section in _sections(verdict)]
    room = _MARKDOWN_BYTES
    for done, section in enumerate(sorted(sections, key=_size)):
        share = room // (len(sections) - done)
        if _size(section) > share:
            spare = share - _size([_CUT.format(len(section))])
            fitting = sum(size <= spare for size in accumulate(_size([line]) for line in section))
            section[fitting:] = [_CUT.format(len(section) - fitting)] * (spare >= 0)
        room -= _size(section)
    return (line for section in sections for line in section)


def annotations(verdicts: Sequence[Verdict]) -> Iterator[str]:
    summaries = [(_summary_notice(verdict), "") for verdict in verdicts]
    kinds: dict[str, list[tuple[list[str], str]]] = {"error": [], "warning": [], "notice": []}
    for verdict in verdicts:
        failure = "warning" if verdict.allowed else "error"
        for level, findings in (
            (failure, verdict.violations),
            ("warning", (*verdict.warnings, *verdict.notes)),
        ):
            for finding in findings:
                place = f",file={_workflow(shown(finding.path), '%:,')}" if finding.path else ""
                kinds[level].append(([finding.message], place))
        kinds["notice"] += (([line], "") for line in waivers(verdict))
    kinds["notice"][:0] = summaries
    # Released reports have the notices last, but the verdict must lead one that is cut.
    is_cut = any(len(listed) > _ANNOTATIONS_OF_A_KIND for listed in kinds.values())
    for level in sorted(kinds, key=lambda level: not (is_cut and level == "notice")):
        if len(listed := kinds[level]) > _ANNOTATIONS_OF_A_KIND:
            rest = [lines[0] for lines, _ in listed[_ANNOTATIONS_OF_A_KIND - 1 :]]
            listed[-len(rest) :] = [([f"and {len(rest)} more:", *rest], "")]
        yield from (_annotation(level, lines, place) for lines, place in listed)


def _sections(verdict: Verdict) -> Iterator[list[str]]:
    yield [f"### Change size: {_markdown(summary(verdict)[:_SUMMARY_CHARACTERS])}\n"]
    for kind, findings in (
        ("Error", verdict.violations),
        ("Warning", (*verdict.warnings, *verdict.notes)),
    ):
        yield [f"- **{kind}:** {_markdown(finding.message)}" for finding in findings]
    yield [f"- {_markdown(line.strip())}" for line in (*folds(verdict), *waivers(verdict))]
    yield [f"\n{_markdown(line)}" for line in verdict.advice if not verdict.ok]
    tables = list(_markdown_table(verdict)) if verdict.parts is None else []
    for part in verdict.parts or ():
        if part.commit and not part.ok:
            tables += f"\n#### {_markdown(label(part.commit))}", *_markdown_table(part)
    yield tables


def _size(lines: Sequence[str]) -> int:
    return sum(len(line.encode(errors="backslashreplace")) + 1 for line in lines)


def _summary_notice(verdict: Verdict) -> list[str]:
    listed, rest = largest([file for file in verdict.files if file.exempt], _FILES_IN_NOTICE)
    exempt = (f"{name_of(file)}: {aside(file)}" for file in listed)
    return [
        summary(verdict),
        *(() if verdict.ok else verdict.advice),
        *folds(verdict),
        *exempt,
        *rest,
    ]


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


def _markdown(text: str) -> str:
    """As character references, marks cannot open a tag, a link or emphasis, or end a cell."""
    marks = r"[^\w ./,()=+:-]|:(?! )|(?<=www)\.|(?<![^\W_])_|_(?![^\W_])"
    return re.sub(marks, lambda match: f"&#{ord(match[0])};", text)


def _workflow(text: str, special: str = "%") -> str:
    return re.sub(f"[\r\n{special}]", lambda match: f"%{ord(match[0]):02X}", text)
