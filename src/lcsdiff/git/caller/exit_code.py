"""Whether git takes a driver's exit code 1 for "different", and 0 for "the same".

Git does not say. Each way of naming a driver has its own switch, which an older git ignores.
"""

import os
import re

from lcsdiff.diff.files import Source
from lcsdiff.git.config import Config, as_flag
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.process import git_version

_SINCE = (2, 46)
_KEYS = r"diff\.(?:.*\.)?trustexitcode"
_VARIABLE = "GIT_EXTERNAL_DIFF_TRUST_EXIT_CODE"


def may_be_trusted(config: Config) -> bool:
    switches = [value for key, value in config.items() if re.fullmatch(_KEYS, key)]
    return any(map(as_flag, [*switches, os.environ.get(_VARIABLE, "")])) and git_version() >= _SINCE


def is_trusted(config: Config, source: Source, path: bytes) -> bool:
    driver = source.attributes.of(path).get("diff") if isinstance(source, Repository) else None
    if f"diff.{driver}.command" in config:
        return config.flag(f"diff.{driver}.trustexitcode")
    if "GIT_EXTERNAL_DIFF" in os.environ:
        return bool(as_flag(os.environ.get(_VARIABLE, "")))
    return config.flag("diff.trustexitcode")
