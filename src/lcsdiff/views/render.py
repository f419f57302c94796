"""Pick the format that draws a FileDiff. Each is imported only when it is asked for."""

from collections import Counter
from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from lcsdiff.diff.files import FileDiff
from lcsdiff.views.header import names
from lcsdiff.views.style import ViewOptions

if TYPE_CHECKING:
    from lcsdiff.views.painting.details import Found

_SYNTAX_LINES_IN_A_CHANGE = 150_000
_FILES_WORTH_JOINING = 10
_MODULES = {
    "unified": "unified",
    "pretty": "pretty",
    "listing": "listing",
    "numbered": "numbered",
    "side-by-side": "side_by_side",
    "json": "json_lines",
    "html": "html.page",
}


class Prepared(NamedTuple):
    files: list[tuple[ViewOptions, "Found"]]
    summary: bytes = b""  # of the fold, to come before them
    notes: Sequence[str] = ()


def prepared(diffs: Sequence[FileDiff], views: Sequence[ViewOptions]) -> Prepared:
    """For each file of one change: its share of the syntax colours, and its moves and folds."""
    both = list(zip(diffs, views, strict=True))
    shares, left = [], _SYNTAX_LINES_IN_A_CHANGE
    for diff, view in both:
        hunks = diff.lines.hunks if diff.lines else []
        if diff.lines and view.format == "html" and view.whole_files:
            hunks = [diff.lines.whole()]
        wanted = sum(hunk.new_end - hunk.new_start for hunk in hunks) + diff.counts.removed
        shares.append(view if left > 0 else view._replace(syntax_lines=0))
        left -= min(wanted, view.syntax_lines)
    if views and views[0].folds:
        from lcsdiff.views.folding import folded

        found, summary, notes = folded(diffs, views[0])
        return Prepared(list(zip(shares, found, strict=True)), summary.encode(), notes)
    from lcsdiff.fold.moves import moves_among
    from lcsdiff.views.painting.details import Found

    files = [(names(d.pair, view)[1], d.lines if view.marks_moves else None) for d, view in both]
    return Prepared(list(zip(shares, map(Found, moves_among(files)), strict=True)))


def render(diff: FileDiff, view: ViewOptions, found: "Found | None" = None) -> bytes:
    """Without `found`, this one file is taken for the whole change."""
    if view.word_diff:
        from lcsdiff.views.formats.word_diff import render_words

        return render_words(diff, view)
    if view.is_patch:
        from lcsdiff.views.formats.patch import render_patch

        return render_patch(diff, view)
    if found is None:
        [(_, found)] = prepared([diff], [view]).files
    if found.folded and view.is_tinted:
        from lcsdiff.views.painting.only_new import only_new

        if not (left := only_new(diff, found.folded, view.context)):
            return b""
        diff = left
    chosen = import_module(f"lcsdiff.views.formats.{_MODULES[view.format]}")
    text: str = chosen.render(diff, view, found)
    return text.encode()


def warm_up(paths: Iterable[bytes], view: ViewOptions) -> None:
    """Before forking, or each child would load these for itself; and while git answers."""
    if not view.is_patch:
        import_module(f"lcsdiff.views.formats.{_MODULES[view.format]}")
        import_module("lcsdiff.fold.moves")
    if view.syntax_lines and (view.format == "html" or (view.is_tinted and view.palette.reset)):
        from lcsdiff.views.syntax.choice import lexer_for
        from lcsdiff.views.syntax.lexing import lexing_named

        for name, files in Counter(map(lexer_for, paths)).items():
            if (lexing := lexing_named(name)) and files >= _FILES_WORTH_JOINING:
                lexing.hurry()
