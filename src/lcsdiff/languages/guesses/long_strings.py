"""Whether a line is inside a long string or comment, told without lexing all that is above it.

Delimiters that differ are looked for backwards. Those that are the same at both ends must be
followed from the top, but that costs only as much as there are of them.
"""

import re
from bisect import bisect_right
from typing import NamedTuple

from lcsdiff.regexes import compiled_later


class _Style(NamedTuple):
    remark: bytes  # starts a comment to the end of the line
    pairs: tuple[tuple[bytes, bytes], ...] = ()
    fences: tuple[bytes, ...] = ()
    heredocs: bool = False
    strings_run_on: bool = False  # any string may hold a line break


_STARS, _TRIPLE = (b"/*", b"*/"), b'"""'
_STYLES = {
    name: style
    for names, style in {
        "Python,Cython,TOML": _Style(b"#", fences=(_TRIPLE, b"'''")),
        "Elixir,Julia,GraphQL": _Style(b"#", fences=(_TRIPLE,)),
        "C,Objective-C,CSS,SCSS,LessCss,Protocol Buffer,Zig": _Style(b"//", (_STARS,)),
        "C++": _Style(b"//", (_STARS, (b'R"(', b')"'))),
        "Rust": _Style(b"//", (_STARS,), strings_run_on=True),
        "Java,Kotlin,Scala,Swift,C#,Groovy,Dart": _Style(b"//", (_STARS,), (_TRIPLE,)),
        "JavaScript,TypeScript,JSX,TSX,Go": _Style(b"//", (_STARS,), (b"`",)),
        "PHP": _Style(b"//", (_STARS,), heredocs=True),
        "Bash,Perl": _Style(b"#", heredocs=True),
        "Ruby": _Style(b"#", ((b"=begin", b"\n=end"),), heredocs=True),
        "SQL": _Style(b"--", (_STARS,)),
        "Lua": _Style(b"\n", ((b"--[[", b"]]"), (b"[[", b"]]"))),
        "Haskell,Elm": _Style(b"--", ((b"{-", b"-}"),)),
        "OCaml,F#": _Style(b"\n", ((b"(*", b"*)"),)),
        "HTML,XML": _Style(
            b"\n", ((b"<!--", b"-->"), (b"<script", b"</script>"), (b"<style", b"</style>"))
        ),
    }.items()
    for name in names.split(",")
}
_BYTES_SEARCHED = 100_000
_BACKSLASH = ord("\\")
_LONGEST_LINE = 1000
_STRINGS = compiled_later(rb""""(?:\\.|[^"\\])*+"|'(?:\\.|[^'\\])*+'""")
_HEREDOC = compiled_later(rb"""<<<?[-~]?['"]?([A-Z][A-Z_0-9]*)['"]?""")
# As much of Rust as is whole. It stops at the start of what is still open.
_WHOLE_RUST = compiled_later(
    rb"""(?s)(?:[^"'/]++|//[^\n]*+|/\*.*?\*/|/(?!\*)|'(?:\\.|[^'\\])'|'"""
    rb"""|(?<=r)"[^"]*+"|(?<=r#)".*?"#|(?<=r##)".*?"##|(?<![r#])"(?:[^"\\]++|\\.)*+")*+"""
)
FENCED_CODE = compiled_later(
    rb"(?m)^[ \t]*+(```++|~~~++)[ \t]*+([\w+#-]*+)[^`\n]*+\n"
    rb"((?:.*+\n)*?)(?:[ \t]*+\1[`~]*+[ \t\r]*+$|.*+\Z)"
)
# What a fence that opens a string comes after. One that closes a string comes after its text.
_BEFORE_A_STRING = compiled_later(
    rb"(?:[=(\[{,:+>]\s*+\\?|\b(?:return|yield|doc)|\A)\s*+[rRbBfFu]{0,2}\Z"
)
_IN_STARRED_COMMENT = compiled_later(rb"[ \t]++\*(?: |\r?\n)")

Delimiters = tuple[bytes, bytes]


