"""Help, manual pages and completions all tell of every option. The shells are the real ones."""

import os
import shutil
import sys
import sysconfig
from contextlib import contextmanager
from pathlib import Path

import pytest
from terminal import Session

from lcsdiff.cli.help.man_pages import manual_pages
from lcsdiff.cli.options.diffing import COMPARE, DRIVER, GIT_LCSDIFF
from lcsdiff.cli.options.subcommands import SUBCOMMANDS

COMPLETED = [COMPARE, GIT_LCSDIFF, *SUBCOMMANDS.values()]
every_command = pytest.mark.parametrize("command", [*COMPLETED, DRIVER], ids=lambda c: c.name)
BASH_COMPLETION = "/usr/share/bash-completion/bash_completion"
SHELLS = {
    "bash": (
        "bash --norc",
        f'source {BASH_COMPLETION}; eval "$(lcsdiff completions bash)"',
    ),
    "zsh": (
        "zsh -f",
        'bindkey -e; autoload compinit; compinit -Du; eval "$(lcsdiff completions zsh)"',
    ),
    "fish": ("fish --private", "lcsdiff completions fish | source"),
}


def needs(program):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")


@every_command
def test_short_help_is_short_and_has_examples(folder, command):
    done = folder.run(*command.name.split(), "-h")
    lines = done.stdout.decode().splitlines()
    assert done.returncode == 0 and len(lines) <= 40 and max(map(len, lines)) <= 100
    assert any(line.startswith("example") for line in lines)


@every_command
def test_help_and_the_manual_have_every_option(folder, command):
    words = command.name.replace("git ", "git-").split()
    text = " ".join(folder.run(*words, "--help").stdout.decode().split())
    page = manual_pages()["git-lcsdiff.1" if command is GIT_LCSDIFF else "lcsdiff.1"]
    for option in command.flags.options():
        assert option.help in text
        assert option.key in page.replace("\\-", "-")


def test_git_finds_the_installed_manual(folder):
    needs("man")
    assert sysconfig.get_path("scripts") in folder.env["PATH"]
    page = folder.git("lcsdiff", "--help", env={"MANWIDTH": "80"}).decode()
    assert page.startswith("GIT-LCSDIFF(1)") and "--format VIEW" in page
    done = folder.run("man", "--warnings", "lcsdiff")
    assert b"--max-changed N" in done.stdout and not done.stderr


def guess_from_manual(repo):
    """Fish does this for every manual page, in the background, when it first starts."""
    places = repo.run("fish", "-c", "printf '%s\\n' $__fish_data_dir $__fish_user_data_dir")
    shipped, own = map(Path, places.stdout.decode().splitlines())
    guesses = own / "generated_completions"
    guesses.mkdir(parents=True)
    pages = Path(sysconfig.get_path("data"), "share/man/man1").glob("*lcsdiff.1")
    tool = shipped / "tools/create_manpage_completions.py"
    repo.run(sys.executable, "-B", tool, "--directory", guesses, *pages)
    assert "max-changed" in (guesses / "lcsdiff.fish").read_text()


@contextmanager
def completing(repo, shell):
    """Gives a function from a line to that line after Tab."""
    needs(shell)
    if shell == "bash" and not os.path.exists(BASH_COMPLETION):
        pytest.skip("bash-completion is not installed")
    if shell == "fish":
        guess_from_manual(repo)
    program, setup = SHELLS[shell]
    with Session(repo, *program.split()) as session:

        def after(keys):
            session.type(f"{keys}\x05 ]\x01echo 'done''[' \r")
            return session.wait_for(r"done\[ (.*) \]\r\n")[1]

        session.type(setup + "\r")
        after("ready")
        yield lambda line: after(line + "\t")


@pytest.mark.parametrize("shell", SHELLS)
def test_completions(repo, shell):
    repo.commit({"policy.toml": "", "a file": "", "folder/x": ""})
    for name in "topic", "x$(touch${IFS}ran)":
        repo.git("branch", name)
    expected = {
        "lcsdiff unin": "uninstall",
        "lcsdiff pol": "policy.toml",
        "lcsdiff policy.toml a": "a file",
        "lcsdiff policy.toml unin": "unin",
        "lcsdiff --format si": "side-by-side",
        "lcsdiff --format=js": "--format=json",
        "lcsdiff --color=nev": "--color=never",
        "lcsdiff --color=pol": "--color=pol",
        "lcsdiff check --config=pol": "--config=policy.toml",
        "lcsdiff --color pol": "policy.toml",
        "lcsdiff --width pol": "pol",
        "lcsdiff --no-tex": "--no-textconv",
        "lcsdiff --max-ch": "--max-ch",
        "lcsdiff check -v --format gi": "github",
        "lcsdiff check --config pol": "policy.toml",
        "lcsdiff check --from-ref top": "topic",
        "lcsdiff check --from-ref x": "x$(touch${IFS}ran)",
        "lcsdiff check pol": "pol",
        "lcsdiff completions z": "zsh",
        "git lcsdiff --tid": "--tidy",
        "git -C . lcsdiff --format si": "side-by-side",
        "git lcsdiff --highlight=ch": "--highlight=char",
        "git lcsdiff top": "topic",
        "git lcsdiff main..top": "main..topic",
        "git lcsdiff main pol": "policy.toml",
    }
    with completing(repo, shell) as complete:
        for line, word in expected.items():
            assert complete(line) == f"{line.rpartition(' ')[0]} {word}"
    assert not (repo.path / "ran").exists()


@pytest.mark.parametrize("shell", SHELLS)
def test_every_long_option_is_completed(repo, shell):
    with completing(repo, shell) as complete:
        for command in COMPLETED:
            names = [name for name in command.flags.by_name() if name.startswith("--")]
            for name in names:
                if sum(other.startswith(name[:-1]) for other in names) == 1:
                    found = complete(f"{command.name} {name[:-1]}")
                    assert found.removesuffix("=") == f"{command.name} {name}"
