"""`--stat`, `--numstat` and `--shortstat`, laid out as git's are."""

from collections.abc import Sequence
from typing import NamedTuple

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.words import common_start
from lcsdiff.text import cells, plural, quote, shown
from lcsdiff.views.header import names
from lcsdiff.views.style import ViewOptions

_MIN_BAR = 6


class Stat(NamedTuple):
    old_name: bytes
    new_name: bytes
    added: int
    removed: int
    sizes: tuple[int, int] | None  # of a binary file; zeros when only its name or mode changed
    unmerged: bool


def stat_of(diff: FileDiff, view: ViewOptions) -> Stat:
    sizes = None
    if diff.binary:
        old, new = diff.binary
        sizes = (0, 0) if old == new else (len(old), len(new))
    added, removed, _ = diff.counts
    return Stat(*names(diff.pair, view), added, removed, sizes, diff.pair.relation == "unmerged")


def numstat(stats: Sequence[Stat], view: ViewOptions, *, nul: bool) -> bytes:
    out = []
    for stat in stats:
        out.append(b"-\t-\t" if stat.sizes else b"%d\t%d\t" % (stat.added, stat.removed))
        if not nul:
            name = _name(stat, view)
            out.append((shown(name).encode() if view.watched else name) + b"\n")
        elif stat.old_name == stat.new_name:
            out.append(stat.new_name + b"\0")
        else:
            out.append(b"\0%s\0%s\0" % stat[:2])
    return b"".join(out)


def shortstat(stats: Sequence[Stat]) -> bytes:
    if not stats:
        return b""
    files = sum(not stat.unmerged for stat in stats)
    added, removed = sum(stat.added for stat in stats), sum(stat.removed for stat in stats)
    parts = [f" {plural(files, 'file')} changed"]
    if files and (added or not removed):
        parts.append(f"{plural(added, 'insertion')}(+)")
    if files and (removed or not added):
        parts.append(f"{plural(removed, 'deletion')}(-)")
    return ", ".join(parts).encode() + b"\n"


def stat_table(stats: Sequence[Stat], view: ViewOptions, width: int) -> bytes:
    if not stats:
        return b""
    palette = view.palette
    labels = [shown(_name(stat, view)) for stat in stats]
    most = max(stat.added + stat.removed for stat in stats)
    digits = max(len(str(most)), len("Bin") * any(stat.sizes for stat in stats))
    wanted = max([most, *(len("{} -> {} bytes".format(*s.sizes)) for s in stats if s.sizes)])
    name_width, bar_width = _share(width, digits, max(map(cells, labels)), wanted)
    out = []
    for stat, label in zip(stats, labels, strict=True):
        if stat.unmerged:
            rest = "Unmerged"
        elif stat.sizes:
            before = palette.paint(palette.old, str(stat.sizes[0]))
            after = palette.paint(palette.new, str(stat.sizes[1]))
            rest = f"{'Bin':>{digits}}" + (f" {before} -> {after} bytes" if any(stat.sizes) else "")
        else:
            plus, minus = bar(stat.added, stat.removed, most, bar_width)
            marks = palette.paint(palette.new, plus) + palette.paint(palette.old, minus)
            rest = f"{stat.added + stat.removed:>{digits}} {marks}".rstrip()
        out.append(f" {_fit(label, name_width)} | {rest}\n")
    return "".join(out).encode() + shortstat(stats)


def bar(added: int, removed: int, most: int, width: int) -> tuple[str, str]:
    """Pluses and minuses, scaled so that `most` fills the width and no count vanishes."""

    def scale(count: int) -> int:
        return count and 1 + count * (width - 1) // most

    if most >= width:
        total = max(scale(added + removed), bool(added) + bool(removed))
        added = scale(added) if added < removed else total - scale(removed)
        removed = total - added
    return "+" * added, "-" * removed


def _share(width: int, digits: int, name: int, bar: int) -> tuple[int, int]:
    """When names and bars do not both fit, bars get about three eighths."""
    frame = digits + len("  |   ")
    width = max(width, 16 + frame)
    if name + bar + frame <= width:
        return name, bar
    if bar > width * 3 // 8 - frame:
        bar = max(width * 3 // 8 - frame, _MIN_BAR)
    name = min(name, width - frame - bar)
    return name, width - frame - name


def _fit(label: str, width: int) -> str:
    if cells(label) > width:
        while cells(label) > max(width - len("..."), 0):
            label = label[1:]
        label = "..." + label[max(label.find("/"), 0) :]
    return label + " " * (width - cells(label))


def _name(stat: Stat, view: ViewOptions) -> bytes:
    """A rename shows its common folders once: `src/{a => b}/x.py`."""
    old, new = (quote(name, non_ascii=view.quote_path) for name in stat[:2])
    if old == new:
        return new
    if (old, new) != stat[:2]:
        return b"%s => %s" % (old, new)
    head = old.rfind(b"/", 0, common_start(old, new)) + 1
    shared = max(head - 1, 0)  # one slash may end the head and start the tail
    old_back, new_back = old[shared:][::-1], new[shared:][::-1]
    tail = old_back.rfind(b"/", 0, common_start(old_back, new_back)) + 1
    middle = b"%s => %s" % (old[head : len(old) - tail], new[head : len(new) - tail])
    return b"%s{%s}%s" % (old[:head], middle, old[len(old) - tail :]) if head or tail else middle
