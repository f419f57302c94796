"""Which of Pygments' lexers a file gets, found without its slow search."""

import os
from fnmatch import fnmatchcase
from functools import cache

from pygments.lexers import get_all_lexers

from lcsdiff.text import from_os

# Names and suffixes that Pygments does not know, or that several of its lexers claim.
_OURS = {
    name: lexer
    for lexer, names in {
        "": ".txt .inc",
        "Bash": ".env .envrc .profile .bats .ebuild",
        "C": ".h .def",
        "C++": ".inl .ipp",
        "Docker": "Containerfile .dockerfile",
        "Go": "go.mod go.work",
        "Groovy": "Jenkinsfile",
        "HTML": ".html .vue .svelte",
        "INI": ".gitconfig .gitmodules .npmrc .coveragerc .flake8 .pylintrc",
        "JavaScript": ".js .mjs .cjs",
        "JSON": ".ipynb .jsonc .json5 .jsonl .geojson .webmanifest .babelrc .eslintrc .prettierrc"
        " composer.lock flake.lock deno.lock bun.lock Package.resolved",
        "Markdown": ".mdx",
        "Objective-C": ".m",
        "Perl": ".pl .t .perl",
        "Ruby": "Podfile Brewfile Fastfile Guardfile .podspec .ru .jbuilder",
        "S": ".r .R",
        "SQL": ".sql",
        "TOML": "Cargo.lock uv.lock pdm.lock Gopkg.lock",
        "TypeScript": ".mts .cts",
        "XML": ".xml .svg .plist .csproj .props .targets .resx .xaml .ui .storyboard",
        "YAML": ".clang-format .clang-tidy .cff yarn.lock Podfile.lock pubspec.lock pixi.lock",
    }.items()
    for name in names.split()
}
_COPIES = (".in", ".dist", ".example", ".sample", ".template", ".orig", ".bak", ".old", ".new")
_PROGRAMS = {"node": "js", "nodejs": "js", "bun": "ts", "deno": "ts", "dash": "sh", "ash": "sh"}
_PROGRAMS |= {"uv": "py", "pypy": "py", "tclsh": "tcl", "wish": "tcl", "gawk": "awk", "bats": "sh"}


def lexer_for(path: bytes, head: bytes = b"", language: str = "") -> str:
    """By `linguist-language`, else by its name, else by its first line. Empty for none."""
    name = os.path.basename(from_os(path)).removesuffix("~")
    if (found := (language and lexer_called(language)) or _by_name(name)) is None:
        stem, suffix = os.path.splitext(name)
        found = _by_name(stem) if suffix in _COPIES else None
    if found is None and head.startswith((b"#!", b"\xef\xbb\xbf#!")):
        from lcsdiff.languages.detection import program_of

        program = program_of(head)
        return lexer_called(_PROGRAMS.get(program, program))
    return found or "XML" * head.startswith(b"<?xml ")


@cache
def lexer_called(alias: str) -> str:
    """As a Markdown fence or an attribute names it."""
    alias = alias.lower()
    named = (name for name, aliases, _, _ in get_all_lexers(plugins=False) if alias in aliases)
    return next(named, "") or _by_name(f"x.{alias}") or ""


def _by_name(name: str) -> str | None:
    exact, patterns = _names()
    suffix = os.path.splitext(name)[1]
    for known in name, "*" + suffix, "*" + suffix.lower():
        if (found := _OURS.get(known.removeprefix("*"), exact.get(known))) is not None:
            return found
    return next((lexer for pattern, lexer in patterns if _fits(name, pattern)), None)


def _fits(name: str, pattern: str) -> bool:
    """To compile every pattern would take longer than a small diff does."""
    start, *rest = pattern.partition("[")[0].split("*")
    is_near = name.startswith(start) and all(piece in name for piece in rest)
    return is_near and fnmatchcase(name, pattern)


@cache
def _names() -> tuple[dict[str, str], list[tuple[str, str]]]:
    """Lexers by a file's whole name or `*.suffix`, and by any other pattern."""
    exact: dict[str, str] = {}
    others = []
    for name, _, patterns, _ in get_all_lexers(plugins=False):
        for pattern in patterns if "+" not in name.rstrip("+") else ():  # not templates
            if "[" in pattern or "*" in pattern.removeprefix("*."):
                others.append((pattern, name))
            else:
                exact.setdefault(pattern, name)
    return exact, others
