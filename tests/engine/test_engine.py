import random
import tracemalloc
from array import array

import pytest
from rapidfuzz.distance import LCSseq
from sandbox import numbered
from sequences import lines, random_pair

import lcsdiff
from lcsdiff import engine
from lcsdiff.engine import table, twin
from lcsdiff.engine.lines import intern_items

FAST = ("auto", "bits", "myers")


def rebuild(script, old, new):
    result, at = [], 0
    for step in script:
        assert step.old_start == at
        at = step.old_end
        if step.action != "delete":
            copied = step.action == "copy"
            result += old[step.old_start : at] if copied else new[step.new_start : step.new_end]
    assert at == len(old)
    return result


@pytest.mark.parametrize("algorithm", engine.ALGORITHMS)
def test_the_textbook_example(algorithm):
    result = lcsdiff.compare(lines("ABCABBA"), lines("CBABAC"), algorithm=algorithm)
    assert (result.removed, result.added, result.similarity) == (3, 2, 4 / 7)
    assert len(lcsdiff.lcs("ABCABBA", "CBABAC", algorithm=algorithm)) == 4


@pytest.mark.parametrize(
    ("old", "new", "actions", "added", "removed"),
    [
        ("1 22 333", "1 333", "copy delete copy", 0, 1),
        ("log work", "log log work", "insert copy", 1, 0),
        ("open x=1 show close", "open x=2 y=3 show close", "copy delete insert copy", 2, 1),
        ("a b c", "d e f", "delete insert", 3, 3),
        ("a b c d", "c a b d", "insert copy delete copy", 1, 1),
        ("", "a", "insert", 1, 0),
        ("a", "", "delete", 0, 1),
        ("a", "a", "copy", 0, 0),
        ("", "", "", 0, 0),
    ],
)
def test_small_scripts(old, new, actions, added, removed):
    result = lcsdiff.compare(lines(old.split()), lines(new.split()))
    assert [step.action for step in result.script] == actions.split()
    assert (result.added, result.removed) == (added, removed)


@pytest.mark.parametrize("algorithm", FAST)
@pytest.mark.parametrize(("longest", "rounds"), [(8, 400), (60, 200), (1500, 8)])
def test_every_algorithm_is_shortest_and_rebuilds_the_new_side(algorithm, longest, rounds):
    rng = random.Random(longest)
    for _ in range(rounds):
        old, new = random_pair(rng, longest)
        kept = LCSseq.similarity(old, new)
        if longest < 100:
            assert len(table.matches(old, new)) == kept
        result = lcsdiff.compare(lines(old), lines(new), algorithm=algorithm)
        assert (result.removed, result.added) == (len(old) - kept, len(new) - kept)
        assert rebuild(result.script, old, new) == new
        tokens = intern_items(old, new)
        assert engine.common_length(*tokens, algorithm, engine.NO_WORK_LIMIT) == (kept, True)


@pytest.mark.skipif(not engine.IS_NATIVE, reason="there is no kernel to compare the twin with")
@pytest.mark.parametrize("algorithm", FAST)
@pytest.mark.parametrize("limit", [0, 3000, engine.NO_WORK_LIMIT])
def test_the_twins_agree(algorithm, limit):
    rng = random.Random(limit)
    for longest in [12] * 60 + [150] * 30 + [2500] * 3:
        old, new = (lines(side).encode() for side in random_pair(rng, longest))
        results = []
        for kernel in engine.kernel, twin:
            sides = old, kernel.line_starts(old), new, kernel.line_starts(new)
            tokens = kernel.intern_lines(*sides)
            runs, exact = kernel.common_runs(*tokens, algorithm, limit)
            length = kernel.common_length(*tokens, algorithm, limit)
            assert length == (sum(runs[2::3]), exact)
            results.append((sides, tokens, runs, kernel.fewest_blocks(*tokens, runs)))
            results.append(kernel.pair_lines(*sides))
        assert results[:2] == results[2:]


@pytest.mark.parametrize("unit", ["word", "char", "space"])
def test_the_twins_find_the_same_words(unit):
    rng = random.Random(unit)
    for size in [0, 1, 2, 9, 60] * 200 + [3000] * 3:
        old, new = ("".join(rng.choices("ab_Z9 \t\r\n(@[`{\0\f", k=size)) for _ in "ab")
        assert engine.kernel.changed_spans(old, new, unit) == twin.changed_spans(old, new, unit)


@pytest.mark.skipif(not engine.IS_NATIVE, reason="only the kernel can corrupt memory")
def test_the_kernel_refuses_arguments_that_do_not_fit():
    tokens = array("i", [0, 1])
    with pytest.raises(ValueError, match="out of range"):
        engine.kernel.common_runs(tokens, array("i", [9]), "auto", 10)
    with pytest.raises(ValueError, match="do not fit"):
        engine.kernel.fewest_blocks(tokens, tokens, array("i", [1, 1, 5]))
    with pytest.raises(ValueError, match="do not fit"):
        engine.kernel.intern_lines(b"a", array("i", [0, 7]), b"", array("i", [0]))


def test_past_the_work_limit_the_diff_is_valid_and_says_so():
    rng = random.Random(0)
    old, new = ([rng.randrange(16) for _ in range(3000)] for _ in range(2))
    result = lcsdiff.compare(lines(old), lines(new), work_limit=1000)
    assert not result.exact
    assert rebuild(result.script, old, new) == new
    assert lcsdiff.compare(lines(old), lines(new)).exact


def test_a_large_dense_change_is_exact_in_linear_memory():
    rng = random.Random(0)
    old = [rng.randrange(5000) for _ in range(23_000)]
    new = old[:]
    for at in rng.sample(range(len(new)), 8800):
        new[at] = rng.randrange(5000)
    assert lcsdiff.compare(lines(old), lines(new)).removed == len(old) - LCSseq.similarity(old, new)
    tracemalloc.start()
    engine.common_length(*intern_items(old, new), "bits", engine.NO_WORK_LIMIT)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < len(old) * len(new) / 8 / 4  # a quarter of the table, at one bit a cell


def test_the_table_refuses_a_large_input():
    old = numbered(4000)
    with pytest.raises(lcsdiff.LcsdiffError, match="too large for the table"):
        lcsdiff.compare(old, "".join(reversed(old.splitlines(True))), algorithm="table")
