"""First step: cut each file's diff into pieces. Start at into_pieces.py."""
