"""Last step: a message for each part. Start at composing.py."""
