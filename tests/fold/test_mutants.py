"""A seeded slice of tools/mutants.py: real formatters and mutants, judged by others' parsers."""

import shutil
import sysconfig
from collections import Counter
from pathlib import Path

import pytest
from sandbox import PROJECT
from tools.judges import is_installed
from tools.mutants import hidden_in

LIBRARY = Path(sysconfig.get_path("stdlib"))
CODE = {
    ".py": [LIBRARY / name for name in ("colorsys.py", "fnmatch.py", "getpass.py", "netrc.py")],
    ".c": [PROJECT / "src/native/kernel" / name for name in ("lines.c", "myers.c")],
    ".js": [PROJECT / "tests/tools/judges/judge.js"],
    ".go": [PROJECT / "tests/tools/judges/judge.go"],
    ".rb": [PROJECT / "tests/tools/judges/judge.rb"],
    ".sh": [PROJECT / "tests/fuzz/run"],
    ".md": [PROJECT / "docs/placement.md"],
}


@pytest.mark.parametrize("suffix", CODE)
def test_no_change_of_meaning_is_folded(suffix, tmp_path):
    if not is_installed(suffix):
        pytest.skip(f"the formatter or judge for {suffix} is not installed")
    paths, counts = [tmp_path / (path.stem + suffix) for path in CODE[suffix]], Counter()
    for source, copy in zip(CODE[suffix], paths, strict=True):
        shutil.copy(source, copy)
    assert not list(hidden_in(paths, 100, 0, counts))
    assert counts["mutants"] > 50 and (counts["folded"] or counts["formatted lines"])
    assert suffix == ".md" or counts["of them shown"] <= 0.02 * counts["formatted lines"]
