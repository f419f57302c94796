"""Our commands as other systems get them: with no compiler, and with none of Linux's extras."""

import re
import shutil
import sys

from sandbox import IS_WINDOWS, PROJECT, SCRIPTS, needs_posix

IS_COMPILED = not IS_WINDOWS and not (SCRIPTS / "lcsdiff-driver").read_bytes().startswith(b"#!")
SYSTEMS = ("as installed", "no compiler", "no /proc", "no compiler, no /proc")

_WITHOUT = {
    "no pidfd": "import os; vars(os).pop('pidfd_open', None)",
    # On macOS, a forked child is ended if it calls a framework, or if threads were running.
    "no safe fork": """import os
alone = lambda: len(os.listdir("/proc/self/task")) == 1 or os.write(2, b"threads at a fork")
os.register_at_fork(before=alone, after_in_child=lambda: open("../forked", "w") and os.abort())""",
    "no /proc": """import os
for name in "pidfd_open", "sched_getaffinity", "memfd_create":
    vars(os).pop(name, None)
from lcsdiff.git.caller import ancestors
ancestors._has_proc = lambda: False""",
}


def script_of(command):
    """What to hand Python, so as to run that command. On Windows the program is a zip file too."""
    return SCRIPTS / (f"{command}.exe" if IS_WINDOWS else "lcsdiff-python")


def as_on(system, repo):
    """Put that system's commands first on the repository's PATH."""
    if system == "as installed":
        return repo
    needs_posix("our launchers")
    commands = repo.at("../commands-" + re.sub(r"\W+", "-", system))
    is_compiled = IS_COMPILED and "no compiler" not in system
    template = (PROJECT / "src/native/launcher.sh").read_text()
    for name in "lcsdiff", "lcsdiff-driver", "git-lcsdiff":
        asks = "true" if is_compiled and name == "lcsdiff" else "false"
        commands.write({name: template.replace("@NAME@", name).replace("@ASKS_THROUGH_C@", asks)})
    start = "\n".join(code for name, code in _WITHOUT.items() if name in system)
    start += "\nfrom lcsdiff.cli.launcher import launch"
    commands.write({"lcsdiff-python": f"#!{sys.executable} -I\n{start}\nlaunch()\n"})
    if is_compiled:
        shutil.copy(SCRIPTS / "lcsdiff-driver", commands.path)
    for command in commands.path.iterdir():
        command.chmod(0o755)
    repo.env["PATH"] = f"{commands.path.resolve()}:{repo.env['PATH']}"
    return repo


def python_starts(repo, *words, **options):
    """How often our Python started in full. Each such start reads git's config once."""
    trace = repo.path.parent / "trace"
    trace.unlink(missing_ok=True)
    env = {"GIT_TRACE": str(trace)} | options.pop("env", {})
    done = repo.run(*words, env=env, **options)
    assert done.stderr == b""
    return trace.read_text().count("git config -z --list"), done.stdout
