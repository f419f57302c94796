import random

from policies import assert_policy_or_one_line, made_up_policy


def test_any_bytes_give_a_policy_or_one_line():
    rng, read = random.Random(0), []
    for _ in range(3000):
        data = bytearray(made_up_policy(rng.choice))
        if rng.random() < 0.2:
            data[rng.randrange(len(data))] = rng.randrange(256)
        read.append(assert_policy_or_one_line(bytes(data)))
    assert 300 < sum(read) < 2700
