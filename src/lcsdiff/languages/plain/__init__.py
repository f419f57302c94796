"""The fallback: for every other language, and for what does not parse. It goes by the text."""
