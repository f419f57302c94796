"""The choices that decide how a diff looks."""

from typing import NamedTuple

HIGHLIGHTS = ("word", "char", "none")


class Palette(NamedTuple):
    """Escape sequences. The names are git's `color.diff.*` slots, in lower case."""

    reset: str = ""
    meta: str = ""
    frag: str = ""
    func: str = ""
    context: str = ""
    old: str = ""
    new: str = ""
    oldmoved: str = ""
    newmoved: str = ""
    whitespace: str = ""
    emphasis: str = ""
    faint: str = ""

    def paint(self, color: str, text: str) -> str:
        return f"{color}{text}{self.reset}" if color and text else text


PLAIN = Palette()
# Only the terminal's own colours, and reverse video: these read on light and dark alike.
COLORS = Palette(
    reset="\x1b[m",
    meta="\x1b[1m",
    frag="\x1b[36m",
    old="\x1b[31m",
    new="\x1b[32m",
    oldmoved="\x1b[1;35m",
    newmoved="\x1b[1;36m",
    whitespace="\x1b[41m",
    emphasis="\x1b[7m",
    faint="\x1b[2m",
)


class ViewOptions(NamedTuple):
    format: str = "unified"
    palette: Palette = PLAIN
    watched: bool = False  # a person is looking at the output
    highlight: str = "word"
    moved: bool = True
    columns: int = 0  # 0 when unknown
    src_prefix: bytes = b"a/"
    dst_prefix: bytes = b"b/"
    folder: bytes = b""  # taken off the front of every path
    quote_path: bool = True
    suppress_blank_empty: bool = False
    full_index: bool = False
    binary: bool = False
    whole_files: bool = True  # the HTML page holds unchanged lines too

    @property
    def is_patch(self) -> bool:
        """The exact bytes, for a program."""
        return self.format == "unified" and not self.palette.reset and not self.watched

    @property
    def marks_moves(self) -> bool:
        return self.moved and self.shows_marks

    @property
    def shows_marks(self) -> bool:
        return bool(self.palette.reset) or self.format in ("json", "html")

    @property
    def word_unit(self) -> str:
        return self.highlight if self.shows_marks else "none"
