"""What an installer's own scripts call, where there are no launchers of ours: on Windows."""

import os

from lcsdiff.cli import bundle


def lcsdiff() -> None:
    _launch("lcsdiff")


def lcsdiff_driver() -> None:
    _launch("lcsdiff-driver")


def git_lcsdiff() -> None:
    _launch("git-lcsdiff")


def _launch(name: str) -> None:
    bundle.install(os.path.dirname(os.path.dirname(__file__)))
    from lcsdiff.cli.main import launched

    launched(name, "")
