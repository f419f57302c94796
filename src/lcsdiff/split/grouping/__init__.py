"""Second step: put the pieces into parts, and those in order. Start at into_parts.py."""
