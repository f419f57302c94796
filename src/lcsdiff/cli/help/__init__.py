"""The option table, written out: as help, manual pages and shell completions."""
