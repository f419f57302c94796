"""The choices that decide how a diff looks."""

from collections.abc import Mapping
from typing import NamedTuple

FOR_PEOPLE = ("unified", "pretty", "listing", "numbered", "side-by-side")
FORMATS = (*FOR_PEOPLE, "json", "html")
GROUNDS = ("auto", "dark", "light")
HIGHLIGHTS = ("word", "char", "none")
WORD_DIFFS = ("plain", "color", "porcelain")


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
    respaced: str = ""  # a line in which only whitespace changed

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
    respaced="\x1b[2m",
)
COLORBLIND = COLORS._replace(
    old="\x1b[33m", new="\x1b[36m", frag="\x1b[2m", oldmoved="\x1b[1;33m", whitespace="\x1b[43m"
)


class ViewOptions(NamedTuple):
    format: str = "unified"
    palette: Palette = PLAIN
    watched: bool = False  # a person is looking at the output
    highlight: str = "word"
    moved: bool = True
    folds: bool = False
    context: int = 3  # round the lines that a fold leaves
    title: str = ""  # of the page
    columns: int = 0  # 0 when unknown
    src_prefix: bytes = b"a/"
    dst_prefix: bytes = b"b/"
    folder: bytes = b""  # taken off the front of every path
    quote_path: bool = True
    suppress_blank_empty: bool = False
    full_index: bool = False
    binary: bool = False
    word_diff: str = ""  # one of WORD_DIFFS
    word_regex: str = ""  # for this run
    usual_words: str = ""  # diff.wordRegex
    whitespace: str = ""  # core.whitespace
    checked_signs: str = "+"  # of the lines in which whitespace errors are shown
    signs: Mapping[str, str] = {" ": " ", "-": "-", "+": "+"}
    line_prefix: bytes = b""
    labels: tuple[bytes, ...] = ()  # in place of the names
    headings: bool = True
    has_header: bool = True
    keeps_text: bool = False  # not even a CR or a BOM is hidden
    whole_files: bool = True  # the HTML page holds unchanged lines too
    syntax_lines: int = 40_000  # how many of a file's may get syntax colours
    colors: int = 16  # that the terminal has
    is_light: bool = False
    is_colorblind: bool = False
    style: str = ""  # of Pygments, for the syntax colours
    has_gutter: bool = True
    tab_width: int = 4
    link_start: str = ""  # of a file's URL; empty for no links
    link_folder: bytes = b""
    link_to_line: str = ""  # between that and a line's number

    @property
    def is_patch(self) -> bool:
        """The exact bytes, for a program."""
        return self.format == "unified" and not self.palette.reset and not self.watched

    @property
    def is_data(self) -> bool:
        """It has a form of its own, which no option of git's can reshape."""
        return self.format in ("json", "html")

    @property
    def is_tinted(self) -> bool:
        return self.format in ("pretty", "side-by-side")

    @property
    def marks_moves(self) -> bool:
        return self.moved and (self.shows_marks or self.is_tinted) and not self.word_diff

    @property
    def shows_marks(self) -> bool:
        return bool(self.palette.reset) or self.is_data

    @property
    def word_unit(self) -> str:
        return self.highlight if self.shows_marks else "none"

    def prefixed(self, output: bytes) -> bytes:
        if not self.line_prefix or not output:
            return output
        return self.line_prefix + output[:-1].replace(b"\n", b"\n" + self.line_prefix) + output[-1:]
