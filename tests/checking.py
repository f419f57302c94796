"""Run `lcsdiff check` and read its report."""

import json


def report(repo, *flags, env=None, input=b""):
    done = repo.run("lcsdiff", "check", "--format=json", *flags, env=env, input=input)
    assert done.stderr == b""
    result = json.loads(done.stdout)
    assert done.returncode == (0 if result["ok"] else 1)
    return result


def charged(repo, *flags, env=None):
    return report(repo, *flags, env=env)["totals"]["changed"]


def exempt(repo, *flags):
    return {file["path"]: file["exempt"] for file in report(repo, *flags)["files"]}


def broken(repo, *flags):
    return [
        (found["key"], found["path"] or found["rule"])
        for found in report(repo, *flags)["violations"]
    ]


def warnings(repo, *flags, **options):
    return "\n".join(found["message"] for found in report(repo, *flags, **options)["warnings"])


def attempt(repo, *words, env=None):
    """Whether a git command got past its hooks, and what they said."""
    done = repo.run("git", *words, env=env)
    return done.returncode == 0, (done.stdout + done.stderr).decode()


def error(repo, *flags):
    done = repo.run("lcsdiff", "check", *flags)
    [line] = done.stderr.decode().splitlines()
    assert done.returncode == 2
    return line
