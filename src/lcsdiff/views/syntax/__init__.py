"""Syntax colours, from Pygments. Start at colors.py."""
