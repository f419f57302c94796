"""A verdict as text for people."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from lcsdiff.policy.counts import FileCount, folded_in
from lcsdiff.policy.verdict import Finding, Verdict, label
from lcsdiff.text import one_line, plural, shown_name
from lcsdiff.views.formats.stat import bar
from lcsdiff.views.style import Palette

_FILES_ON_PASS = 10
_FILES_ON_FAILURE = 20
_BAR_WIDTH = 20
_REPEATS_NAMED = 5
_FOLDS = {"layout": "layout", "repeat": "repeats", "move": "moved"}


def text_report(verdict: Verdict, palette: Palette, *, every_file: bool) -> Iterator[str]:
    if verdict.parts is None:
        yield from file_table(verdict, palette, every_file=every_file)
        yield from _findings(verdict.violations, verdict.warnings, palette)
    for part in verdict.parts or ():
        if part.commit and (every_file or not part.ok or part.warnings):
            yield palette.paint(palette.meta, f"commit {label(part.commit)}")
            if every_file or not part.ok:
                yield from file_table(part, palette, every_file=every_file)
            yield from _findings([] if part.ok else part.violations, part.warnings, palette)
    yield from _findings([], verdict.notes, palette)
    yield from folds(verdict)
    yield from waivers(verdict)
    if verdict.checked:
        yield f"lcsdiff: {summary(verdict)}"
    if not verdict.ok:
        yield from verdict.advice


def folds(verdict: Verdict) -> Iterator[str]:
    if not (folded := folded_in(verdict.files)) or not folded.lines:
        return
    kinds = (f"{folded.lines[kind]} {said}" for kind, said in _FOLDS.items() if folded.lines[kind])
    yield f"folded: {plural(folded.lines.total(), 'line')} ({', '.join(kinds)})"
    for said, places in folded.repeats.most_common(_REPEATS_NAMED):
        yield f"  {said}  ({plural(places, 'place')})"
    if (more := len(folded.repeats) - _REPEATS_NAMED) > 0:
        yield f"  and {plural(more, 'more repeat')}"


def waivers(verdict: Verdict) -> Iterator[str]:
    for part in verdict.waived:
        assert part.commit
        yield f"allowed: {label(part.commit)}, {_bulk(part)}. Reason: {one_line(part.allowed)}"


def waived_totals(verdict: Verdict) -> dict[str, int]:
    """Empty where nothing was waived."""
    freed = [verdict] if verdict.allowed and verdict.violations else verdict.waived
    return {key: sum(part.totals[key] for part in freed) for key in verdict.totals if freed}


def _findings(
    violations: Iterable[Finding], warnings: Iterable[Finding], palette: Palette
) -> Iterator[str]:
    yield from (f"{palette.paint(palette.old, 'error:')} {found.message}" for found in violations)
    yield from (f"{palette.paint(palette.meta, 'warning:')} {found.message}" for found in warnings)


def file_table(verdict: Verdict, palette: Palette, *, every_file: bool) -> Iterator[str]:
    most_files = _FILES_ON_FAILURE if verdict.violations else _FILES_ON_PASS
    listed, rest = largest(verdict.files, len(verdict.files) if every_file else most_files)
    digits = len(str(max((max(file.raw[:2]) for file in listed), default=0))) + 1
    most = max((file.size for file in listed), default=0)
    for file in listed:
        added = palette.paint(palette.new, f"{f'+{file.raw.added}':>{digits}}")
        removed = palette.paint(palette.old, f"{f'-{file.raw.removed}':>{digits}}")
        drawn = ""
        if verdict.violations:
            plus, minus = bar(file.charged.added, file.charged.removed, most, _BAR_WIDTH)
            drawn = palette.paint(palette.new, plus) + palette.paint(palette.old, minus)
            drawn += " " * (min(most, _BAR_WIDTH) - len(plus + minus) + 2)
        remark = palette.paint(palette.faint, f"  ({said})") if (said := aside(file)) else ""
        yield f"  {added} {removed}  {drawn}{name_of(file)}{remark}"
    yield from (f"  {line} (--verbose lists them)" for line in rest)


def largest(files: Sequence[FileCount], most: int) -> tuple[list[FileCount], list[str]]:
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


def size_in_words(verdict: Verdict) -> str:
    totals = verdict.totals
    return (
        f"{plural(totals['changed'], 'changed line')} (+{totals['added']} -{totals['removed']}) "
        f"in {plural(totals['files'], 'file')}"
    )


def _bulk(verdict: Verdict) -> str:
    size = size_in_words(verdict)
    if heavy := sum(found.key == "max-file-bytes" for found in verdict.violations):
        size += f", and too many bytes in {plural(heavy, 'file')}"
    return size


def summary(verdict: Verdict) -> str:
    if not verdict.checked:
        return "nothing was checked"
    size = _bulk(verdict)
    if verdict.parts is not None:
        commits, faulty = plural(len(verdict.parts), "commit"), sum(not p.ok for p in verdict.parts)
        size = f"{faulty} of {commits}" if faulty else f"{commits}, {size}"
    if verdict.violations and verdict.allowed:
        return f"allowed, {size}. Reason: {one_line(verdict.allowed)}"
    if verdict.waived:
        size += f"; {plural(waived_totals(verdict)['changed'], 'changed line')} waived"
    return f"{'ok' if verdict.ok else 'too large'}, {size}"


def name_of(file: FileCount) -> str:
    name = shown_name(file.pair.path)
    return f"{shown_name(file.pair.old.path)} => {name}" if file.pair.relation else name


def aside(file: FileCount) -> str:
    said = [file.remark] if file.remark else []
    if file.exempt:
        said.append(f"exempt: {file.exempt}")
    elif file.charged[:2] != file.raw[:2]:
        said.append(f"charged +{file.charged.added} -{file.charged.removed}")
    return "; ".join(said)
