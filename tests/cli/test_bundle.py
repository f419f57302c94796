import sys

from sandbox import PROJECT

from lcsdiff.cli import bundle

START = """
import sys; sys.path.insert(0, sys.argv[1])
from lcsdiff.cli import bundle; bundle.install(sys.argv[2])
import lcsdiff.made.up, lcsdiff.errors
print(lcsdiff.made.up.WORD, lcsdiff.made.up.__file__)
"""


def test_modules_load_from_the_bundle_and_the_rest_as_usual(folder):
    folder.write({bundle.NAME: bundle.packed({"made/__init__.py": "", "made/up.py": "WORD = 'é'"})})
    done = folder.run(sys.executable, "-c", START, PROJECT / "src", "there")
    assert b"No module named 'lcsdiff.made'" in done.stderr
    done = folder.run(sys.executable, "-X", "utf8", "-c", START, PROJECT / "src", ".")
    assert done.stdout.decode().split() == ["é", "./made/up.py"]
