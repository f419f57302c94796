"""Have git print a pair itself, for an option that only git can follow.

The user's command is run once more beside theirs, with no driver. It prints the same files in the
same order, so each pair takes its section from that one stream. Git thus sees the whole change,
as moves between files and broken pairs need, and a long log is read only as far as it is shown.

A random token in the prefixes of paths tells the start of a section from any text that looks so.
"""

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from subprocess import DEVNULL, PIPE, Popen

from lcsdiff.arguments import Argument
from lcsdiff.children import running
from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.caller.git_only_options import OTHER_OUTPUTS
from lcsdiff.git.config import Config
from lcsdiff.git.process import git_program, git_version, run_git
from lcsdiff.model import SUBMODULE, FilePair
from lcsdiff.text import from_os, to_os

_NOT_THE_PATCH = OTHER_OUTPUTS | frozenset(
    """-o -z --base --exit-code --ext-diff --format --log-size --no-signature --show-linear-break
    --signature --signature-file --notes --numstat --oneline --output
    --output-directory --pretty --quiet --shortstat --show-signature --stat""".split()
)
_NO_COMMITS = ("diff", "diff-files", "diff-index", "stash")
_COLOR = re.compile(rb"\x1b\[[\d;]*m")
_IDS = re.compile(rb"index ([0-9a-f]+)\.\.([0-9a-f]+)")
_OLD_MODE = re.compile(rb"old mode ([0-7]+)")
_HAS_PREFIX_SETTINGS = (2, 45)
_HEADER_LINES = 8
_NO_TOKEN = (
    rb"\* Unmerged path |Submodule (.+?) (?:contains \w+ content$|[0-9a-f]{4,}\.\.\.?[0-9a-f]{4,})"
)


def undriven(call: GitCall, first: Sequence[str], config: Config) -> list[str]:
    """Git's words for that call with these options first, no driver, and nothing written."""
    caches = [key for key in config if key.startswith("diff.") and key.endswith(".cachetextconv")]
    off = [word for key in ("diff.autoRefreshIndex", *caches) for word in ("-c", f"{key}=false")]
    words = [word for argument in call.arguments for word in argument.words()]
    split = int(call.command == "stash")  # its own subcommand comes first
    return [*off, call.command, *words[:split], "--no-ext-diff", *first, *words[split:]]


def _only_commits(arguments: Sequence[Argument]) -> Iterator[Argument]:
    """git show also prints tags, trees and blobs, which would pass for the end of a section."""
    for at, (name, value) in enumerate(arguments):
        if name == "--":
            yield from arguments[at:]
            return
        asked = to_os(f"{value}\n{value}^{{}}\n") if value and not name else b""
        kinds = (
            run_git("cat-file", "--batch-check=%(objecttype)", feed=asked).split() if asked else []
        )
        if not {b"blob", b"tree"}.intersection(kinds):
            yield Argument(name, f"{value}^{{}}" if b"tag" in kinds else value)


def _describes(header: bytes, pair: FilePair) -> bool:
    """With no worker, each call reads a log from its start, and meets the file's other changes."""
    old, new = pair.sides
    was = _OLD_MODE.search(header)
    if (int(was[1], 8) if was else 0) != old.mode * (old.mode != new.mode and bool(new.mode)):
        return False
    if not (ids := _IDS.search(header)):
        return old.oid == new.oid or not (old.oid and new.oid)
    return all(
        side.oid.startswith(short.decode()) or not side.oid if side.mode else not short.strip(b"0")
        for side, short in zip(pair.sides, ids.groups(), strict=True)
    )


