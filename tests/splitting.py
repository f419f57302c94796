"""Run `lcsdiff split` and read its plan."""

import json


def plan(repo, *flags):
    done = repo.run("lcsdiff", "split", "--format=json", *flags)
    assert done.stderr == b""
    result = json.loads(done.stdout)
    assert done.returncode == (0 if result["ok"] else 1)
    return result["parts"]


def paths(parts):
    return [sorted(file["path"] for file in part["files"]) for part in parts]


def committed(repo, *flags, **options):
    """Make the commits. Returns their ids, oldest first."""
    before = repo.git("rev-list", "--all").split()
    done = repo.run("lcsdiff", "split", "--commit", *flags, **options)
    assert done.returncode == 0, (done.stdout, done.stderr)
    return repo.git("rev-list", "--reverse", "HEAD").decode().split()[len(before) :]


def on_disk(folder, *, without=".git"):
    """Every file's content and mode."""
    found = (path for path in folder.rglob("*") if without not in path.relative_to(folder).parts)
    return {
        path: path.readlink() if path.is_symlink() else (path.read_bytes(), path.stat().st_mode)
        for path in found
        if path.is_symlink() or path.is_file()
    }


def function(name, lines, *calls):
    """Python, in which no line or name but the calls is that of another function."""
    body = [f"    {name}_{number} = {name}_step({number})\n" for number in range(lines - 1)]
    body[: len(calls)] = (f"    {call}()\n" for call in calls)
    return f"def {name}():\n{''.join(body)}"


def module(*functions):
    return "\n\n".join(functions)
