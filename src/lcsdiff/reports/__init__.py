"""What the check, `init` and `split` have found, as text for people or as data."""
