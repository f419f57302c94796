"""What a path says of its file."""

import posixpath
import re
from functools import cache
from typing import Literal

from lcsdiff.policy.exemptions import LOCK_FILE, exemption_of_path
from lcsdiff.policy.rules import Policy

Role = Literal["code", "test", "prose", "settings"]

_TEST = re.compile(
    rb"(?:^|/)(?:t|_*+test(?:e?s|ing|data|suite)?_*+|specs?)/|(?:^|[/._-])(?:test|spec)s?[._-]|[a-z]Tests?\."
)
_TEST_MARK = re.compile(rb"^(?:tests?[_-]|t\d+-)|(?:[_-](?:test|spec)|Test|Spec)s?$")
_PROSE = re.compile(
    rb"(?i)\.(?:md|markdown|rst|txt|adoc|rdoc|[1-8])$"
    rb"|(?:^|/)(?:readme|change(?:s|log)|news|license|authors)$"
)
_SETTINGS = re.compile(
    rb"\.(?:json|toml|ya?ml|ini|cfg|conf|lock|mod|sum|work|xml|gradle|gemspec|nix)$"
    rb"|(?:^|/)(?:\.[^/.]*+|[A-Z][a-z]++file|mix\.exs|build\.gradle\.kts|CMakeLists\.txt)$"
    rb"|(?:^|/)requirements[\w/-]{0,40}\.(?:txt|in)$"
)
_BUILD_LIST = re.compile(
    rb"(?i)(?:^|/)(?:\w*makefile[.\w]*|cmakelists\.txt|meson\.build|build(?:\.bazel)?)$|\.(?:mk|gypi?)$"
)
# Most lock files start with the word that their manifest does. These are the others.
_MANIFESTS = {
    **dict.fromkeys(b"yarn pnpm pnp bun npm".split(), b"package"),
    **dict.fromkeys(b"uv poetry pdm pylock".split(), b"pyproject"),
    b"Manifest": b"Project",
    b"gradle": b"build",
}


@cache
def role_of(path: bytes) -> Role:
    if _TEST.search(path) and not path.startswith(b".github/"):
        return "test"
    return "settings" if _SETTINGS.search(path) else "prose" if _PROSE.search(path) else "code"


@cache
def is_build_list(path: bytes) -> bool:
    return bool(_BUILD_LIST.search(path))


@cache
def is_sample(path: bytes) -> bool:
    """Code that uses the project, and that no test reaches."""
    return bool(re.search(rb"(?:^|/)_?(?:bench(?:es|marks?)?|examples?|demos?|docs?)/", path))


def is_fixture(path: bytes) -> bool:
    """Data that tests read."""
    is_data = _PROSE.search(path) or _SETTINGS.search(path) or b"testdata/" in path
    return role_of(path) == "test" and bool(is_data) and not is_build_list(path)


def stem_of(path: bytes) -> bytes:
    """What other files would call it: `cart` for `cart.py`, and for `cart/index.js`."""
    folder, name = posixpath.split(path)
    stem = name.lstrip(b".").partition(b".")[0]
    return posixpath.basename(folder) if stem in (b"index", b"mod", b"__init__") else stem


@cache
def topic_of(path: bytes) -> bytes:
    """The same for `cart.c`, `cart.h`, `test_cart.py` and `CartTest.java`."""
    return _TEST_MARK.sub(b"", stem_of(path)).lower()


@cache
def is_lock_file(path: bytes) -> bool:
    return exemption_of_path(path, {}, Policy()) == LOCK_FILE


def manifest_stem(lock_file: bytes) -> bytes:
    word = stem_of(lock_file).partition(b"-")[0]
    return _MANIFESTS.get(word, word)


def folders_above(path: bytes) -> list[bytes]:
    """Nearest first, and without the top."""
    names = path.split(b"/")
    return [b"/".join(names[:depth]) for depth in range(len(names) - 1, 0, -1)]
