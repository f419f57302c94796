"""Stage a seeded change of every kind, and leave more work unstaged beside it."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from splitting import function, module, on_disk

# Some are each other's folders, so that a file takes a folder's place and the other way round.
NAMES = [
    *("a.py", "b.py", "lib", "lib/c.py", "lib/deep", "lib/deep/d.py", "tests/test_a.py"),
    *("sub", "sub/e.py", "tests"),
    *("notes.md", "package.json", "package-lock.json", "with space.py", "-dash", 'q"uo\\te'),
    *("new\nline", "\x1b[31m$(touch ran)", "é.py", "\udcff\udcfe.py"),
]
FORMS = [
    *[str.encode] * 5,
    lambda text: text.replace("\n", "\r\n").encode(),
    lambda text: text.rstrip("\n").encode(),
    lambda text: text.encode("utf-8-sig"),
    lambda text: text.encode("utf-16"),
    lambda text: text.replace("step", "\xe9tape").encode("latin-1"),
    lambda text: b"\0" + text.encode(),
    lambda text: b"",
    lambda text: Path("target"),
]
if os.name == "nt":
    NAMES = [name for name in NAMES if name.isprintable() and '"' not in name]
    del FORMS[-1]


def stage_a_change(repo, rng, *, first, size=9, names=NAMES):
    def some_functions(count):
        def one():
            used = [f"m{rng.randrange(9)}" for _ in range(rng.randint(1, 4))]
            if rng.random() < 0.25:
                return "".join(f"import {name}\n" for name in used)
            return function(f"f{rng.getrandbits(20)}", rng.randint(2, 7), used[0])

        return [one() for _ in range(count)]

    def put(files, name, file):
        for other in [n for n in files if n.startswith(f"{name}/") or name.startswith(f"{n}/")]:
            del files[other]
        files[name] = file

    def stage(files):
        for path in repo.path.iterdir():
            if path.name != ".git":
                shutil.rmtree(path) if path.is_dir() and not path.is_symlink() else path.unlink()
        for name, (functions, form) in files.items():
            repo.write({name: form(module(*functions))})
            if not (repo.path / name).is_symlink() and rng.random() < 0.15:
                (repo.path / name).chmod(0o755)
        repo.stage()
        if rng.random() < 0.6 and not any(name.split("/")[0] == "sub" for name in files):
            (repo.path / "sub").mkdir()
            link = f"160000,{rng.randbytes(20).hex()},sub"
            repo.git("update-index", "--add", "--cacheinfo", link)

    files = {}
    for name in rng.sample(names, size):
        put(files, name, (some_functions(rng.randint(1, 6)), rng.choice(FORMS)))
    if not first:
        stage(files)
        repo.git("commit", "-qm", "start")
    for name in list(files):
        if not (file := files.pop(name, None)) or rng.random() < 0.15:
            continue
        functions, form = list(file[0]), file[1] if rng.random() < 0.8 else rng.choice(FORMS)
        for _ in range(rng.randint(0, 3)):
            at = rng.randint(0, len(functions))
            moved = rng.choice([*files.values(), file])[0][:1]
            functions[at : at + rng.randint(0, 1)] = rng.choice([moved, some_functions(2), []])
        put(files, name if rng.random() < 0.7 else rng.choice(names), (functions, form))
    for name in rng.sample(names, 2):
        put(files, name, (some_functions(5), rng.choice(FORMS)))
    stage(files)
    tree = repo.git("write-tree").decode().strip()
    _leave_unstaged(repo, rng, list(files), names)
    return tree


def _leave_unstaged(repo, rng, staged, names):
    """Edits, deletions and untracked files, some just where a file or folder used to be."""
    for name in rng.sample(staged, min(len(staged), 2)):
        repo.write({name: rng.choice([f"not staged {rng.random()}\n", "no end\r\nof line", None])})
    beside = [f"{os.path.dirname(name)}/loose".lstrip("/") for name in staged]
    for name in [*rng.sample(names, 3), *beside, "lib/deep/x.ignored", "sub/inside"]:
        if rng.random() < 0.5 and not os.path.lexists(repo.path / name):
            with suppress(OSError):  # a file is in the way
                repo.write({name: f"untracked {rng.random()}\n"})
    for path in sorted(on_disk(repo.path)):
        if not path.is_symlink() and rng.random() < 0.1:
            path.chmod(path.stat().st_mode & 0o700)
    repo.write({"intended": "y"}).git("add", "--intent-to-add", "intended")
