"""One reading of a whole change: what is layout, a repeat, a move, or new. Start at reading.py."""
