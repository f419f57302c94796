"""Commits, ranges and pushes: which of them a command is about."""
