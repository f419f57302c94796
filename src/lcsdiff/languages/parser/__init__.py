"""The only code that loads tree-sitter, in a process of its own. Start at requests.py."""
