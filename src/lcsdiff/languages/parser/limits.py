"""What the parser may spend on one file. docs/limits.md explains these."""

from typing import NamedTuple

MAX_BYTES = 1 << 20
# Steps and reads are counted, not timed, so a file is past them on every machine or on none.
STEPS_FOR_ANY_FILE, STEPS_PER_BYTE = 100_000, 8
READS_FOR_ANY_FILE, READS_PER_BYTE = 30_000_000, 20
# For what no count sees: a loop inside a grammar's own code.
SECONDS_FOR_ANY_FILE, SECONDS_PER_BYTE = 10, 20 / MAX_BYTES
MAX_CALLS_DEEP = 10_000  # about four for each level of a tree
MAX_MEMORY = 2 << 30


class Failure(NamedTuple):
    reason: str


class TooMuchWorkError(Exception):
    pass
