"""Cut a stream of git's output into commits: each a list of plain text and of file sections.

Invariant: joined again, the pieces are the input. Whatever is not a whole section, with every
hunk as long as its `@@` line says, is text.
Cost: linear. One commit is held at a time, and none past the limits below.
"""

from lcsdiff.patch.colors import COLOR
from lcsdiff.patch.graph import Graph
from lcsdiff.patch.section import Part, Section
from lcsdiff.regexes import compiled_later

Commit = list[bytes | Section]

MAX_SECTION_BYTES = 64 << 20  # a longer one passes as text
MAX_COMMIT_BYTES = 64 << 20  # a longer one is shown in several goes
_BYTES_FOR_A_LINE = 16  # so that a flood of empty lines counts too
_MAX_HEADER_LINES = 12

_HUNK = compiled_later(rb"@@ -(\d{1,9})(?:,(\d{1,9}))? \+(\d{1,9})(?:,(\d{1,9}))? @@")
_COMBINED_HUNK = compiled_later(rb"(@{3,33}) ((?:-\d{1,9},\d{1,9} )+)\+(\d{1,9}),(\d{1,9}) \1")
_COLORED_START = compiled_later(rb"(?m)^(%s)diff --git " % COLOR.pattern)
_COMBINED = (b"diff --cc ", b"diff --combined ")
_STARTS = (b"diff --git ", b"--- ", *_COMBINED)
_IN_HEADER = (
    *(b"index ", b"old mode ", b"new mode ", b"new file mode ", b"deleted file mode ", b"rename "),
    *(
        b"copy ",
        b"similarity index ",
        b"dissimilarity index ",
        b"Binary files ",
        b"encoding changed ",
        b"remerge ",
        b"mode ",
    ),
)
_BETWEEN_FILES = (b"diff ", b"Only in ", b"Index: ", b"=====", b"Submodule ", b"* Unmerged ")
_ENDINGS = (b"", b"\r")


