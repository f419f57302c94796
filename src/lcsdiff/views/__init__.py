"""A FileDiff in, bytes out. Each view is imported only when it is asked for."""

from importlib import import_module

from lcsdiff.diff.files import FileDiff
from lcsdiff.diff.moves import Moved, moves_among
from lcsdiff.views.style import ViewOptions

_MODULES = {
    "unified": "unified",
    "listing": "listing",
    "numbered": "numbered",
    "side-by-side": "side_by_side",
    "json": "json_lines",
    "html": "html",
}
FORMATS = tuple(_MODULES)
FOR_PEOPLE = tuple(name for name in FORMATS if name not in ("json", "html"))


def render(diff: FileDiff, view: ViewOptions, moved: Moved | None = None) -> bytes:
    """Without `moved`, blocks that moved within this one file are found here."""
    if view.word_diff:
        from lcsdiff.views.words import render_words

        return render_words(diff, view)
    if view.is_patch:
        from lcsdiff.views.patch import render_patch

        return render_patch(diff, view)
    if moved is None:
        [moved] = moves_among([diff.lines if view.marks_moves else None])
    text: str = import_module(f"{__name__}.{_MODULES[view.format]}").render(diff, view, moved)
    return text.encode()
