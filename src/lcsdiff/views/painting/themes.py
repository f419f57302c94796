"""The colours of the views that tint their lines: for dark and light, in as many as there are."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from lcsdiff.views.style import Palette

# A line is context, removed, added, moved away or moved here.
KINDS = " -+<>"

# Each colour is true colour, and its stand-in among the 256.
_Color = tuple[int, int]
_DARK: Mapping[str, _Color] = {
    "-": (0x42171C, 52), "-!": (0x7D242C, 88), "-#": (0xF47067, 210),
    "+": (0x13301F, 22), "+!": (0x1C5530, 28), "+#": (0x6BC46D, 114),
    "<": (0x35213F, 53), "<!": (0x613875, 90), "<#": (0xC69BF0, 183),
    ">": (0x122E42, 17), ">!": (0x1A517A, 25), ">#": (0x6CB6FF, 117),
    "text": (0xE6EDF3, 255), "faint": (0x8B949E, 246), "rule": (0x4A525C, 240),
    "k": (0xFF9B94, 217), "s": (0xB5DCFF, 153), "c": (0x9EA9B5, 249),
    "n": (0xFFC680, 222), "d": (0xDDBDFF, 183),
}  # fmt: skip
_LIGHT: Mapping[str, _Color] = {
    "-": (0xFFEBE9, 224), "-!": (0xFFBDB8, 217), "-#": (0xB31D28, 124),
    "+": (0xE0FBE6, 194), "+!": (0x9FEBB0, 157), "+#": (0x116329, 22),
    "<": (0xF5EBFF, 225), "<!": (0xDDC2FA, 183), "<#": (0x6E40C9, 55),
    ">": (0xE1F1FF, 195), ">!": (0xAED7FF, 153), ">#": (0x0550AE, 25),
    "text": (0x1F2328, 234), "faint": (0x656D76, 242), "rule": (0xB8C0C8, 250),
    "k": (0xA40E26, 88), "s": (0x0A3D8F, 18), "c": (0x59636E, 240),
    "n": (0x7D3A00, 94), "d": (0x5E2CA5, 55),
}  # fmt: skip
_BASIC_SYNTAX = {"k": "35", "s": "33", "c": "2", "n": "36", "d": "34"}


class Theme(NamedTuple):
    """Escape sequences, by the kind of line."""

    line: Mapping[str, str]
    word: Mapping[str, str]  # never by colour alone: also bold, or in reverse
    margin: Mapping[str, str]
    syntax: Mapping[str, Mapping[str, str]]  # then by class
    rule: str
    is_tinted: bool


@cache
def theme_for(palette: Palette, colors: int, *, is_light: bool) -> Theme:
    if colors <= 16 or not palette.reset:
        return _basic(palette)
    chosen = _LIGHT if is_light else _DARK

    def escape(name: str, ground: int = 38) -> str:
        true, indexed = chosen[name]
        code = f"5;{indexed}" if colors == 256 else "2;{};{};{}".format(*true.to_bytes(3))
        return f"\x1b[{ground};{code}m"

    syntax = {name: escape(name) for name in _BASIC_SYNTAX}
    # A tint comes with its ink, so that it reads even where we took the terminal for its opposite.
    inked = {"": escape("text"), **syntax}
    changed = KINDS[1:]
    return Theme(
        line={" ": "", **{kind: escape(kind, 48) for kind in changed}},
        word={" ": "", **{kind: "\x1b[1m" + escape(kind + "!", 48) for kind in changed}},
        margin={" ": escape("faint"), **{kind: escape(kind + "#") for kind in changed}},
        syntax={" ": syntax, **dict.fromkeys(changed, inked)},
        rule=escape("rule"),
        is_tinted=True,
    )


def _basic(palette: Palette) -> Theme:
    """Sixteen colours hold no tint, so a changed line takes git's colour, and only context has
    syntax colours."""
    inks = palette.context, palette.old, palette.new, palette.oldmoved, palette.newmoved
    line = dict(zip(KINDS, inks, strict=True))
    syntax = {name: f"\x1b[{code}m" for name, code in _BASIC_SYNTAX.items() if palette.reset}
    return Theme(
        line=line,
        word={kind: ink + palette.emphasis for kind, ink in line.items()},
        margin=line | {" ": palette.faint},
        syntax={kind: syntax if kind == " " else {} for kind in KINDS},
        rule=palette.faint,
        is_tinted=False,
    )