class Reader:
    def __init__(
        self, *, has_patches: bool = True, has_color: bool = False, has_graph: bool = False
    ) -> None:
        """They say what is known beforehand of the stream."""
        self._graph = Graph() if has_graph else None
        self._prefix = b""
        self._starts = _STARTS if has_patches else ()
        self._done: list[Commit] = []
        self._commit: Commit = []
        self._first_lines: set[bytes] = set()  # of its sections
        self._text: list[bytes] = []
        self._section: Section | None = None
        self._wants = b""  # what the section's header needs next; "@@" once it is whole
        self._old_left = self._new_left = self._changed = 0  # lines, in the open hunk
        self._commit_bytes = self._section_bytes = 0
        self._rest: list[bytes] = []  # of a line that has not ended
        self._rest_bytes = 0
        self._is_inside_line = False  # whose start has been passed on
        self._has_color = has_color
        self._start_color = b""  # git's for a header; an added line has another
        self._promised = 0  # lines, by the `@@` line of a hunk that passes as text

    def feed(self, data: bytes) -> list[Commit]:
        whole, newline, rest = data.rpartition(b"\n")
        if newline:
            whole, self._rest, self._rest_bytes = b"".join([*self._rest, whole]), [], 0
            self._take(whole)
        self._rest.append(rest)
        self._rest_bytes += len(rest)
        if self._rest_bytes > MAX_SECTION_BYTES:
            self._abandon()
            self._end_commit()
            self._done.append([b"".join(self._rest)])
            self._rest, self._rest_bytes, self._is_inside_line = [], 0, True
        if not self._first_lines:  # no section waits for others, so the text need not wait
            self._end_commit()
        return self._release()

    def pause(self) -> list[Commit]:
        """No more has come for a while. Git writes in blocks, and flushes after each commit, so
        to stop just where a section may end is to be at the end of one."""
        if not self._rest_bytes and self._is_whole():
            self._close()
            self._end_commit()
        return self._release()

    def finish(self) -> list[Commit]:
        """A last line with no LF gets one."""
        if self._rest_bytes or self._is_inside_line:
            self._take(b"".join(self._rest))
        self._close()
        self._end_commit()
        return self._release()

    def _take(self, data: bytes) -> None:
        graph = None if self._is_inside_line else self._graph
        for prefix, lines in graph.runs(data) if graph else [(b"", data)]:
            if prefix != self._prefix:
                self._close()
                self._prefix, self._promised = prefix, 0
            self._take_lines(lines)

    def _take_lines(self, data: bytes) -> None:
        lines = data.split(b"\n")
        plain = COLOR.sub(b"", data).split(b"\n") if b"\x1b" in data else lines
        if (
            not self._start_color
            and b"mdiff --git " in data
            and (start := _COLORED_START.search(data))
        ):
            self._has_color, self._start_color = True, start[1]
        if self._is_inside_line:
            plain, self._is_inside_line = [b"", *plain[1:]], False
        signs, firsts = (
            bytes([line[0] if line else 0 for line in each]) for each in (plain, lines)
        )
        at = 0
        while at < len(lines):
            end = at + max(self._old_left, self._new_left)
            if at < end and self._takes_run(signs[at:end], firsts[at:end]):
                self._add(lines[at:end], plain[at:end])
                at = end
                continue
            # One by one, to the end of what could not be taken at once.
            for line, text in zip(
                lines[at : (end := max(end, at + 1))], plain[at:end], strict=True
            ):
                if not (self._section and self._extends(self._section, line, text)):
                    self._close()
                    self._begin(line, text)
            at = end

    def _takes_run(self, signs: bytes, firsts: bytes) -> bool:
        """Whether these are all plain lines of the open hunk, as they nearly always are."""
        assert self._section
        if self._section.parents > 1:
            return False
        kept, removed, added = map(signs.count, b" -+")
        fits = kept + removed <= self._old_left and kept + added <= self._new_left
        if not fits or kept + removed + added < len(signs):
            return False
        if self._section.is_colored and (b"-" in firsts or b"+" in firsts):
            return False
        self._old_left -= kept + removed
        self._new_left -= kept + added
        self._changed += removed + added
        return True

    def _add(self, lines: list[bytes], plain: list[bytes]) -> None:
        assert self._section
        self._section.parts[-1].lines.extend(lines)
        self._section.parts[-1].bare.extend(plain)
        self._section_bytes += sum(map(len, lines)) + _BYTES_FOR_A_LINE * len(lines)
        if self._section_bytes > MAX_SECTION_BYTES:
            self._abandon()

    def _begin(self, line: bytes, text: bytes) -> None:
        is_colored = line.startswith(b"\x1b")
        # Where git colours its diffs, one with no colour is a part of a message.
        is_header = (is_colored or not self._has_color) and line.startswith(self._start_color)
        # A word diff has no signs, so there a file's own lines can look like anything.
        if self._promised:
            self._promised -= 1
        elif text[:1] == b"@" and (hunk := _HUNK.match(text)):
            self._promised = max(map(int, hunk.groups(b"1")[1::2]))
        elif is_header and text.startswith(self._starts):
            if text in self._first_lines or self._commit_bytes > MAX_COMMIT_BYTES:
                self._end_commit()  # a log with an empty format has nothing between its commits
            parents = 2 if text.startswith(_COMBINED) else 1
            self._section = Section([line], [], is_colored, self._prefix, parents)
            self._section_bytes = 0
            self._wants = b"+++ " if text.startswith(b"--- ") else b"--- "
            return
        if self._first_lines and not text.startswith(_BETWEEN_FILES):
            self._end_commit()
        self._text.append(self._prefix + line)
        self._commit_bytes += len(line) + 1
        if self._commit_bytes > MAX_COMMIT_BYTES:
            self._end_commit()

    def _extends(self, section: Section, line: bytes, text: bytes) -> bool:
        sign = text[:1]
        if section.parents > 1:
            if not self._counts_combined(section, line, text[: section.parents]):
                return not self._new_left and self._opens(section, line, text)
        elif self._old_left or self._new_left:
            # An editor may have taken the space off an empty line of context.
            is_kept = sign == b" " or text in _ENDINGS
            old, new = is_kept or sign == b"-", is_kept or sign == b"+"
            if old != new and section.is_colored and line[0] != 0x1B:
                return False  # a word diff, of text that starts with a sign
            if old > self._old_left or new > self._new_left or not (old or new or sign == b"\\"):
                return False
            self._old_left -= old
            self._new_left -= new
            self._changed += old != new
        elif not section.parts or not text.startswith(b"\\ "):
            return self._opens(section, line, text)
        self._add([line], [text])
        return True

    def _counts_combined(self, section: Section, line: bytes, signs: bytes) -> bool:
        """The lines of all parents count as old ones. Git can count too many of those."""
        old, new = signs.count(b"-") or signs.count(b" "), b"-" not in signs
        is_changed = bool(signs.strip())
        if len(signs) < section.parents or signs.strip(b" +" if new else b" -"):
            return False
        if (
            old > self._old_left
            or new > self._new_left
            or (is_changed and section.is_colored and line[0] != 0x1B)
        ):
            return False
        self._old_left -= old
        self._new_left -= new
        self._changed += is_changed
        return True

    def _opens_combined(self, section: Section, line: bytes, text: bytes) -> bool:
        if not (match := _COMBINED_HUNK.match(text)):
            return False
        sizes = [int(each.partition(b",")[2]) for each in match[2].split()]
        if len(sizes) != len(match[1]) - 1 or (section.parts and len(sizes) != section.parents):
            return False
        self._old_left, self._new_left, self._changed = sum(sizes), int(match[4]), 0
        section.parts.append(Part(0, 0, line, [], []))
        self._section = section._replace(parents=len(sizes))
        return True

    def _opens(self, section: Section, line: bytes, text: bytes) -> bool:
        """Take a line of the header, or the first of a hunk."""
        if self._wants == b"@@":
            if section.parts and not self._changed:
                return False
            if section.parents > 1:
                return self._opens_combined(section, line, text)
            if not (match := _HUNK.match(text)):
                return False
            old, self._old_left, new, self._new_left = map(int, match.groups(b"1"))
            section.parts.append(
                Part(old - bool(self._old_left), new - bool(self._new_left), line, [], [])
            )
            self._changed = 0
            self._section_bytes += len(line)
            return True
        # A combined diff may name the file in each parent.
        names_more = section.parents > 1 and len(section.header) < _MAX_HEADER_LINES
        if text.startswith(self._wants) or (names_more and text.startswith(b"--- ")):
            self._wants = b"+++ " if text.startswith(b"--- ") else b"@@"
        elif (
            self._wants != b"--- "
            or not text.startswith(_IN_HEADER)
            or len(section.header) > _MAX_HEADER_LINES
        ):
            return False
        section.header.append(line)
        return True

    def _is_whole(self) -> bool:
        if not self._section:
            return True
        if self._section.parts:
            lacks_old = self._old_left and self._section.parents == 1
            return not lacks_old and not self._new_left and bool(self._changed)
        is_settled = self._wants == b"@@" and self._section.parents > 1  # as one parent had it
        return is_settled or (self._wants == b"--- " and len(self._section.header) > 1)

    def _close(self) -> None:
        if not self._is_whole():
            self._abandon()
        if section := self._section:
            self._end_text()
            self._commit.append(section)
            self._first_lines.add(COLOR.sub(b"", section.header[0]))
            self._commit_bytes += self._section_bytes + sum(map(len, section.header))
            self._section, self._old_left = None, 0

    def _abandon(self) -> None:
        if self._section:
            self._text.append(self._section.text()[:-1])
            self._commit_bytes += len(self._text[-1])
        self._promised = max(self._old_left, self._new_left)
        self._section, self._old_left, self._new_left = None, 0, 0

    def _end_text(self) -> None:
        if self._text:
            self._commit.append(b"\n".join([*self._text, b""]))
            self._text = []

    def _end_commit(self) -> None:
        self._end_text()
        self._done += filter(None, [self._commit])
        self._commit, self._first_lines, self._commit_bytes = [], set(), 0

    def _release(self) -> list[Commit]:
        done, self._done = self._done, []
        return done
