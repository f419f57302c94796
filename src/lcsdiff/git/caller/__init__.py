"""The git that started us: its command line, and what it hands over and expects."""
