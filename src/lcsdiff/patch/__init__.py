"""Patch text in, the diff of each of its files out: what the pager reads."""
