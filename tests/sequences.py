"""Seeded pairs of sequences, with edits, moves and repeats."""


def lines(items):
    return "".join(f"{item}\n" for item in items)


def random_pair(rng, longest):
    alphabet = rng.choice([2, 4, 16, longest, 4 * longest])
    old = [rng.randrange(alphabet) for _ in range(rng.randrange(longest))]
    if rng.random() < 0.3:
        return old, [rng.randrange(alphabet) for _ in range(rng.randrange(longest))]
    new = old[:]
    for _ in range(rng.randrange(12)):
        at, size = rng.randint(0, len(new)), rng.randrange(1 + longest // 8)
        cut, new[at : at + size] = new[at : at + size], []
        to = rng.randint(0, len(new))
        new[to:to] = rng.choice([cut, cut[::-1], [], [rng.randrange(alphabet)], cut * 2])
    return old, new
