"""Format real code, change one token or one indent, and see that no change of meaning is folded.

Only files whose formatting folds whole are mutated, so any line that shows is the mutant's.
"""

import argparse
import difflib
import random
import re
import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

from folding import sorted_lines

from tools.judges import TOOLS, is_installed

TOKEN = re.compile(rb"\w+|[ \t]+|[\s\S]")
PUT_IN = [b" ", b" ", b"\n", b"\n", b"\t", b"\\\n", *(bytes([c]) for c in b",,;;()'\"\\-+*#{}:.r")]
PAIRS = [(b"(", b")"), (b"{", b"}"), (b"'", b"'"), (b'"', b'"')]
LONGEST_MUTATED = 6000  # bytes


def mutant_of(data, rng):
    """Most are of whitespace and punctuation, which is where a fold could be wrong."""
    tokens = TOKEN.findall(data)
    signs = [n for n, token in enumerate(tokens) if not token[:1].isalnum()] or [0]
    at, (opener, closer) = rng.choice(signs), rng.choice(PAIRS[:1] * 3 + PAIRS)
    match rng.randrange(9):
        case 0:
            del tokens[at]
        case 1 | 2:
            tokens.insert(at + rng.randrange(2), rng.choice(PUT_IN))
        case 3:
            tokens[rng.choice([at, rng.randrange(len(tokens))])] = rng.choice([*PUT_IN, b"x", b"1"])
        case 4:
            lines = data.split(b"\n")
            at, step = rng.randrange(len(lines)), b" " * rng.choice([1, 2, 3, 4, 4])
            for n in range(at, min(at + rng.choice([1, 1, 2, 5]), len(lines))):
                lines[n] = step + lines[n] if at % 2 else lines[n].removeprefix(step)
            return b"\n".join(lines)
        case 5:
            at = rng.choice([found.start() for found in re.finditer(rb"\n|\Z", data)])
            return data[:at] + rng.choice([b"", b" ", b"; "]) + data[at:].lstrip()
        case 6:
            end = min(at + rng.randint(2, 12), len(tokens))
            tokens[at + 1 : end] = [opener, *tokens[at + 1 : end], closer]
        case _ if opener in tokens[at:]:
            at, depth = tokens.index(opener, at), 1
            for end in range(at + 1, len(tokens)):
                if not (
                    depth := depth - 1 if tokens[end] == closer else depth + (tokens[end] == opener)
                ):
                    tokens[at] = tokens[end] = {b"'": b'"', b'"': b"'"}.get(
                        opener, b" " * (end % 2)
                    )
                    break
    return b"".join(tokens)


def hidden_in(paths, mutants_of_each, seed, counts):
    """Each mutant that means something else and shows no line, as a patch."""
    for path in paths:
        (_, judge, formatter, unformatter), name = TOOLS[path.suffix], "a" + path.suffix
        old, rng = unformatter(path.read_bytes()), random.Random(f"{seed}{path.name}")
        if not (new := formatter(old)):
            continue
        lines = sorted_lines({name: (old, new)})
        counts["formatted lines"] += len(lines)
        counts["of them shown"] += (shown := sum(not fold for fold, _ in lines))
        if len(new) > LONGEST_MUTATED or not (meaning := judge(new)):
            continue
        for number in range(mutants_of_each):
            # From the formatted text, the change is small, which tries a passage's edges.
            start = new if shown or number % 2 else old
            if (mutant := mutant_of(new, rng)) in (new, start):
                continue
            counts["mutants"] += 1
            if all(fold for fold, _ in sorted_lines({name: (start, mutant)})):
                counts["folded"] += 1
                if (found := judge(mutant)) != meaning:
                    counts[kind := "hidden" if found else "hidden, and invalid"] += 1
                    texts = (text.decode(errors="replace").split("\n") for text in (new, mutant))
                    patch = list(difflib.unified_diff(*texts, n=1, lineterm=""))[2:]
                    yield "\n".join([f"{path}: {kind}", *patch])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--suffixes", nargs="+", choices=TOOLS, default=TOOLS)
    parser.add_argument("--files", type=int, default=100, help="for each suffix")
    parser.add_argument("--mutants", type=int, default=100, help="for each small file")
    parser.add_argument("--seed", type=int, default=0)
    options, failed = parser.parse_args(), False
    for suffix in filter(is_installed, options.suffixes):
        paths = sorted(p for top in options.folders for p in top.rglob(f"*{suffix}") if p.is_file())
        paths = [path for path in paths if 0 < path.stat().st_size < 100_000]
        paths = random.Random(options.seed).sample(paths, min(options.files, len(paths)))
        counts = Counter()
        for patch in hidden_in(paths, options.mutants, options.seed, counts):
            print(patch)
            failed = True
        print("==", suffix, dict(counts), flush=True)
    sys.exit(failed)


if __name__ == "__main__":
    main()
