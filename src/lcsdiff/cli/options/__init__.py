"""The option table. Parsing, help, completions and manual pages all come from it."""
