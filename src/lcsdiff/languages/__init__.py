"""What a language looks like. Start at source.py; known/ has one file for each language."""
