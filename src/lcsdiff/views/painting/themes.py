"""The colours of the views that tint their lines: for dark and light, in as many as there are."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from lcsdiff.views.style import Palette, ViewOptions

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
    "n": (0xFFC680, 222), "d": (0xDDBDFF, 183), "title": (0x6CB6FF, 117),
}  # fmt: skip
_LIGHT: Mapping[str, _Color] = {
    "-": (0xFFE3E0, 224), "-!": (0xFFB5AF, 217), "-#": (0xB31D28, 124),
    "+": (0xD6F7DE, 194), "+!": (0x93E6A6, 157), "+#": (0x116329, 22),
    "<": (0xF5EBFF, 225), "<!": (0xDDC2FA, 183), "<#": (0x6E40C9, 55),
    ">": (0xE1F1FF, 195), ">!": (0xAED7FF, 153), ">#": (0x0550AE, 25),
    "text": (0x1F2328, 234), "faint": (0x656D76, 242), "rule": (0xB8C0C8, 250),
    "k": (0xA40E26, 88), "s": (0x0A3D8F, 18), "c": (0x59636E, 240),
    "n": (0x7D3A00, 94), "d": (0x5E2CA5, 55), "title": (0x0550AE, 25),
}  # fmt: skip
# Orange against blue. Violet would pass for that blue, so both ends of a move are grey.
_COLORBLIND_DARK: Mapping[str, _Color] = {
    "-": (0x452806, 58), "-!": (0x744308, 94), "-#": (0xF5A243, 215),
    "+": (0x0F2C54, 17), "+!": (0x17499A, 25), "+#": (0x79B8FF, 117),
    "<": (0x303030, 236), "<!": (0x505050, 239), "<#": (0xF5A243, 215),
    ">": (0x303030, 236), ">!": (0x505050, 239), ">#": (0x79B8FF, 117),
}  # fmt: skip
_COLORBLIND_LIGHT: Mapping[str, _Color] = {
    "-": (0xFFEBC8, 223), "-!": (0xFFC470, 215), "-#": (0x8A4600, 94),
    "+": (0xDCEDFF, 195), "+!": (0xA8D2FF, 153), "+#": (0x0550AE, 25),
    "<": (0xEDEDED, 255), "<!": (0xCFCFCF, 252), "<#": (0x8A4600, 94),
    ">": (0xEDEDED, 255), ">!": (0xCFCFCF, 252), ">#": (0x0550AE, 25),
}  # fmt: skip
_BASIC_SYNTAX = {"k": "35", "s": "33", "c": "2", "n": "36", "d": "34"}


class Theme(NamedTuple):
    """Escape sequences, by the kind of line."""

    line: Mapping[str, str]
    word: Mapping[str, str]  # never by colour alone: also bold, or in reverse
    margin: Mapping[str, str]
    syntax: Mapping[str, Mapping[str, str]]  # then by class
    rule: str
    title: str
    found: str  # the ground of what a search found
    is_tinted: bool


def theme_for(view: ViewOptions) -> Theme:
    if view.colors <= 16 or not view.palette.reset:
        return _basic(view.palette)
    return _tinted(view.colors, view.style, view.is_light, view.is_colorblind)


@cache
def _tinted(colors: int, style: str, is_light: bool, is_colorblind: bool) -> Theme:
    chosen = dict(_LIGHT if is_light else _DARK)
    if is_colorblind:
        chosen.update(_COLORBLIND_LIGHT if is_light else _COLORBLIND_DARK)

    def code(color: _Color, ground: int = 38) -> str:
        value = f"5;{color[1]}" if colors == 256 else "2;{};{};{}".format(*color[0].to_bytes(3))
        return f"\x1b[{ground};{value}m"

    def escape(name: str, ground: int = 38) -> str:
        return code(chosen[name], ground)

    syntax = {name: escape(name) for name in _BASIC_SYNTAX}
    if style:
        from lcsdiff.views.syntax.styles import inks_of

        syntax = inks_of(style, code)
    # A tint comes with its ink, so that it reads even where we took the terminal for its opposite.
    inked = {"": escape("text"), **syntax}
    changed = KINDS[1:]
    return Theme(
        line={" ": "", **{kind: escape(kind, 48) for kind in changed}},
        word={" ": "", **{kind: "\x1b[1m" + escape(kind + "!", 48) for kind in changed}},
        margin={" ": escape("faint"), **{kind: escape(kind + "#") for kind in changed}},
        syntax={" ": syntax, **dict.fromkeys(changed, inked)},
        rule=escape("rule"),
        title=escape("title"),
        found="\x1b[1m" + code((_LIGHT if is_light else _DARK)[">!"], 48),
        is_tinted=True,
    )


@cache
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
        title=palette.newmoved,
        found=palette.emphasis,
        is_tinted=False,
    )