class OwnDiff:
    def __init__(
        self,
        call: GitCall,
        options: Sequence[str],
        prefixes: tuple[bytes, bytes],
        config: Config,
        place: Callable[[], tuple[bytes, Mapping[str, str]]],
    ) -> None:
        """`place` gives the folder and the environment in which the user's command ran."""
        token = "lcsdiff" + os.urandom(8).hex()
        self._token, self._place = token.encode(), place
        first = [*options, "--patch"]
        marked = {
            side: token + from_os(p) for side, p in zip(("src", "dst"), prefixes, strict=True)
        }
        settings = []
        # Later releases of git stash free these options before they use them.
        if call.command == "stash" and git_version() >= _HAS_PREFIX_SETTINGS:
            settings = ["diff.noPrefix=false", "diff.mnemonicPrefix=false"]
            settings += (f"diff.{side}Prefix={prefix}" for side, prefix in marked.items())
        else:
            first += (f"--{side}-prefix={prefix}" for side, prefix in marked.items())
        if call.command == "format-patch":
            first += "--stdout", f"--signature={token}"
        elif call.command not in _NO_COMMITS:
            first += f"--format=tformat:{token}", "--no-notes"
        kept = [argument for argument in call.arguments if argument.name not in _NOT_THE_PATCH]
        if call.command == "show":
            kept = list(_only_commits(kept))
        self._words = [word for setting in settings for word in ("-c", setting)]
        self._words += undriven(call._replace(arguments=kept), first, config)
        self._indent = rb"[|/\\_ ]*" if call.has("--graph") else b""
        self._sections: Iterator[list[bytes]] = iter(())
        self._ahead: list[bytes] | None = None

    def section(self, pair: FilePair, first_line: bytes, path: bytes, lead: bytes) -> bytes | None:
        """`first_line` is the pair's `diff --git` line, `path` its name as shown, and `lead` the
        prefix of every line. None where git printed no such section."""
        if self not in running():
            self._sections, self._ahead = self._read(lead), None
        taken: list[list[bytes]] = []
        while section := self._ahead or next(self._sections, None):
            self._ahead = None
            if self._belongs(section, pair, first_line, path, bool(taken)):
                taken.append(section)
                if SUBMODULE not in (pair.old.mode, pair.new.mode) and len(taken) == len(
                    pair.parts()
                ):
                    break
            elif taken:
                self._ahead = section
                break
        return b"".join(map(b"".join, taken)).replace(self._token, b"") if taken else None

    def _belongs(
        self, section: list[bytes], pair: FilePair, first_line: bytes, path: bytes, follows: bool
    ) -> bool:
        head = _COLOR.sub(b"", section[0]).removesuffix(b"\n")
        if self._token not in head:
            named = re.search(_NO_TOKEN, head)
            return bool(named and named[1] in (path, pair.path))
        head = head.replace(self._token, b"")
        if not head.endswith(first_line):
            is_inside = re.search(rb'diff --git "?\S*?%s/' % re.escape(path), head)
            return follows and bool(is_inside)  # a file in the submodule
        header = _COLOR.sub(b"", b"".join(section[1:_HEADER_LINES])).partition(b"@@")[0]
        return any(_describes(header, part) for part in pair.parts())

    def _read(self, lead: bytes) -> Iterator[list[bytes]]:
        folder, env = self._place()
        env = {name: value for name, value in env.items() if name != "GIT_EXTERNAL_DIFF"}
        words, git = ["git", *self._words], git_program()
        process = Popen(
            words, executable=git, stdin=DEVNULL, stdout=PIPE, stderr=DEVNULL, cwd=folder, env=env
        )
        running()[self] = process
        assert process.stdout
        starts = re.compile(re.escape(lead) + self._indent + b"(?:diff --git |%s)" % _NO_TOKEN)
        section: list[bytes] = []
        for line in process.stdout:
            if self._token in line or b"Submodule " in line or b"* Unmerged " in line:
                text = _COLOR.sub(b"", line).removesuffix(b"\n")
                if starts.match(text) or text.endswith(self._token):
                    if text == self._token and section[-1:] == [b"-- \n"]:  # a mail's signature
                        section.pop()
                    yield from filter(None, [section])
                    section = []
            section.append(line)
        yield from filter(None, [section])
        running().pop(self).wait()  # a pair that was not found starts it again
