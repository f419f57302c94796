"""A Pygments style as the inks of a theme."""

from collections.abc import Callable

from pygments.styles import get_all_styles, get_style_by_name
from pygments.token import Name, Text
from pygments.util import ClassNotFound

from lcsdiff.errors import suggestion

_CUBE = 0, 95, 135, 175, 215, 255  # the levels of the 256 colours


def checked_style(name: str) -> str:
    try:
        get_style_by_name(name)
    except (ClassNotFound, ImportError, ValueError, TypeError):
        near = suggestion(name, ["auto", "dark", "light", *get_all_styles()])
        raise ValueError(f"auto, dark, light or a Pygments style ({near})") from None
    return name


def is_light(style: str) -> bool:
    ground = (get_style_by_name(style).background_color or "#fff").removeprefix("#")
    return int(ground[2:4] if len(ground) == 6 else ground[1] * 2, 16) > 127  # green is most of it


def inks_of(style: str, escape: Callable[[tuple[int, int]], str]) -> dict[str, str]:
    """By each token's full name. Bold is left out, as it is the mark of a changed word."""
    inks, looks = {}, dict(iter(get_style_by_name(style)))
    for token, look in looks.items():
        # Plain text keeps the terminal's ink, which reads on its ground where the style's may not.
        if (color := look["color"]) and color != (looks[Text]["color"] or looks[Name]["color"]):
            true = int(color, 16)
            inks[".".join(token)] = escape((true, _among_256(true))) + "\x1b[3m" * look["italic"]
    return inks


def _among_256(true: int) -> int:
    parts = true.to_bytes(3)
    red, green, blue = (min(range(6), key=lambda n: abs(_CUBE[n] - part)) for part in parts)
    grey = min(max(round((sum(parts) / 3 - 8) / 10), 0), 23)
    rivals = {
        16 + 36 * red + 6 * green + blue: (_CUBE[red], _CUBE[green], _CUBE[blue]),
        232 + grey: (8 + 10 * grey,) * 3,
    }
    return min(
        rivals, key=lambda n: sum((a - b) ** 2 for a, b in zip(rivals[n], parts, strict=True))
    )
