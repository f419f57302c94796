"""Find the files that nobody reviews line by line, and a few patterns that exclude them."""

from lcsdiff.policy.unread.choice import Exclusion, find_unread

__all__ = ["Exclusion", "find_unread"]
