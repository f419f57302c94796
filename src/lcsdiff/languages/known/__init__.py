"""One file for each language that is parsed. Each has a LANGUAGE, and is found by being here."""
