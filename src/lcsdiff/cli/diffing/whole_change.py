"""Print a whole change, of any number of files."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, closing
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from lcsdiff.cli.diffing.by_git import ByGit
from lcsdiff.cli.diffing.one_file import Rendered, attempt, diffs_of, draw, notes_on, render_pair
from lcsdiff.cli.diffing.settings import Setup
from lcsdiff.cli.options.diffing import ChangeFlags
from lcsdiff.cli.terminal.output import TROUBLE, complain, terminal, with_progress, write
from lcsdiff.diff.files import FileDiff, Source, count_file
from lcsdiff.errors import LcsdiffError
from lcsdiff.model import FilePair
from lcsdiff.parallel import ordered_map
from lcsdiff.views.formats import stat
from lcsdiff.views.render import prepared, warm_up
from lcsdiff.views.style import ViewOptions

if TYPE_CHECKING:
    from lcsdiff.views.painting.details import Found

Item = TypeVar("Item")
Result = TypeVar("Result")

_USUAL_STAT_WIDTH = 80


class Outcome(NamedTuple):
    differs: bool
    failed: bool

    def status(self, *, report_difference: bool) -> int:
        return TROUBLE if self.failed else int(self.differs and report_difference)


def show_change(
    pairs: Sequence[FilePair],
    source: Source,
    setup: Setup,
    flags: ChangeFlags,
    pager: AbstractContextManager[None] | None = None,
    by_git: ByGit = lambda _: None,
) -> Outcome:
    if setup.view.format == "html" and terminal().is_tty:
        raise LcsdiffError("the page is not for a terminal; add > change.html, then open that")
    complain(*setup.notes)
    differs = failed = False
    # The results end before the pager is waited for, as forked children hold its pipe open.
    with ExitStack() as paging, closing(_results(pairs, source, setup, flags, by_git)) as results:
        for result in results:
            if result.output and pager:  # not sooner, so that progress can show until now
                paging.enter_context(pager)
                pager = None
            write(result.output)
            complain(*result.notes)
            differs, failed = differs or result.differs, failed or result.failed
    return Outcome(differs, failed)


def _results(
    pairs: Sequence[FilePair], source: Source, setup: Setup, flags: ChangeFlags, by_git: ByGit
) -> Generator[Rendered, None, None]:
    summarised = flags.stat or flags.numstat or flags.shortstat
    implied = not summarised or flags.given(ChangeFlags.unified) or flags.binary  # as for git
    patch = (implied if flags.patch is None else flags.patch) and not flags.quiet
    if summarised or not patch:
        yield from _summaries(pairs, source, setup, ChangeFlags() if flags.quiet else flags, patch)
    if not patch:
        return
    is_shared = setup.view.marks_moves or setup.view.is_tinted
    if setup.view.format == "html" or setup.view.folds or (is_shared and len(pairs) > 1):
        yield from _drawn_together(pairs, source, setup, by_git)
    else:
        yield from _streamed(
            lambda pair: by_git(pair) or render_pair(pair, source, setup), pairs, "Comparing files"
        )


def _summaries(
    pairs: Sequence[FilePair], source: Source, setup: Setup, flags: ChangeFlags, patch_follows: bool
) -> Iterator[Rendered]:
    view = setup.view

    def count(pair: FilePair) -> tuple[stat.Stat | None, list[str]]:
        diff = count_file(pair, source, setup.diff)
        return stat.stat_of(diff, view) if diff.differs else None, notes_on(diff, view)

    stats = []
    for result in _gathered(lambda pair: attempt(pair, lambda: count(pair)), pairs):
        told = result if isinstance(result, Rendered) else Rendered(notes=result[1])
        if not patch_follows:  # or the patch will tell it
            yield told
        if not isinstance(result, Rendered) and result[0]:
            stats.append(result[0])
    out = []
    if flags.numstat:
        out.append(stat.numstat(stats, view, nul=flags.null))
    if width := flags.stat:
        if width is True:
            width = (view.columns or _USUAL_STAT_WIDTH) - len(view.line_prefix)
        out.append(stat.stat_table(stats, view, width))
    if flags.shortstat:
        out.append(stat.shortstat(stats))
    if stats and patch_follows:
        out.append(b"\0" if flags.null else b"\n")
    yield Rendered(view.prefixed(b"".join(out)), differs=bool(stats))


def _drawn_together(
    pairs: Sequence[FilePair], source: Source, setup: Setup, by_git: ByGit
) -> Iterator[Rendered]:
    """Diff every file before drawing any, since a block may have moved from one to another."""
    results = _gathered(lambda pair: attempt(pair, lambda: diffs_of(pair, source, setup)), pairs)
    yield from (result for result in results if isinstance(result, Rendered))
    diffs = [diff for result in results if not isinstance(result, Rendered) for diff in result]
    view, frame = setup.view, (b"", b"")
    if view.format == "html":
        from lcsdiff.views.formats.html import page

        view, frame = view._replace(whole_files=page.can_hold_whole(diffs)), page.frame(view.title)
    warm_up((diff.pair.path for diff in diffs), view)
    files, summary, notes = prepared(diffs, [view] * len(diffs))
    items = list(zip(diffs, files, strict=True))

    def draw_one(item: tuple[FileDiff, tuple[ViewOptions, "Found"]]) -> Rendered:
        diff, (view, found) = item
        return by_git(diff.pair) or attempt(diff.pair, lambda: draw([diff], view, found))

    yield Rendered(frame[0] + view.prefixed(summary), notes)
    yield from _streamed(draw_one, items, "Drawing files")
    yield Rendered(frame[1])


def _gathered(function: Callable[[FilePair], Result], pairs: Sequence[FilePair]) -> list[Result]:
    return list(with_progress(ordered_map(function, pairs), len(pairs), "Comparing files"))


def _streamed(
    function: Callable[[Item], Rendered], items: Sequence[Item], label: str
) -> Iterator[Rendered]:
    """Output that a person watches arrive is its own progress."""
    with closing(ordered_map(function, items)) as results:
        yield from results if terminal().is_tty else with_progress(results, len(items), label)
