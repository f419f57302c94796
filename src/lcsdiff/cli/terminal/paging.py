"""Start the user's own pager, as git would."""

import os
import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress

from lcsdiff.cli.terminal.output import STDERR, STDOUT, terminal
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.config import Config, as_flag
from lcsdiff.programs import find_program, program
from lcsdiff.regexes import compiled_later

_INSIDE = "LCSDIFF_PAGING"  # a script that stands for the pager may start us again
_OURS = compiled_later(r"lcsdiff(?:\.exe)?['\"]?\s+pager\b")
# Pagers that paint diffs. They would only paint ours again.
_PAINTERS = compiled_later(
    r"\b(?:delta|diff-so-fancy|diff-highlight|diffr|riff|ydiff|split-diffs)\b"
)
_FILE_STARTS = "^(diff -|=== |▌|[| ][| ]+diff --git )"  # the last is under --graph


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


def pager_for(
    config: Config, *keys: str, takes_patches: bool = False
) -> AbstractContextManager[None] | None:
    """`keys` are the `pager.*` settings that apply, and the first that is set counts."""
    wanted = next((config[key] for key in keys if key in config), "true")
    if not terminal().is_tty or as_flag(wanted) is False:
        return None
    named = None if as_flag(wanted) else wanted
    chosen = os.environ.get("GIT_PAGER"), named, config.get("core.pager"), os.environ.get("PAGER")
    for command in () if _INSIDE in os.environ else chosen:
        if (
            command is not None
            and not is_ours(command)
            and (takes_patches or not paints_diffs(command))
        ):
            return None if command.strip() in ("", "cat") else _paged(command)
    from shlex import quote

    return _paged(quote(less)) if (less := find_program("less")) else None


@contextmanager
def _paged(command: str) -> Iterator[None]:
    """Send stdout, and a terminal's stderr, through it."""
    import subprocess

    # We print UTF-8 in any locale, and less would spell out each byte of it in some.
    env = {"LESS": "FRX", "LESSCHARSET": "utf-8", "LV": "-c", **os.environ, _INSIDE: "1"}
    with ExitStack() as cleanup:
        if re.search(r"\bless\b", command):
            env["LESS"] = "-R " + env["LESS"] if "R" not in env["LESS"].upper() else env["LESS"]
            with suppress(OSError, LcsdiffError):
                env["LESSHISTFILE"] = cleanup.enter_context(_history_with(_FILE_STARTS))
        pager = subprocess.Popen([program("sh"), "-c", command], stdin=subprocess.PIPE, env=env)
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


@contextmanager
def _history_with(search: str) -> Iterator[str]:
    """A copy of less's history in which this is the last search, and so the one that n repeats.
    To search at the start would skip the first lines, and wait for ever on a log with no patch."""
    from lcsdiff.git.contents.scratch import scratch_folder

    state = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
    usual = f"{state}/lesshst", os.path.expanduser("~/.lesshst")
    history = b".less-history-file:\n"
    for path in filter(os.path.isfile, [os.environ.get("LESSHISTFILE") or "", *usual]):
        with open(path, "rb") as theirs:
            history = theirs.read() or history
        break
    with scratch_folder() as folder:
        with open(path := os.path.join(folder, "history"), "wb") as ours:
            ours.write(history + f'.search\n"{search}\n'.encode())
        yield path
