"""Start the user's own pager, as git would."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from lcsdiff.cli.terminal import less
from lcsdiff.cli.terminal.output import STDERR, STDOUT, complain
from lcsdiff.errors import LcsdiffError, describe
from lcsdiff.git.config import Config, as_flag
from lcsdiff.programs import find_program, find_tool, program, shell
from lcsdiff.regexes import compiled_later
from lcsdiff.text import with_slashes

_INSIDE = "LCSDIFF_PAGING"  # a script that stands for the pager may start us again
_OURS = compiled_later(r"lcsdiff(?:\.exe)?['\"]?\s+pager\b")
# Pagers that paint diffs. They would only paint ours again.
_PAINTERS = compiled_later(
    r"\b(?:delta|diff-so-fancy|diff-highlight|diffr|riff|ydiff|split-diffs)\b"
)


def is_ours(command: str) -> bool:
    return bool(_OURS.search(command))


def is_paged_by_us(config: Config, command: str) -> bool:
    """Whether the pager that git starts for that command is ours."""
    own = config.get(f"pager.{command}", config.get("pager.diff") if command == "stash" else None)
    chosen = (
        os.environ.get("GIT_PAGER"),
        None if as_flag(own or "") else own,
        config.get("core.pager"),
    )
    return is_ours(next((name for name in chosen if name is not None), os.environ.get("PAGER", "")))


def paints_diffs(command: str) -> bool:
    return bool(_PAINTERS.search(command))


def pager_for(config: Config, *keys: str, takes_patches: bool = False) -> str:
    """Its command, or nothing. `keys` are the `pager.*` settings that apply; the first counts."""
    wanted = next((config[key] for key in keys if key in config), "true")
    if as_flag(wanted) is False:
        return ""
    named = None if as_flag(wanted) else wanted
    chosen = os.environ.get("GIT_PAGER"), named, config.get("core.pager"), os.environ.get("PAGER")
    for command in () if _INSIDE in os.environ else chosen:
        if (
            command is not None
            and not is_ours(command)
            and (takes_patches or not paints_diffs(command))
        ):
            return "" if command.strip() in ("", "cat") else command
    from shlex import quote

    return quote(with_slashes(found)) if (found := find_tool("less")) else ""


def open_in_pager(config: Config, files: list[str]) -> int:
    """On the terminal itself, as our own output goes to another of us."""
    import subprocess

    with open("CON" if os.name == "nt" else "/dev/tty", "wb") as tty:
        return subprocess.call(shell(pager_for(config) or "cat", *files), stdout=tty)


def _command_line(command: str) -> list[str]:
    """On Windows, sh would find no more.com, and would take a path's backslashes for escapes."""
    if sys.platform == "win32" and (command.isidentifier() or find_program(command)):
        return [find_tool(command) or program(command)]
    return shell(command)


@contextmanager
def paged(command: str) -> Iterator[None]:
    """Send stdout, and a terminal's stderr, through it."""
    import subprocess

    # We print UTF-8 in any locale, and less would spell out each byte of it in some.
    env = {"LESS": "FRX", "LESSCHARSET": "utf-8", "LV": "-c", **os.environ, _INSIDE: "1"}
    with ExitStack() as cleanup:
        if less.is_less(command):
            env |= cleanup.enter_context(less.settings(env))
        if sys.platform == "win32":
            from lcsdiff.windows.streams import console_for_utf8

            cleanup.enter_context(console_for_utf8(STDOUT))
        try:
            pager = subprocess.Popen(_command_line(command), stdin=subprocess.PIPE, env=env)
        except OSError as error:
            complain(f"cannot run the pager {command}: {describe(error)}")
            yield
            return
        assert pager.stdin
        saved = {file: os.dup(file) for file in (STDOUT, STDERR) if os.isatty(file)}
        for file in saved:
            os.dup2(pager.stdin.fileno(), file)
        pager.stdin.close()
        try:
            yield
        finally:
            for file, original in saved.items():
                os.dup2(original, file)
            while pager.returncode is None:
                with suppress(KeyboardInterrupt):  # Ctrl-C is the pager's to answer
                    pager.wait()
            if pager.returncode in (126, 127):
                raise LcsdiffError(
                    f"cannot run the pager {command}; check GIT_PAGER, core.pager and PAGER"
                )
