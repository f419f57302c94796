"""Seeded hard pairs, and repositories cut from a real change."""

import random


def shuffled(count):
    old = [f"line number {n}\n" for n in range(count)]
    return old, random.Random(1).sample(old, count)


def few_distinct(count):
    rng, lines = random.Random(2), [f"one of sixteen: {n}\n" for n in range(16)]
    return rng.choices(lines, k=count), rng.choices(lines, k=count)


def lightly_edited(count):
    """One line in a hundred is replaced, deleted, or gains a copy of another line."""
    rng = random.Random(3)
    old = [f"    value_{n} = compute({rng.getrandbits(32)})\n" for n in range(count)]
    new = []
    for line in old:
        edits = [f"    edited({len(new)})\n"], [], [rng.choice(old), line]
        new += rng.choice(edits) if rng.random() < 0.01 else [line]
    return old, new


def modified_files(repo, old, new):
    """The path and both contents of each text file that the change modifies."""
    listed = repo.git("diff", "--name-only", "-z", "--diff-filter=M", "--no-renames", old, new)
    files = [
        (path, *(repo.git("cat-file", "blob", f"{commit}:{path}") for commit in (old, new)))
        for path in listed.decode().split("\0")[:-1]
    ]
    return [file for file in files if b"\0" not in file[1] + file[2]]


def with_edits(repo, files):
    """Commit the old contents, and leave the new ones in the work tree."""
    repo.init().commit({path: old for path, old, _ in files})
    return repo.write({path: new for path, _, new in files})


def with_history(repo, files, commits):
    """Each commit switches one to four files between their two real versions."""
    rng, stream, sides = random.Random(4), [], dict.fromkeys(range(len(files)), 2)
    for number in range(commits + 1):
        stream.append(b"commit refs/heads/main\ncommitter t <t@example.invalid> 0 +0000\ndata 0\n")
        for index in (
            rng.sample(list(sides), min(rng.randint(1, 4), len(files))) if number else sides
        ):
            sides[index] = 3 - sides[index]
            path, data = files[index][0].encode(), files[index][sides[index]]
            stream.append(b"M 100644 inline %s\ndata %d\n%s\n" % (path, len(data), data))
    repo.init().git("fast-import", "--quiet", input=b"".join(stream))
    repo.git("repack", "-adfq")
    return repo
