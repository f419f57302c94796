"""Make the commits of `lcsdiff split --commit`, and lose nothing. Start at series.py."""