class Openings:
    def __init__(self, language: str, data: bytes) -> None:
        self._style = _STYLES.get(language, _Style(b""))
        self._language, self._data = language, data
        self._fenced: list[int] = []  # where each fenced stretch starts and ends
        self._followed = 0

    def at(self, offset: int) -> Delimiters | None:
        """Those of what is open at the start of a line."""
        if self._language == "Markdown":
            return self._fenced_code_at(offset)
        if self._style.strings_run_on:
            return self._rust_at(offset)
        return self._fence_at(offset) or self._pair_at(offset) or self._heredoc_at(offset)

    def above(self) -> Delimiters | None:
        """For an excerpt: those of what it closes, or goes on with, and did not open."""
        data = self._data
        for opener, closer in self._style.pairs:
            end = data.find(closer) if closer not in (b"]]", b')"') else -1
            is_closed = (
                end >= 0 and data.find(opener, 0, end + 1) < 0 and self._ends_line(end, closer)
            )
            if is_closed or (opener == b"/*" and _IN_STARRED_COMMENT.match(data)):
                return opener + b">" * closer.startswith(b"</"), closer
        found = [(data.find(fence), fence) for fence in self._style.fences if fence in data]
        start, fence = min(found, default=(0, b""))
        if not fence or not self._ends_line(start, fence):
            return None
        line_start = data.rfind(b"\n", 0, start) + 1
        before = data[max(start - 200, 0) : start]
        is_opening = _BEFORE_A_STRING.search(before) and not data.startswith(
            b"\n\n", start + len(fence)
        )
        return None if is_opening or fence in data[line_start:start] else (fence, fence)

    def _ends_line(self, start: int, closer: bytes) -> bool:
        rest = self._data[start + len(closer) : start + _LONGEST_LINE].partition(b"\n")[0]
        return not rest.strip(b" \t\r),;")

    def _fenced_code_at(self, offset: int) -> Delimiters | None:
        if not self._followed:
            self._fenced = [
                at for x in FENCED_CODE.finditer(self._data) for at in (x.start() + 1, x.end())
            ]
            self._followed = len(self._data)
        if not (count := bisect_right(self._fenced, offset)) % 2:
            return None
        found = FENCED_CODE.match(self._data, self._fenced[count - 1] - 1, offset)
        return found and (found[1] + found[2], found[1])

    def _rust_at(self, offset: int) -> Delimiters | None:
        data = self._data
        whole = _WHOLE_RUST.match(data, self._followed * (self._followed <= offset), offset)
        assert whole
        if (start := whole.end()) == offset or data.startswith(b"/*", start):
            self._followed = start
            return _STARS if start < offset else None
        self._followed, before = start, data[max(start - 3, 0) : start]
        hashes = before[len(before.rstrip(b"#")) :]
        return b"r" * before.endswith(b"r" + hashes) + hashes + b'"', b'"' + hashes

    def _fence_at(self, offset: int) -> Delimiters | None:
        data, fences = self._data, self._style.fences
        opening = re.compile(b"|".join(map(re.escape, fences)))
        while fences and (match := opening.search(data, self._followed, offset)):
            start, self._followed = match.span()
            if self._is_code(start, self._fenced[-1] if self._fenced else 0) and not self._pair_at(
                start
            ):
                end = data.find(match[0], match.end())
                while end > 0 and data[end - 1] == _BACKSLASH != data[end - 2]:
                    end = data.find(match[0], end + 1)
                self._followed = end + len(match[0]) if end > 0 else len(data) + 1
                self._fenced += start + 1, self._followed
        self._followed = max(self._followed, offset)
        if not (count := bisect_right(self._fenced, offset)) % 2:
            return None
        fence = next(
            fence for fence in fences if data.startswith(fence, self._fenced[count - 1] - 1)
        )
        return fence, fence

    def _pair_at(self, offset: int) -> Delimiters | None:
        data, floor = self._data, max(offset - _BYTES_SEARCHED, 0)
        for opener, closer in self._style.pairs:
            start = max(data.rfind(closer, floor, offset), floor)
            while (start := data.find(opener, start, offset)) >= 0:
                if self._is_code(start, 0) and not bisect_right(self._fenced, start) % 2:
                    return opener + b">" * closer.startswith(b"</"), closer
                start = data.find(b"\n", start, offset) + 1 or offset
        return None

    def _heredoc_at(self, offset: int) -> Delimiters | None:
        data, floor = self._data, max(offset - _BYTES_SEARCHED // 10, 0)
        found = list(_HEREDOC.finditer(data, floor, offset)) if self._style.heredocs else []
        if not found or not self._is_code((last := found[-1]).start(), 0):
            return None
        has_ended = re.compile(rb"(?m)^[ \t]*%s\b" % last[1]).search(data, last.end(), offset)
        return None if has_ended else (b"x = " + last[0], last[1])

    def _is_code(self, offset: int, floor: int) -> bool:
        """Whether the line up to there leaves no short string or remark open."""
        floor = max(floor, offset - _LONGEST_LINE)
        before = self._data[max(self._data.rfind(b"\n", floor, offset) + 1, floor) : offset]
        if before.isspace() or not before:
            return True
        rest = _STRINGS.sub(b"", before)
        return self._style.remark not in rest and b'"' not in rest and b"'" not in rest
