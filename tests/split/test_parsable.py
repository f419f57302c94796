"""Random edits to nested code and data: others' parsers take each file that is left half way."""

import ast
import json
import os
import random

import pytest
import yaml


def tree(rng, depth):
    if not depth or rng.random() < 0.3:
        return [rng.randrange(99) for _ in range(rng.randint(1, 3))]
    return {f"n{rng.randrange(99)}": tree(rng, depth - 1) for _ in range(rng.randint(1, 4))}


def edited(rng, node):
    if isinstance(node, list) or rng.random() < 0.15:
        return tree(rng, 2) if rng.random() < 0.4 else node
    items = [(name, edited(rng, inner)) for name, inner in node.items() if rng.random() < 0.7]
    for _ in range(rng.randint(not items, 2)):
        items.insert(rng.randint(0, len(items)), (f"n{rng.randrange(99)}", tree(rng, 2)))
    return dict(items)


def as_python(node, indent=""):
    return "".join(
        f"{indent}class {name}:\n{as_python(inner, indent + '    ')}"
        if isinstance(inner, dict)
        else f"{indent}def {name}():\n" + "".join(f"{indent}    f({n})\n" for n in inner) + "\n"
        for name, inner in node.items()
    )


FORMS = {
    "a.py": (as_python, ast.parse),
    "a.json": (lambda node: json.dumps(node, indent=1), json.loads),
    "a.yml": (lambda node: yaml.dump(node, sort_keys=False), yaml.safe_load),
}


@pytest.mark.parametrize("seed", range(int(os.environ.get("PARSABLE_CASES", 4))))
def test_no_part_leaves_a_file_unparsable(repo, tmp_path, seed):
    rng = random.Random(seed)
    old = {f"top{n}": tree(rng, 3) for n in range(6)}
    new = {name: edited(rng, inner) for name, inner in old.items()}
    repo.commit({path: dump(old) for path, (dump, _) in FORMS.items()})
    repo.stage({path: dump(new) for path, (dump, _) in FORMS.items()})
    done = repo.run("lcsdiff", "split", "--max-changed=25", f"--output={tmp_path / 'parts'}")
    assert done.stderr == b""
    repo.git("reset", "-q", "--hard")
    patches = sorted((tmp_path / "parts").iterdir())
    assert len(patches) > 1
    for patch in patches:
        repo.git("apply", "--whitespace=nowarn", patch)
        for path, (_, load) in FORMS.items():
            load((repo.path / path).read_text())
